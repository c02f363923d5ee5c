// A register block in Verilog-2005, as a classic slave of the Wishbone B4 specification.
import { bitsOfCode, partsAt, partsOf } from '../bits';
import { fieldNamed, type AnyField, type FieldPart, type Register, type RegisterMap } from '../map';
import { comment, EXPORT_MARK, fieldComment, identifierOf, Identifiers } from './source';

const BUS_PORTS = [
  'input wire clk',
  'input wire rst',
  'input wire wb_cyc_i',
  'input wire wb_stb_i',
  'input wire wb_we_i',
  'input wire [31:0] wb_adr_i',
  'input wire [31:0] wb_dat_i',
  'output reg [31:0] wb_dat_o',
  'output reg wb_ack_o',
  'output reg wb_err_o',
];

/** Declarations, by the ending of their name. No keyword has such an ending. */
function portsOf(field: AnyField): Record<string, string> {
  const { access, widthBits, signed, onRead, parts } = field;
  const range = `[${widthBits - 1}:0]`;
  const type = `${signed ? 'signed ' : ''}${range}`;
  return {
    ...(access === 'ro' ? { _i: `input wire ${type}` } : { _o: `output reg ${type}` }),
    ...(access === 'w1c' && { _set_i: `input wire ${range}` }),
    ...(parts && access !== 'ro' && { _written_o: 'output reg' }),
    ...(onRead && { _read_o: `output wire [${partsOf(field).length - 1}:0]` }),
  };
}

const sized = (widthBits: number, bits: bigint | number): string =>
  `${widthBits}'h${bits.toString(16).toUpperCase()}`;
const select = (lowest: number, widthBits: number): string =>
  `[${lowest + widthBits - 1}:${lowest}]`;
const inField = (part: FieldPart): string => select(part.fieldBit, part.widthBits);
const inWord = (part: FieldPart): string => select(part.lowestBit, part.widthBits);
const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);
const block = (head: string, lines: string[]): string[] => [
  `${head} begin`,
  ...indent(lines),
  'end',
];

export function formatVerilog(map: RegisterMap): string {
  return new RegisterBlock(map).lines().join('\n');
}

class RegisterBlock {
  private readonly stems: Map<string, string>;
  private readonly followers: Map<number, string[]>;

  constructor(private readonly map: RegisterMap) {
    const identifiers = new Identifiers(BUS_PORTS.map((port) => port.split(' ').pop()!));
    this.stems = new Map(
      map.fields.map((field) => [
        field.name,
        identifiers.claim(field.name, Object.keys(portsOf(field))),
      ]),
    );
    this.followers = this.findFollowers();
  }

  lines(): string[] {
    const { chip, title, description, fields, registers } = this.map;
    const stored = fields.filter(({ access }) => access !== 'ro');
    const clocked = [
      'wb_ack_o <= request;',
      "wb_err_o <= 1'b0;",
      "wb_dat_o <= 32'h0;",
      ...stored.flatMap((field) => this.whenIdle(field)),
      ...block('if (request)', [
        'case (wb_adr_i)',
        ...indent([
          ...registers.flatMap((register) => this.whenAddressed(register)),
          ...block('default:', ["wb_ack_o <= 1'b0;", "wb_err_o <= 1'b1;"]),
        ]),
        'endcase',
      ]),
      ...block('if (rst)', [
        "wb_ack_o <= 1'b0;",
        "wb_err_o <= 1'b0;",
        ...stored.flatMap((field) => this.whenReset(field)),
      ]),
    ];
    return [
      comment(EXPORT_MARK, `from the map of ${chip}; edit the map, not this file.`),
      ...(title || description ? [comment('Chip', `${title} ${description}`)] : []),
      '`default_nettype none',
      '',
      `module ${identifierOf(chip)}_registers (`,
      ...indent(this.ports()),
      ');',
      ...indent([
        'wire request = wb_cyc_i && wb_stb_i && !wb_ack_o && !wb_err_o && !rst;',
        comment('Linters pass over a name with "unused" in it: not every data bit has a field.'),
        'wire unused_data = &wb_dat_i;',
        ...fields.flatMap((field) => this.readStrobes(field)),
        '',
        ...block('always @(posedge clk)', clocked),
      ]),
      'endmodule',
      '',
      '`default_nettype wire',
      '',
    ];
  }

  private port({ name }: AnyField, ending: string): string {
    return this.stems.get(name)! + ending;
  }

  private ports(): string[] {
    const lines = [
      ...BUS_PORTS.map((port) => `${port},`),
      ...this.map.fields.flatMap((field) => [
        fieldComment(field),
        ...Object.entries(portsOf(field)).map(([end, type]) => `${type} ${this.port(field, end)},`),
      ]),
    ];
    return [...lines.slice(0, -1), lines[lines.length - 1].slice(0, -1)];
  }

