// Finds a register table's headings, under any title and in any of their usual spellings.
import { SEPARATORS, splitRows, type Row } from '../rows';

const ROWS_SEARCHED = 200;

/** Matched against a heading's letters alone, in this order. */
const SPELLINGS = {
  base: /^(block|module|peripheral)?base(addr|address)?$/,
  address:
    /^(reg|register|byte|word|hex|spi|ic|dec)?(addr|address|adr|adresse|offset|addroffset|addressoffset|offsetaddress)(hex|dec)?$/,
  block: /^(block|module|peripheral)(name)?$/,
  register: /^(reg|register)(name)?$/,
  field: /^(field|bitfield|signal|parameter|feld)s?(name)?$|^bits?name$/,
  name: /^(name|mnemonic|symbol|acronym)$/,
  bits: /^(field)?(bits?|bitrange|range|bit(pos|position|no|number|index|location)s?|position|pos|msblsb|slice)$/,
  lsb: /^(field|bit)?(lsb|low|lo|lowbit|startbit|start|shift)$|^(bit|field)offset$/,
  msb: /^(field|bit)?(msb|high|hi|highbit|endbit|stopbit|end)$/,
  registerWidth: /^(reg|register)(width|size)$/,
  width: /^(field|bit)?(width|size|length|len)(bits)?$|^(n|num|numberof|noof)bits$/,
  access:
    /^(field|sw|software)?(access|acc|accesstype|accessmode|rw|readwrite|attr|attributes?|permissions?|zugriff)$|^sw$/,
  type: /^(field)?(type|mode|dir|direction)$/,
  registerReset: /^(reg|register)(reset|default)(value|val)?$/,
  reset:
    /^(field|hex)?(reset|rst|default|def|por|init|initial|poweron|poweronreset|powerup)(value|val|state)?(hex|dec|bin)?$|^value(after|at|on)reset$/,
  description: /^(field|bit)?(description|descr|desc|function|meaning|beschreibung)$/,
  comment: /^(comments?|notes?|remarks?|details|doc|documentation|(reg|register)desc(ription)?)$/,
  enums: /^(enums?|enumerations?|enumeratedvalues|values|encodings?|options|settings)$/,
  signed: /^(signed|sign|signedness)$/,
  readEffect: /^(onread|readaction|readeffect|readsideeffects?|clearonread)$/,
};

export type Column = keyof typeof SPELLINGS;

export interface Layout {
  separator: string;
  heading: Row;
  columns: Partial<Record<Column, number>>;
  /** In a data sheet's grid, each bit has a column: `[column, bit]`. */
  grid: [number, number][];
  unread: string[];
}

function layoutOf(heading: Row, separator: string): Layout | undefined {
  const layout: Layout = { separator, heading, columns: {}, grid: [], unread: [] };
  const { columns, grid, unread } = layout;
  heading.cells.slice(0, 200).forEach((cell, index) => {
    const bit = /^(?:bit|d|b)? ?\[?(\d\d?)\]?(?: ?\([ml]sb\))?$/i.exec(cell);
    if (bit) return void grid.push([index, Number(bit[1])]);
    const letters = cell
      .slice(0, 80)
      .toLowerCase()
      .replace(/^# ?(of )?bits/, 'nbits')
      .replace(/\(.*\)|\[.*\]|[^a-z]/g, '');
    let column = (Object.keys(SPELLINGS) as Column[]).find((key) => SPELLINGS[key].test(letters));
    // After an address, an offset counts bits; after a name, a second name is the field's.
    if (letters === 'offset' && columns.address !== undefined) column = 'lsb';
    if (column === 'name' && columns.name !== undefined) column = 'field';
    if (column === 'description' && columns.description !== undefined) column = 'comment';
    if (column && columns[column] === undefined) columns[column] = index;
    else if (cell) unread.push(cell);
  });
  if (grid.length < 8) layout.grid = [];
  const has = (column: Column): boolean => columns[column] !== undefined;
  const rename = (from: Column, to: Column): void => {
    if (!has(from) || has(to)) return;
    columns[to] = columns[from];
    delete columns[from];
  };
  const hasBits = has('bits') || has('lsb') || has('msb');
  if (has('register') || (hasBits && !has('field'))) rename('name', 'field');
  else rename('name', 'register');
  if (has('lsb') && !has('msb')) rename('bits', 'width');
  if (!has('field') && !hasBits) rename('width', 'registerWidth');
  rename('type', 'access');
  for (const column of ['name', 'type'] as const) {
    if (has(column)) unread.push(heading.cells[columns[column]!]);
  }
  return has('address') && (has('register') || has('field')) ? layout : undefined;
}

export function findLayout(text: string): Layout | undefined {
  const start = text.slice(0, 2 ** 16);
  if (!/addr|adr|offset/i.test(start)) return undefined;
  for (const separator of SEPARATORS) {
    for (const row of splitRows(start, separator, ROWS_SEARCHED)) {
      const layout = row.cells.length > 1 ? layoutOf(row, separator) : undefined;
      if (layout) return layout;
    }
  }
  return undefined;
}
