import { looksLikeDump } from './dump';
import { findLayout } from './sheet/columns';

export const MAP_FORMAT_TITLES = {
  systemrdl: 'SystemRDL',
  svd: 'CMSIS-SVD',
  ipxact: 'IP-XACT',
  'litex-csv': 'LiteX csr.csv',
  'litex-json': 'LiteX csr.json',
  spreadsheet: 'a spreadsheet',
};

export type ForeignFormat = keyof typeof MAP_FORMAT_TITLES;

const SNIFFED_CHARACTERS = 2 ** 16;

/** Which other tool's map a text is, from its start. Undefined for one of ours. */
export function foreignFormatOf(text: string, name = ''): ForeignFormat | undefined {
  const start = text.slice(0, SNIFFED_CHARACTERS).trimStart();
  if (start.startsWith('<') && !start.startsWith('<%')) {
    if (/<(?:\w{1,20}:)?component[\s>]/.test(start) && /spirit|ip-?xact/i.test(start))
      return 'ipxact';
    return /<device[\s>]/.test(start) ? 'svd' : undefined;
  }
  if (start.startsWith('{'))
    return /"csr_(?:bases|registers)"/.test(start) ? 'litex-json' : undefined;
  if (/^"?registers"?[ \t]*:[ \t]*(?:$|[[#])/m.test(start)) return undefined;
  if (/^[ \t",;|]{0,20}csr_(?:base|register)"? *[,;\t|]/im.test(start)) return 'litex-csv';
  const definition =
    /^[ \t]*(?:(?:addrmap|regfile|reg|field)(?:\s+\w+)?\s*(?:\{|#\s*\()|`include\s)/m;
  if (/\.rdl$/i.test(name) || definition.test(start)) return 'systemrdl';
  return findLayout(start) && !looksLikeDump(start) ? 'spreadsheet' : undefined;
}
