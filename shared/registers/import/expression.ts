// Constant expressions with Verilog's operators, as SystemRDL and IP-XACT write them.
import { quote } from '../../text/phrases';
import { badImport, bounded, checkDepth, WIDEST_REGISTER_BITS } from './source';
import type { Cursor } from './tokens';

/** Text stands for a string, a keyword such as `rw`, or a reference to a component. */
export type Value = bigint | string;
export type Expression = (lookUp: (name: string) => Value | undefined) => Value;

const LONGEST_TOKENS = 1000;
const LARGEST = 1n << BigInt(WIDEST_REGISTER_BITS);
const RADIX_PREFIXES: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };

type Operator = (a: bigint, b: bigint) => bigint | boolean;
/** From the loosest binding to the tightest. */
const LEVELS: Record<string, Operator>[] = [
  { '||': (a, b) => Boolean(a || b) },
  { '&&': (a, b) => Boolean(a && b) },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': (a, b) => a % b },
  { '**': (a, b) => a ** b },
];
const BINARY = new Map(
  LEVELS.flatMap((operators, level) =>
    Object.entries(operators).map(([symbol, apply]) => [symbol, { level, apply }] as const),
  ),
);
const UNARY = new Map<string, (a: bigint) => bigint>([
  ['-', (a) => -a],
  ['+', (a) => a],
  ['~', (a) => ~a],
  ['!', (a) => BigInt(!a)],
  ['$clog2', (a) => BigInt(a > 1n ? (a - 1n).toString(2).length : 0)],
]);

/** `12`, `0x0C`, `0b1100` or `4'hC`, of any width that a register can have. */
export function parseLiteral(text: string): bigint | undefined {
  if (text.length > 2 * WIDEST_REGISTER_BITS) return undefined;
  const plain = text
    .replace(/[_ ]/g, '')
    .replace(/^\d*['’]s?([bodh])/i, (_, radix: string) => RADIX_PREFIXES[radix.toLowerCase()]);
  return /^(?:0x[\da-f]+|0b[01]+|0o[0-7]+|\d+)$/i.test(plain) ? BigInt(plain) : undefined;
}

export function numberOf(value: Value, place: string): bigint {
  if (typeof value === 'bigint') return value;
  throw badImport(`${place}: ${quote(value)} is no number or known parameter; write its value`);
}

export function parseExpression(cursor: Cursor): Expression {
  const { place } = cursor.peek();
  const start = cursor.position;

  function conditional(depth: number): Expression {
    const test = binary(0, depth);
    if (!cursor.accept('?')) return test;
    const ifTrue = conditional(depth + 1);
    cursor.expect(':');
    const ifFalse = conditional(depth + 1);
    return (lookUp) => (numberOf(test(lookUp), place) ? ifTrue : ifFalse)(lookUp);
  }

  function binary(loosest: number, depth: number): Expression {
    let result = operand(depth);
    for (;;) {
      const symbol = cursor.peek().text;
      const operator = BINARY.get(symbol);
      if (!operator || operator.level < loosest) return result;
      cursor.next();
      const [left, right] = [result, binary(operator.level + 1, depth)];
      result = (lookUp) => combine(symbol, left(lookUp), right(lookUp), place);
    }
  }

  function operand(depth: number): Expression {
    checkDepth(depth, `${place}: an expression`);
    if (cursor.position - start > LONGEST_TOKENS) {
      throw badImport(`${place}: an expression has over ${LONGEST_TOKENS} parts; write its value`);
    }
    const { type, text } = cursor.peek();
    const unary = UNARY.get(text);
    if (unary) {
      cursor.next();
      const inner = operand(depth + 1);
      return (lookUp) => unary(numberOf(inner(lookUp), place));
    }
    if (cursor.accept('(')) {
      const inner = conditional(depth + 1);
      cursor.expect(')');
      return inner;
    }
    if (text === '{' || text === "'" || (type === 'name' && cursor.peek(1).text === "'")) {
      if (type === 'name' && cursor.peek(2).text === '(') {
        throw badImport(`${place}: a cast is not supported; write its value`);
      }
      cursor.skipBraces();
      return () => 'a concatenation, array or struct';
    }
    if (type === 'name') return reference(depth);
    const value =
      type === 'string' ? text.slice(1, -1).replace(/\\(["\\])/g, '$1') : parseLiteral(text);
    if (value === undefined) throw cursor.unexpected('a value');
    cursor.next();
    return () => value;
  }

  function reference(depth: number): Expression {
    let name = cursor.name();
    if (cursor.peek().text === '(') {
      throw badImport(`${place}: the function ${quote(name)} is not supported; write its value`);
    }
    for (;;) {
      const { text } = cursor.peek();
      if (cursor.accept('.', '->', '::')) name += text + cursor.name();
      else if (cursor.accept('[')) {
        conditional(depth + 1);
        cursor.expect(']');
        name += '[…]';
      } else break;
    }
    if (name === 'true' || name === 'false') return () => BigInt(name === 'true');
    return (lookUp) => lookUp(name) ?? name;
  }

  return conditional(0);
}

function combine(symbol: string, left: Value, right: Value, place: string): bigint {
  if (symbol === '==' || symbol === '!=') return BigInt((left === right) === (symbol === '=='));
  const [a, b] = [numberOf(left, place), numberOf(right, place)];
  if (b === 0n && (symbol === '/' || symbol === '%')) {
    throw badImport(`${place}: it divides by zero; correct it`);
  }
  if (['<<', '>>', '**'].includes(symbol)) {
    const bitsEach = symbol === '**' ? Math.max(1, a.toString(2).length - 1) : 1;
    bounded(b, `${place}: a shift or power`, 0, Math.floor(WIDEST_REGISTER_BITS / bitsEach));
  }
  const result = BigInt(BINARY.get(symbol)!.apply(a, b));
  if (result <= LARGEST && result >= -LARGEST) return result;
  throw badImport(`${place}: a value needs over ${WIDEST_REGISTER_BITS} bits; correct it`);
}
