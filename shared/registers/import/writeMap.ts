// A map as YAML with a field to a line, so that it is easy to edit and to compare.
import type { Entry } from './fitField';
import type { MapDocument } from './fitMap';

const LONGEST_COMMENT = 20_000;

function scalar(value: Entry[string]): string {
  if (typeof value === 'object') return `{ ${pairs(value as Entry).join(', ')} }`;
  const isPlain =
    typeof value !== 'string' ||
    /^0x[\dA-F]{1,8}$/.test(value) ||
    (/^[a-z][\w.-]*$/i.test(value) && !/^(null|true|false)$/i.test(value));
  // JSON's strings are YAML's too.
  return isPlain ? String(value) : JSON.stringify(value);
}

function pairs(entry: Entry): string[] {
  return Object.entries(entry).flatMap(([key, value]) =>
    value === undefined ? [] : [`${scalar(key)}: ${scalar(value)}`],
  );
}

export function writeMap({ head, registers }: MapDocument, comments: string[]): string {
  const lines = [
    ...pairs(head),
    'registers:',
    ...registers.flatMap((register) => [
      ...pairs(register.head).map((pair, index) => `  ${index ? ' ' : '-'} ${pair}`),
      '    fields:',
      ...register.fields.map((field) => `      - ${scalar(field)}`),
    ]),
    // Last, since a file is recognised by its start.
    ...comments.map((text) => `# ${text.slice(0, LONGEST_COMMENT).replace(/[\s\p{Cc}]+/gu, ' ')}`),
  ];
  return `${lines.join('\n')}\n`;
}
