// Turns SystemRDL's definitions into a tree of instances, each with its properties settled.
import { quote } from '../../../text/phrases';
import { numberOf, type Expression, type Value } from '../expression';
import { badImport, checkDepth, type Source } from '../source';
import type { Assignment, Definition, Instance, Instances, Statement } from './syntax';

const USED = new Set(
  `name desc sw reset encode onread onwrite rclr rset woclr woset singlepulse swacc swwe swwel
  fieldwidth regwidth accesswidth addressing alignment msb0 lsb0 bigendian littleendian ispresent
  mementries memwidth is_signed`.split(/\s+/),
);
/** These describe the logic behind a register, which software does not see. */
const HARDWARE_ONLY = new Set(
  `hw we wel hwset hwclr hwenable hwmask swmod next resetsignal precedence anded ored xored counter
  incr incrvalue incrwidth incrsaturate incrthreshold decr decrvalue decrwidth decrsaturate
  decrthreshold saturate threshold overflow underflow intr enable mask haltenable haltmask halt
  sticky stickybit paritycheck signalwidth sync async cpuif_reset field_reset activelow activehigh
  shared sharedextbus errextbus hdl_path hdl_path_slice hdl_path_gate hdl_path_gate_slice rsvdset
  rsvdsetX`.split(/\s+/),
);
/** Flags that are short for a value of another property, and so replace it. */
const SHORTHANDS = new Map(
  Object.entries({ rclr: 'onread', rset: 'onread', woclr: 'onwrite', woset: 'onwrite' }),
);

type Enumeration = [string, bigint][];
export type Properties = Map<string, Value | Enumeration>;

export interface Node {
  component: Definition['component'];
  instance: Instance;
  aliasOf?: string;
  properties: Properties;
  children: Map<string, Node>;
  /** Works out a part of `instance`, with the parameters that it can see. */
  evaluate: (expression: Expression) => Value;
}

interface Type {
  definition: Definition;
  scope: Scope;
  /** Defaults reach a component from where it is defined, not from where it is used. */
  defaults: Properties;
}

class Scope {
  readonly types = new Map<string, Type>();
  readonly enums = new Map<string, Enumeration>();
  readonly values = new Map<string, Value>();

  constructor(
    readonly defaults: Properties,
    private readonly parent?: Scope,
  ) {}

  find<Found>(look: (scope: Scope) => Found | undefined): Found | undefined {
    return look(this) ?? this.parent?.find(look);
  }

  readonly evaluate = (expression: Expression): Value =>
    expression((name) => this.find(({ values }) => values.get(name)));
}

/** The top is the last address map that the file defines. */
export function elaborate(statements: Statement[], source: Source): Node {
  const used = new Set<Definition>();

  function run(body: Statement[], scope: Scope, node: Node, depth: number): void {
    for (const statement of body) {
      if (statement.kind === 'assignment') assign(statement, scope, node, source);
      else if (statement.kind === 'instances') addInstances(statement, scope, node, depth);
      else {
        let code = -1n;
        const members = statement.members.map(([name, value]): [string, bigint] => {
          code = value ? numberOf(scope.evaluate(value), statement.place) : code + 1n;
          scope.values.set(`${statement.name}::${name}`, code);
          return [name, code];
        });
        scope.enums.set(statement.name, members);
      }
    }
  }

  function addInstances(statement: Instances, scope: Scope, parent: Node, depth: number): void {
    const { type: written, instances, overrides, aliasOf } = statement;
    const type =
      typeof written === 'string'
        ? scope.find(({ types }) => types.get(written))
        : { definition: written, scope, defaults: new Map(scope.defaults) };
    if (type && typeof written !== 'string' && written.name) scope.types.set(written.name, type);
    for (const instance of instances) {
      const { name, place } = instance;
      if (!type) {
        throw badImport(
          `${place}: the type ${quote(written as string)} is not defined; \`include its file first`,
        );
      }
      if (parent.children.has(name)) {
        throw badImport(`${place}: there is already a ${quote(name)} here; rename one`);
      }
      const values = new Map([...overrides].map(([key, value]) => [key, scope.evaluate(value)]));
      const node = instantiate(type, instance, values, depth + 1);
      if (instance.reset) node.properties.set('reset', scope.evaluate(instance.reset));
      parent.children.set(name, { ...node, aliasOf, evaluate: scope.evaluate });
    }
  }

  function instantiate(
    { definition, scope: outer, defaults }: Type,
    instance: Instance,
    overrides: Map<string, Value>,
    depth: number,
  ): Node {
    checkDepth(depth, `${instance.place}: ${instance.name}`);
    // A definition within a definition is paid for when it is used.
    source.spend(10 + definition.ownTokenCount);
    used.add(definition);
    const scope = new Scope(new Map(defaults), outer);
    for (const name of overrides.keys()) {
      if (definition.parameters.has(name)) continue;
      throw badImport(`${instance.place}: there is no parameter ${quote(name)}; correct it`);
    }
    for (const [name, usual] of definition.parameters) {
      const value = overrides.get(name) ?? (usual && scope.evaluate(usual));
      if (value !== undefined) scope.values.set(name, value);
    }
    const node = emptyNode(definition.component, instance, scope);
    run(definition.body, scope, node, depth);
    return node;
  }

  const root = new Scope(new Map());
  run(statements, root, emptyNode('addrmap', { name: '', place: '', dimensions: [] }, root), 0);
  const ofKind = (component: string): Type[] =>
    [...root.types.values()].filter(({ definition }) => definition.component === component);
  const top = ofKind('addrmap').at(-1) ?? ofKind('regfile').at(-1);
  if (!top) throw badImport('it defines no named addrmap; import the file that has the top one');
  const { name = '', place } = top.definition;
  const tree = instantiate(top, { name, place, dimensions: [] }, new Map(), 0);
  for (const { definition } of ofKind('addrmap')) {
    if (used.has(definition)) continue;
    source.note(
      `Address maps that the last one, ${name}, does not use are left out`,
      `${definition.name} (${definition.place})`,
    );
  }
  return tree;
}

function emptyNode(component: Node['component'], instance: Instance, scope: Scope): Node {
  const { defaults, evaluate } = scope;
  return { component, instance, properties: new Map(defaults), children: new Map(), evaluate };
}

function assign(assignment: Assignment, scope: Scope, node: Node, source: Source): void {
  const { target, property, place, isDefault, isIndexed } = assignment;
  if (HARDWARE_ONLY.has(property)) {
    return source.note('Properties of the hardware side have no place in a map', property);
  }
  if (!USED.has(property)) {
    return source.note('Not supported, and left out', `the property ${property} (${place})`);
  }
  if (isIndexed && property !== 'name' && property !== 'desc') {
    throw badImport(
      `${place}: setting ${property} in one element of an array is not supported; give that element its own instance`,
    );
  }
  if (isIndexed) return source.note('Not supported, and left out', `one element's text (${place})`);
  const owner = target.reduce<Node | undefined>((at, name) => at?.children.get(name), node);
  if (!owner) throw badImport(`${place}: there is no ${quote(target.join('.'))}; correct it`);
  const properties = isDefault ? scope.defaults : owner.properties;
  const value = scope.evaluate(assignment.value);
  const longhand = SHORTHANDS.get(property);
  if (longhand) {
    if (value) properties.set(longhand, property);
    else if (properties.get(longhand) === property) properties.delete(longhand);
  } else if (property === 'encode') {
    const members = scope.find(({ enums }) => enums.get(String(value)));
    if (!members) throw badImport(`${place}: there is no enum ${quote(String(value))}; define it`);
    properties.set(property, members);
  } else properties.set(property, value);
}
