import { formatHex } from '../../text/quantity';
import { describeParts, formatBitRange } from '../bits';
import type { AnyField, RegisterMap } from '../map';
import { describeRange, formatCode } from '../values';
import { EXPORT_MARK, plainLine } from './source';

const COLUMNS = ['Field', 'Address', 'Bits', 'Access', 'Reset', 'Values', 'Description'];

/** CommonMark takes any punctuation after a backslash as itself. */
function inert(text: string): string {
  return plainLine(text)
    .replace(/[\\`*_[\]<>|&~$#]/g, '\\$&')
    .replace(/^[-+=](?!\d)/, '\\$&')
    .replace(/^(\d+)([.)] )/, '$1\\$2');
}

function cellsOf(field: AnyField): string[] {
  const { name, access, onRead, parts, loader, description } = field;
  const notes = [
    description,
    field.addresses && access !== 'ro'
      ? `Write ${field.addresses.map((address) => formatHex(address, 16)).join(', then ')}.`
      : '',
    loader ? `Loaded through ${loader.data}, with ${loader.index} at ${loader.position}.` : '',
  ];
  const texts = [
    formatHex(field.address, 16),
    parts && parts.length > 1 ? describeParts(field).join(', ') : formatBitRange(field),
    onRead ? `${access}, on read: ${onRead}` : access,
    formatCode(field, field.reset),
    describeRange(field),
    notes.join(' '),
  ];
  // A field's name has only letters, digits, dots and underscores.
  return [`\`${name}\``, ...texts.map(inert)];
}

export function formatMarkdown(map: RegisterMap): string {
  const rows = [COLUMNS, COLUMNS.map(() => '---'), ...map.fields.map(cellsOf)];
  const paragraphs = [
    `<!-- ${EXPORT_MARK}; edit the map, not this file. -->`,
    `# Registers of ${inert(map.chip)}`,
    inert(map.title),
    inert(map.description),
    `Registers are ${map.registerBits} bits wide.`,
    rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n'),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
