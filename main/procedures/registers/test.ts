import { z } from 'zod';
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { codeOfBits } from '@shared/registers/bits';
import { isBetween, toBigInt, type Code } from '@shared/registers/code';
import type { AnyField, FieldCodes } from '@shared/registers/map';
import { isLegal } from '@shared/registers/values';
import { count } from '@shared/text/phrases';
import { defineProcedure, metric } from '../procedure';

/** Stuck bits show in the first two, shorts between neighbouring bits in the others. */
const BIT_PATTERNS = [0, 0xffffffff, 0x55555555, 0xaaaaaaaa];
/** These differ from field to field, which shows registers that share an address. */
const RANDOM_PASSES = 4;

export const registerTest = defineProcedure({
  name: 'reg.test',
  title: 'Register test',
  summary:
    'Write legal patterns to every read-write field, read them back, and restore the values. ' +
    'The chip passes through all of these settings.',
  needsBoard: true,
  metrics: { testedFields: '', failedFields: '' },
  parameters: z.object({}),

  async run({ map, board: { chip }, seed, signal, progress, report }) {
    const fields = map.fields.filter((field) => field.access === 'rw' && !field.isReadOnRequest);
    const names = fields.map((field) => field.name);
    const random = new Random(seed, 'register test');
    const passes = [
      ...BIT_PATTERNS.map((bits) => () => bits),
      ...indices(RANDOM_PASSES).map(() => () => random.uniform(0, 2 ** 32)),
    ];
    const faults = new Map<string, [string, Code, Code]>();
    const original = await chip.read(names);
    try {
      for (const [pass, nextBits] of passes.entries()) {
        signal.throwIfAborted();
        progress('Writing patterns', pass / passes.length);
        const written: FieldCodes = Object.fromEntries(
          fields.map((field) => [field.name, legalCode(field, nextBits)]),
        );
        // Read apart from the write: here a difference is a finding, not a fault of the bench.
        await chip.sequence([{ write: written }], 'reg.test');
        const read = await chip.read(names);
        for (const name of names) {
          if (read[name] !== written[name]) faults.set(name, [name, written[name], read[name]]);
        }
      }
    } finally {
      const restorable = fields.filter((field) => isLegal(field, original[field.name]));
      const restored = restorable.map(({ name }): [string, Code] => [name, original[name]]);
      await chip.sequence([{ write: Object.fromEntries(restored) }], 'reg.test');
    }

    const rows = [...faults.values()];
    report({
      metrics: {
        testedFields: { ...metric('Fields tested', fields.length), limits: { minimum: 1 } },
        failedFields: { ...metric('Fields that failed', rows.length), limits: { maximum: 0 } },
      },
      details: { failed: rows.map(([field, written, read]) => ({ field, written, read })) },
    });
    if (rows.length === 0) return;
    const title = `${count(rows.length, 'field')} did not hold a value`;
    report({ figures: [{ kind: 'table', title, columns: ['Field', 'Written', 'Read'], rows }] });
  },
});

/** The pattern itself where the field may hold it, and otherwise a legal code near it. */
function legalCode(field: AnyField, nextBits: () => number): Code {
  const pattern = indices(Math.ceil(field.widthBits / 32)).reduce(
    (bits) => (bits << 32n) | BigInt(nextBits() >>> 0),
    0n,
  );
  const code = codeOfBits(field, pattern);
  if (!field.enums && isBetween(code, field.minimum, field.maximum)) return code;
  const distance = (other: Code): number => Math.abs(Number(toBigInt(other) - toBigInt(code)));
  if (!field.enums) return toBigInt(code) < toBigInt(field.minimum) ? field.minimum : field.maximum;
  return Object.values(field.enums).sort((a, b) => distance(a) - distance(b))[0];
}
