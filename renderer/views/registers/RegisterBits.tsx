import { useState, type ReactElement } from 'react';
import { indices } from '@shared/math/arrays';
import { composeWord, extractField, maskOf, partsAt, partsOf } from '@shared/registers/bits';
import {
  isSetting,
  registerAt,
  type AnyField,
  type FieldCodes,
  type RegisterMap,
} from '@shared/registers/map';
import { formatHex } from '@shared/text/quantity';
import { Group } from '../../controls/layout';
import { writeFields } from '../../state/actions';
import { useIsBusy } from '../../state/bench';

/** A register that holds the field, bit by bit. */
export function RegisterBits({
  map,
  field,
  values,
}: {
  map: RegisterMap;
  field: AnyField;
  values: FieldCodes;
}): ReactElement {
  const isBusy = useIsBusy();
  const [address, setAddress] = useState(field.address);
  const addresses = [...new Set(partsOf(field).map((part) => part.address))];
  const register = registerAt(map, address)!;
  const word = composeWord(register, ({ name, reset }) => values[name] ?? reset);

  function bitButton(bit: number): ReactElement {
    const [held] = register.fields.flatMap((owner) =>
      partsAt(owner, address)
        .filter((part) => (maskOf(part) >>> bit) & 1)
        .map((part) => ({ owner, fieldBit: part.fieldBit + bit - part.lowestBit })),
    );
    const flip = ({ name, reset }: AnyField): FieldCodes => ({
      [name]: extractField(held.owner, word ^ (1 << bit), address, values[name] ?? reset),
    });
    return (
      <button
        key={bit}
        type="button"
        className={held?.owner.name === field.name ? 'own' : undefined}
        aria-label={`Bit ${bit}`}
        title={held ? `Bit ${held.fieldBit} of ${held.owner.name}` : 'Unused'}
        disabled={isBusy || !held || !isSetting(held.owner)}
        onClick={() => void writeFields(flip(held.owner))}
      >
        <small>{bit}</small>
        {held ? (word >>> bit) & 1 : '·'}
      </button>
    );
  }

  return (
    <Group title={`Register ${formatHex(address, 16)}`}>
      {addresses.length > 1 && (
        <select
          aria-label="Word"
          value={address}
          onChange={({ target }) => setAddress(Number(target.value))}
        >
          {addresses.map((each) => (
            <option key={each} value={each}>
              {`${formatHex(each, 16)} ${registerAt(map, each)!.name}`}
            </option>
          ))}
        </select>
      )}
      <span className="mono">{`${register.name} = ${formatHex(word, map.registerBits)}`}</span>
      <div className="bit-grid">{indices(map.registerBits).reverse().map(bitButton)}</div>
      <p className="hint">A click flips a bit and writes it.</p>
    </Group>
  );
}
