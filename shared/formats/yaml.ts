import { isScalar, LineCounter, parseDocument, visit, type Document } from 'yaml';
import type { z } from 'zod';
import { inputError } from '../errors';
import { onOneLine, quote } from '../text/phrases';

/** Parses one YAML document as people edit them: any line ends, tabs or no-break spaces. */
export function parseYaml(text: string): unknown {
  const lineCounter = new LineCounter();
  const tidied = text
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00A0', ' ')
    .replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
  const refuse = (offset: number, problem: string): never => {
    const { line } = lineCounter.linePos(offset);
    throw inputError('bad-yaml', `line ${line} is not valid YAML (${problem}); correct it.`);
  };
  // The library's own check for repeated keys takes quadratic time.
  const document = parseDocument(tidied, { lineCounter, prettyErrors: false, uniqueKeys: false });
  const [error] = document.errors;
  if (error) refuse(error.pos[0], onOneLine(error.message).slice(0, 100));
  try {
    keepLongIntegers(document);
    const repeated = findRepeatedKey(document);
    if (!repeated) return document.toJS();
    return refuse(repeated.offset, `${quote(repeated.key)} is given twice`);
  } catch (failure) {
    if (!(failure instanceof ReferenceError || failure instanceof RangeError)) throw failure;
    throw inputError('bad-yaml', 'its YAML aliases or nesting cannot be resolved; simplify it.');
  }
}

/** An integer that a double would round stays the text that it was written as. */
function keepLongIntegers(document: Document): void {
  visit(document, {
    Scalar(_, scalar) {
      const { value, source = '' } = scalar;
      if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return;
      if (/^[+-]?(\d+|0x[\da-f]+)$/i.test(source)) scalar.value = source;
    },
  });
}

function findRepeatedKey(document: Document): { key: string; offset: number } | undefined {
  let repeated: { key: string; offset: number } | undefined;
  visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        if (!isScalar(key)) continue;
        const name = String(key.value);
        if (seen.has(name)) repeated ??= { key: name, offset: key.range?.[0] ?? 0 };
        seen.add(name);
      }
    },
  });
  return repeated;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Checks a parsed file against its schema, and names the first thing that is wrong. */
export function checkShape<Shape>(schema: z.ZodType<Shape>, value: unknown, noun: string): Shape {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const place = path.length > 0 ? `${path.join('.')}: ` : '';
  const problem = onOneLine(place + message).slice(0, 200);
  throw inputError('bad-file', `this is not a valid ${noun} (${problem}); see docs/formats.md.`);
}

/** A file from a later release may mean something else by the same keys. */
export function checkFormatVersion(document: unknown, newest: number, noun: string): void {
  const version = isMapping(document) ? Number(document.format) : NaN;
  if (version > newest) {
    throw inputError(
      'newer-format',
      `this ${noun} has format ${version}, and this release reads up to ${newest}; update chipbench.`,
    );
  }
}
