// The grammar of SystemRDL 2.0 (Accellera), as a tree of statements.
import { parseExpression, type Expression } from '../expression';
import { checkDepth, type Source } from '../source';
import type { Cursor } from '../tokens';

const COMPONENTS = ['addrmap', 'regfile', 'reg', 'field', 'mem', 'signal'] as const;
const INTERRUPT_MODIFIERS = ['posedge', 'negedge', 'bothedge', 'level', 'nonsticky'];

export interface Definition {
  component: (typeof COMPONENTS)[number];
  name?: string;
  parameters: Map<string, Expression | undefined>;
  body: Statement[];
  tokenCount: number;
  /** Without those of the definitions inside it. */
  ownTokenCount: number;
  place: string;
}

export interface Instance {
  name: string;
  place: string;
  dimensions: Expression[];
  range?: [Expression, Expression];
  reset?: Expression;
  address?: Expression;
  stride?: Expression;
  alignment?: Expression;
}

export interface Instances {
  kind: 'instances';
  /** A definition made on the spot, or the name of an earlier one. */
  type: Definition | string;
  overrides: Map<string, Expression>;
  instances: Instance[];
  aliasOf?: string;
}

export interface Assignment {
  kind: 'assignment';
  /** The instance before `->`; empty for the enclosing component. */
  target: string[];
  isIndexed: boolean;
  isDefault: boolean;
  property: string;
  value: Expression;
  place: string;
}

export type Statement =
  | Instances
  | Assignment
  | { kind: 'enum'; name: string; members: [string, Expression | undefined][]; place: string };

export function parseBody(cursor: Cursor, source: Source, depth = 0): Statement[] {
  checkDepth(depth, `${cursor.peek().place}: a component`);
  const body: Statement[] = [];
  while (depth === 0 ? cursor.peek().type !== 'end' : !cursor.accept('}')) {
    if (cursor.accept(';')) continue;
    const statement = parseStatement(cursor, source, depth);
    if (statement) body.push(statement);
    cursor.expect(';');
  }
  return body;
}

function parseStatement(cursor: Cursor, source: Source, depth: number): Statement | undefined {
  cursor.accept('external', 'internal', 'abstract');
  const { text, place } = cursor.peek();
  if (cursor.accept('property', 'struct', 'constraint')) {
    const name = cursor.peek().type === 'name' ? ` ${cursor.name()}` : '';
    source.note('Not supported, and left out', `${text}${name} (${place})`);
    cursor.skipBraces();
    while (cursor.peek().text !== ';') cursor.next();
    return undefined;
  }
  if (cursor.accept('enum')) return parseEnum(cursor, place);
  const component = COMPONENTS.find((keyword) => cursor.accept(keyword));
  if (component) {
    const name = cursor.peek().type === 'name' ? cursor.name() : undefined;
    const start = cursor.position;
    const parameters = parseParameters(cursor);
    cursor.expect('{');
    const body = parseBody(cursor, source, depth + 1);
    const tokenCount = cursor.position - start;
    const ownTokenCount = body.reduce(
      (left, inner) =>
        left -
        (inner.kind === 'instances' && typeof inner.type !== 'string'
          ? inner.type.tokenCount - 1
          : 0),
      tokenCount,
    );
    cursor.accept('external', 'internal');
    const sizes = { tokenCount, ownTokenCount };
    return parseInstances(cursor, { component, name, parameters, body, ...sizes, place });
  }
  if (cursor.accept('alias')) {
    const aliasOf = cursor.name();
    return { ...parseInstances(cursor, cursor.name()), aliasOf };
  }
  const isDefault = cursor.accept('default');
  if (cursor.peek(1).type === 'name') cursor.accept(...INTERRUPT_MODIFIERS);
  const startsInstance = cursor.peek(1).type === 'name' || cursor.peek(1).text === '#';
  if (!isDefault && startsInstance) return parseInstances(cursor, cursor.name());

  const path: string[] = [];
  let isIndexed = false;
  do {
    path.push(cursor.name());
    while (cursor.accept('[')) {
      parseExpression(cursor);
      cursor.expect(']');
      isIndexed = true;
    }
  } while (cursor.accept('.'));
  if (path.length > 1 && cursor.peek().text !== '->') throw cursor.unexpected('"->"');
  const [target, property] = cursor.accept('->') ? [path, cursor.name()] : [[], path[0]];
  const value = after(cursor, '=') ?? ((): bigint => 1n);
  return { kind: 'assignment', target, isIndexed, isDefault, property, value, place };
}

function after(cursor: Cursor, symbol: string): Expression | undefined {
  return cursor.accept(symbol) ? parseExpression(cursor) : undefined;
}

function parseEnum(cursor: Cursor, place: string): Statement {
  const name = cursor.name();
  const members: [string, Expression | undefined][] = [];
  cursor.expect('{');
  while (!cursor.accept('}')) {
    members.push([cursor.name(), after(cursor, '=')]);
    if (cursor.peek().text === '{') cursor.skipBraces();
    cursor.expect(';');
  }
  return { kind: 'enum', name, members, place };
}

/** `#( item, item )`, if it is there. */
function parseHashList(cursor: Cursor, parseItem: () => void): void {
  if (!cursor.accept('#')) return;
  cursor.expect('(');
  do parseItem();
  while (cursor.accept(','));
  cursor.expect(')');
}

function parseParameters(cursor: Cursor): Definition['parameters'] {
  const parameters: Definition['parameters'] = new Map();
  parseHashList(cursor, () => {
    // The words before the last are its type.
    let name = cursor.name();
    while (cursor.peek().type === 'name') name = cursor.name();
    if (cursor.accept('[')) cursor.expect(']');
    parameters.set(name, after(cursor, '='));
  });
  return parameters;
}

function parseInstances(cursor: Cursor, type: Instances['type']): Instances {
  const overrides: Instances['overrides'] = new Map();
  parseHashList(cursor, () => {
    cursor.expect('.');
    const name = cursor.name();
    cursor.expect('(');
    overrides.set(name, parseExpression(cursor));
    cursor.expect(')');
  });
  const instances: Instance[] = [];
  if (cursor.peek().text !== ';') {
    do instances.push(parseInstance(cursor));
    while (cursor.accept(','));
  }
  return { kind: 'instances', type, overrides, instances };
}

function parseInstance(cursor: Cursor): Instance {
  const instance: Instance = { place: cursor.peek().place, name: cursor.name(), dimensions: [] };
  while (cursor.accept('[')) {
    const [first, second] = [parseExpression(cursor), after(cursor, ':')];
    if (second) instance.range = [first, second];
    else instance.dimensions.push(first);
    checkDepth(instance.dimensions.length, `${instance.place}: an array`);
    cursor.expect(']');
  }
  const [reset, address, stride, alignment] = ['=', '@', '+=', '%='].map((symbol) =>
    after(cursor, symbol),
  );
  return { ...instance, reset, address, stride, alignment };
}
