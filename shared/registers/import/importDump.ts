// Turns a dump into the settings of a map's fields or, for want of a map, into a plain map.
import { ChipbenchError } from '../../errors';
import { formatHex } from '../../text/quantity';
import { gatherField, maskOf, partsAt, partsOf } from '../bits';
import { isSetting, registerAt, type FieldCodes, type RegisterMap } from '../map';
import { checkCode } from '../values';
import { framedDataBits, readDump } from './dump';
import { finishMap, type ImportedMap } from './importMap';
import { badImport, Source } from './source';

export interface ImportedDump {
  values: FieldCodes;
  registerCount: number;
  warnings: string[];
}

export function importDump(text: string, map: RegisterMap): ImportedDump {
  const source = new Source();
  const entries = readDump(text, source);
  const dataBits = framedDataBits(entries, map.registerBits);
  const words = new Map<number, number>();
  for (const { line, address, word: written } of entries) {
    const word = dataBits ? written % 2 ** dataBits : written;
    const label = formatHex(address, 16);
    const register = registerAt(map, address);
    if (!register) {
      source.note('Addresses that the map lacks are left out', label);
      continue;
    }
    if (word >= 2 ** map.registerBits) {
      throw badImport(
        `line ${line} has more than the ${map.registerBits} bits of a register of ${map.chip}; check the line and the map`,
      );
    }
    if ((words.get(address) ?? word) !== word)
      source.note('Of two values for one address, the last is kept', label);
    words.set(address, word);
    const parts = register.fields.flatMap((field) => partsAt(field, address));
    const unmapped = parts.reduce((rest, part) => rest & ~maskOf(part), word) >>> 0;
    if (unmapped)
      source.note(
        'Bits that are set but in no field are left out',
        `${formatHex(unmapped, map.registerBits)} at ${label}`,
      );
  }
  if (entries.some(({ address }, index) => address < (entries[index - 1]?.address ?? 0))) {
    source.note(
      "A profile is written in the map's order, not the dump's; if the chip needs some write last, repeat it afterwards",
    );
  }

  const values: FieldCodes = {};
  for (const field of map.fields) {
    const held = partsOf(field).map(({ address }) => words.has(address));
    if (!held.includes(true)) continue;
    if (!isSetting(field)) source.note('Fields that are no settings are left out', field.name);
    else if (held.includes(false))
      source.note('Fields of which the dump has only a part are left out', field.name);
    else {
      const code = gatherField(field, (address) => words.get(address) ?? 0);
      try {
        values[field.name] = checkCode(field, code);
      } catch (error) {
        if (!(error instanceof ChipbenchError)) throw error;
        source.note('Values that the map does not allow are left out', `${field.name} = ${code}`);
      }
    }
  }
  if (Object.keys(values).length === 0) {
    throw badImport(`it gives no setting of ${map.chip} a legal value; check that this is its map`);
  }
  return { values, registerCount: words.size, warnings: source.warnings() };
}

export function mapOfDump(text: string, chip: string): ImportedMap {
  const source = new Source();
  const entries = readDump(text, source);
  const widthBits = framedDataBits(entries) ?? 32;
  source.chip = chip;
  source.note(
    'A dump names no fields, so this map has one for each register, which resets to 0; import the dump again with this map as --chip to get its values as a profile',
  );
  for (const address of new Set(entries.map((entry) => entry.address))) {
    const name = entries[0].isNumbered ? `R${address}` : `reg_${address.toString(16)}`;
    const whole = { name: '', description: '', lowestBit: 0, widthBits, reset: 0n };
    source.add({ name, address: BigInt(address), widthBits, fields: [{ ...whole, access: 'rw' }] });
  }
  return finishMap(source, 'the addresses of a dump');
}