  /** High at the very edge that takes the data, so that logic which clears on it loses no event. */
  private readStrobes(field: AnyField): string[] {
    return (field.onRead ? partsOf(field) : []).map(
      ({ address }, index) =>
        `assign ${this.port(field, '_read_o')}[${index}] = request && !wb_we_i && wb_adr_i == ${sized(32, address)};`,
    );
  }

  private whenIdle(field: AnyField): string[] {
    const output = this.port(field, '_o');
    return [
      field.access === 'self-clearing' && `${output} <= ${sized(field.widthBits, 0)};`,
      field.access === 'w1c' && `${output} <= ${output} | ${this.port(field, '_set_i')};`,
      field.parts && `${this.port(field, '_written_o')} <= 1'b0;`,
    ].filter((line) => typeof line === 'string');
  }

  private whenReset(field: AnyField): string[] {
    const bits = field.access === 'self-clearing' ? 0 : bitsOfCode(field, field.reset);
    return [`${this.port(field, '_o')} <= ${sized(field.widthBits, bits)};`];
  }

  private whenAddressed({ name, address, fields }: Register): string[] {
    const forParts = (linesOf: (field: AnyField, part: FieldPart) => string[]): string[] =>
      fields.flatMap((field) => partsAt(field, address).flatMap((part) => linesOf(field, part)));
    const writes = [
      ...forParts((field, part) => this.whenWritten(field, part)),
      ...(this.followers.get(address) ?? []),
    ];
    const reads = forParts((field, part) => this.whenRead(field, part));
    return block(`${sized(32, address)}:`, [
      comment('Register', name),
      ...(writes.length > 0 ? block('if (wb_we_i)', writes) : []),
      ...(reads.length > 0 ? block('if (!wb_we_i)', reads) : []),
    ]);
  }

  private whenWritten(field: AnyField, part: FieldPart): string[] {
    if (field.access === 'ro' || field.loader) return [];
    const output = this.port(field, '_o') + inField(part);
    const data = `wb_dat_i${inWord(part)}`;
    return [this.update(field, part, field.access === 'w1c' ? `(${output} & ~${data})` : data)];
  }

  private whenRead(field: AnyField, part: FieldPart): string[] {
    const { access, onRead } = field;
    const show = (source: string): string => `wb_dat_o${inWord(part)} <= ${source};`;
    if (access === 'ro') return [show(this.port(field, '_i') + inField(part))];
    if (access === 'self-clearing') {
      const bits = bitsOfCode(field, field.reset) >> BigInt(part.fieldBit);
      return [show(sized(part.widthBits, BigInt.asUintN(part.widthBits, bits)))];
    }
    const lines = access === 'wo' ? [] : [show(this.port(field, '_o') + inField(part))];
    if (onRead !== 'clear' && onRead !== 'set') return lines;
    const bits = onRead === 'set' ? 2 ** part.widthBits - 1 : 0;
    return [...lines, this.update(field, part, sized(part.widthBits, bits))];
  }

  /** An event that comes as its flag is cleared still sets it. */
  private update(field: AnyField, part: FieldPart, value: string): string {
    const events = field.access === 'w1c' ? ` | ${this.port(field, '_set_i')}${inField(part)}` : '';
    return `${this.port(field, '_o')}${inField(part)} <= ${value}${events};`;
  }

  /** By address: what a write does to fields that may have no bits there. */
  private findFollowers(): Map<number, string[]> {
    const followers = new Map<number, string[]>();
    const add = (address: number, line: string): void => {
      if (!followers.has(address)) followers.set(address, []);
      followers.get(address)!.push(line);
    };
    for (const field of this.map.fields) {
      if (field.loader) add(fieldNamed(this.map, field.loader.enable).address, this.load(field));
      if (field.addresses && field.access !== 'ro') {
        add(field.addresses.at(-1)!, `${this.port(field, '_written_o')} <= 1'b1;`);
      }
    }
    return followers;
  }

  private load(field: AnyField): string {
    const loader = field.loader!;
    const [index, data, enable] = [loader.index, loader.data, loader.enable].map((name) =>
      fieldNamed(this.map, name),
    );
    const pin = ({ lowestBit, widthBits }: AnyField, most = 32): string =>
      `wb_dat_i${select(lowestBit, Math.min(most, widthBits))}`;
    const missing = field.widthBits - data.widthBits;
    const fill = data.signed ? `wb_dat_i[${data.lowestBit + data.widthBits - 1}]` : "1'b0";
    const value =
      missing > 0 ? `{{${missing}{${fill}}}, ${pin(data)}}` : pin(data, field.widthBits);
    const isChosen = `|${pin(enable)} && ${pin(index)} == ${sized(index.widthBits, loader.position)}`;
    return `if (${isChosen}) ${this.port(field, '_o')} <= ${value};`;
  }
}
