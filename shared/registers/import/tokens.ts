// The tokens of SystemRDL, which also cover the SystemVerilog expressions of IP-XACT.
import moo from 'moo';
import type { ChipbenchError } from '../../errors';
import { quote } from '../../text/phrases';
import { badImport } from './source';

export interface Token {
  type: 'number' | 'string' | 'name' | 'directive' | 'symbol' | 'end';
  text: string;
  line: number;
  /** `line 12`, with the file's name if it was included. */
  place: string;
}

const lexer = moo.compile({
  skipped: { match: /[\s\u200B]+|\/\/.*|\/\*[^]*?(?:\*\/|(?![^]))/, lineBreaks: true },
  string: { match: /"[^"\\]*(?:\\[^][^"\\]*)*"/, lineBreaks: true },
  number: /\d*'[sS]?[bBoOdDhH] ?[\da-fA-F_]+|0[xX][\da-fA-F_]+|\d[\d_]*/,
  name: /[\\$]?[a-zA-Z_]\w*/,
  directive: /`\w+/,
  symbol: '<% -> += %= :: ** << >> <= >= == != && || ~^ ^~'
    .split(' ')
    .concat([..."{}[]()#@;:,.=+-*/%&|^~!?<>'"]),
  unknown: moo.error,
});

export function tokenise(text: string, placeOf: (line: number) => string): Token[] {
  const tokens: Token[] = [];
  for (const { type, text: written, line } of lexer.reset(text)) {
    if (type === 'skipped') continue;
    const place = placeOf(line);
    if (written === '<%') {
      throw badImport(`${place}: embedded Perl is not supported; import the preprocessed file`);
    }
    if (type === 'unknown') throw badImport(`${place}: cannot read ${quote(written)}; correct it`);
    tokens.push({ type: type as Token['type'], text: written, line, place });
  }
  return tokens;
}

export class Cursor {
  position = 0;
  private readonly end: Token;

  constructor(private readonly tokens: Token[]) {
    this.end = { line: 1, place: 'line 1', ...tokens.at(-1), type: 'end', text: '' };
  }

  peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.end;
  }

  next(): Token {
    if (this.peek().type === 'end') throw this.unexpected('more');
    return this.tokens[this.position++];
  }

  accept(...texts: string[]): boolean {
    const isThere = texts.includes(this.peek().text);
    if (isThere) this.position++;
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(quote(text));
  }

  name(): string {
    if (this.peek().type !== 'name') throw this.unexpected('a name');
    return this.next().text.replace('\\', '');
  }

  /** Passes over everything up to and including the next `{ … }`. */
  skipBraces(): void {
    while (!this.accept('{')) this.next();
    for (let depth = 1; depth > 0;) {
      const { text } = this.next();
      depth += Number(text === '{') - Number(text === '}');
    }
  }

  unexpected(wanted: string): ChipbenchError {
    const { type, text, place } = this.peek();
    const found = type === 'end' ? 'the end' : quote(text);
    return badImport(`${place}: expected ${wanted}, but found ${found}; correct it`);
  }
}
