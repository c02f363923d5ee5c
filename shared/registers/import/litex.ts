// csr.csv and csr.json, as litex/soc/integration/export.py writes them.
import { z } from 'zod';
import { checkShape } from '../../formats/yaml';
import { quote } from '../../text/phrases';
import { parseLiteral } from './expression';
import { SEPARATORS, splitRows } from './rows';
import { badImport, bounded, WIDEST_REGISTER_BITS, type Source } from './source';

const SCRATCH_RESET = 0x12345678n;

interface Design {
  registers: { name: string; address: bigint; words: bigint; mode: string }[];
  constants: Map<string, string>;
  memories: string[];
}

const whole = z.int().min(0).transform(BigInt);
const jsonSchema = z.object({
  csr_registers: z.record(z.string(), z.object({ addr: whole, size: whole, type: z.string() })),
  constants: z.record(z.string(), z.unknown()).default({}),
  memories: z.record(z.string(), z.unknown()).default({}),
});

export function readLitexJson(text: string, source: Source): void {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    throw badImport('it is not valid JSON, and may be cut short; export csr.json again');
  }
  const file = checkShape(jsonSchema, document, 'LiteX csr.json');
  const registers = Object.entries(file.csr_registers).map(([name, { addr, size, type }]) => ({
    name,
    address: addr,
    words: size,
    mode: type,
  }));
  const constants = new Map(
    Object.entries(file.constants).map(([name, value]) => [
      name.toLowerCase(),
      typeof value === 'string' || typeof value === 'number' ? String(value) : '',
    ]),
  );
  addDesign({ registers, constants, memories: Object.keys(file.memories) }, source);
}

export function readLitexCsv(text: string, source: Source): void {
  const mark = /csr_(?:register|base)"? *(.)/i.exec(text)?.[1];
  const design: Design = { registers: [], constants: new Map(), memories: [] };
  for (const { number, cells } of splitRows(text, SEPARATORS.find((one) => one === mark) ?? ',')) {
    const [first, name = '', value = '', size = '', mode = ''] = cells.slice(
      cells.findIndex(Boolean),
    );
    const kind = first.toLowerCase();
    if (kind === 'constant') design.constants.set(name.toLowerCase(), value);
    else if (kind === 'memory_region') design.memories.push(name);
    else if (kind === 'csr_register') {
      const [address, words] = [parseLiteral(value), parseLiteral(size.replace(/\.0+$/, ''))];
      if (address === undefined || words === undefined) {
        throw badImport(`row ${number} needs a name, an address and a size; export csr.csv again`);
      }
      design.registers.push({ name, address, words, mode });
    } else if (kind !== 'csr_base' && !kind.startsWith('#')) {
      source.note('Rows of no known kind are left out', `row ${number}`);
    }
  }
  addDesign(design, source);
}

function addDesign({ registers, constants, memories }: Design, source: Source): void {
  const constant = (name: string): string | undefined =>
    constants.get(`config_${name}`) ?? constants.get(name);
  // The scratch register always has 32 bits, so its length in words gives their width too.
  const scratchWords = registers.find(({ name }) => name === 'ctrl_scratch')?.words;
  const stated = constant('csr_data_width');
  if (!stated && !scratchWords) source.note('It gives no config_csr_data_width, so 32 is assumed');
  const wordBits = stated ? Number(stated) : 32 / Number(scratchWords ?? 1);
  const alignmentBits = Number(constant('csr_alignment') ?? 32);
  if (![8, 16, 32].includes(wordBits) || ![32, 64].includes(alignmentBits)) {
    throw badImport(
      'its CSRs must be 8, 16 or 32 bits wide, and aligned to 32 or 64; rebuild it so',
    );
  }
  const isHighWordFirst =
    constant('csr_ordering_little') === undefined && constant('csr_ordering') !== 'little';
  source.chip = 'litex';
  source.description = constant('identifier') ?? '';
  source.wordStride = alignmentBits / 8;
  for (const { name, address, words, mode } of registers) {
    const access = (['rw', 'ro', 'wo'] as const).find((one) => one === mode.toLowerCase());
    if (!access) throw badImport(`${quote(name)} has the type ${quote(mode)}; use rw or ro`);
    const most = WIDEST_REGISTER_BITS / wordBits;
    const widthBits = wordBits * bounded(words, `the size of ${quote(name)}`, 1, most);
    const fields = [{ name: '', description: '', lowestBit: 0, widthBits, access, reset: 0n }];
    source.add({ name, address, widthBits, accessBits: wordBits, isHighWordFirst, fields });
  }
  source.note(
    "This export has no bit fields, true widths or reset values, so each register is one field that resets to 0; LiteX's --csr-svd file has them",
  );
  for (const name of memories) source.note('Memories are left out', name);
  applyLitexConventions(source);
}

/** What LiteX's own cores do, which none of its exports says. */
export function applyLitexConventions(source: Source): void {
  source.bridge = 'uartbone';
  for (const { name, fields } of source.registers) {
    for (const field of fields) {
      if (name === 'ctrl_scratch' && field.widthBits === 32) field.reset ||= SCRATCH_RESET;
      if (name.endsWith('_ev_pending')) field.onWrite = 'oneToClear';
      // A UART may be built so that a read takes a byte from its queue.
      if (name.endsWith('_rxtx')) field.onRead = 'other';
      // As a setting, it would be written by every profile and register test.
      if (name === 'ctrl_reset' && field.name !== 'cpu_rst') field.access = 'self-clearing';
    }
  }
}
