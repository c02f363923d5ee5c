// XML without namespaces, and the words that CMSIS-SVD took from IP-XACT.
import { parseXml, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { onOneLine, quote } from '../../text/phrases';
import { parseLiteral } from './expression';
import { badImport, type SourceField } from './source';

const DEEPEST_ELEMENTS = 200;

export interface Element {
  tag: string;
  attributes: Map<string, string>;
  text: string;
  /** By tag. */
  children: Map<string, Element[]>;
}

/** The parser never reads a DTD, so no entity is expanded or fetched. */
export function parseElements(text: string): Element {
  try {
    return convert(parseXml(text.trimStart(), { ignoreUndefinedEntities: true }).root!, 0);
  } catch (error) {
    if (error instanceof RangeError)
      throw badImport('its XML is nested too deeply; check the file');
    if (!(error instanceof XmlError)) throw error;
    const problem = onOneLine(error.message.split(' (line')[0]).slice(0, 100);
    throw badImport(`line ${error.line} is not valid XML (${problem}); correct it`);
  }
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function convert(element: XmlElement, depth: number): Element {
  if (depth > DEEPEST_ELEMENTS) throw new RangeError();
  const children = new Map<string, Element[]>();
  let text = '';
  for (const node of element.children) {
    if (node instanceof XmlText) text += node.text;
    if (!(node instanceof XmlElement)) continue;
    const inner = convert(node, depth + 1);
    if (!children.get(inner.tag)?.push(inner)) children.set(inner.tag, [inner]);
  }
  const attributes = new Map(
    Object.entries(element.attributes).map(([name, value]) => [localName(name), value]),
  );
  return { tag: localName(element.name), attributes, text: text.trim(), children };
}

/** Every element at a path of tags. */
export function all(element: Element, ...path: string[]): Element[] {
  return path.reduce(
    (found, tag) => found.flatMap(({ children }) => children.get(tag) ?? []),
    [element],
  );
}

export function textAt(element: Element, ...path: string[]): string | undefined {
  const found = path.reduce<Element | undefined>((at, tag) => at?.children.get(tag)?.[0], element);
  return found?.text || undefined;
}

/** A literal, perhaps followed by k, M, G or T for a power of 1,024. */
export function parseScaled(text: string): bigint | undefined {
  const power = 'kmgt'.indexOf(text.slice(-1).toLowerCase()) + 1;
  const value = parseLiteral((power ? text.slice(0, -1) : text).replace(/^\+/, ''));
  return value === undefined ? undefined : value << BigInt(10 * power);
}

export function accessOf(
  access = 'read-write',
  modifiedWrite: string | undefined,
  place: string,
): Pick<SourceField, 'access' | 'onWrite'> {
  const word = access.toLowerCase();
  const modified = modifiedWrite === 'modify' ? undefined : modifiedWrite;
  const onWrite = modified ?? (word.endsWith('once') ? 'once' : undefined);
  if (/^read(-?only)?$/.test(word)) return { access: 'ro' };
  if (/^write(-?only|once)?$/.test(word)) return { access: 'wo', onWrite };
  if (/^read-?write(once)?$/.test(word)) return { access: 'rw', onWrite };
  throw badImport(
    `${place} has the access ${quote(access)}; use read-write, read-only or write-only`,
  );
}
