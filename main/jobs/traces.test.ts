import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildEdf, tones } from '../../test/support/edf';
import { scratchFolder } from '../../test/support/scratch';
import { recordingTraces } from './traces';

test('at any zoom, each point holds the extremes of exactly its samples', () => {
  const values = tones(60_000).map((value) => value + 0);
  values[31_234] = 30_000;
  const slow = { label: 'slow', perRecord: 10, values: tones(600) };
  const path = join(scratchFolder(), 'long.edf');
  writeFileSync(path, buildEdf({ signals: [slow, { label: 'fast', perRecord: 1000, values }] }));

  const time = fc.integer({ min: 0, max: 59_000 }).map((milliseconds) => milliseconds / 1000);
  fc.assert(
    fc.property(
      time,
      fc.constantFrom(0.05, 1, 20, 60),
      fc.integer({ min: 16, max: 200 }),
      (startS, spanS, columns) => {
        const { lanes } = recordingTraces({
          path,
          lanes: [[0], [1]],
          startS,
          endS: startS + spanS,
          columns,
        });
        const { startS: firstS, intervalS, low, high = low } = lanes[1].traces[0];
        expect(firstS).toBeLessThanOrEqual(startS);
        expect(firstS + low.length * intervalS).toBeGreaterThanOrEqual(startS + spanS);
        expect(low.length).toBeLessThanOrEqual(2 * columns + 3);
        const buckets = [...low].map((_, index) =>
          values.slice(
            ...[index, index + 1].map((edge) => Math.round(1000 * (firstS + edge * intervalS))),
          ),
        );
        expect([...low]).toEqual(
          buckets.map((bucket) => (bucket.length ? Math.min(...bucket) : NaN)),
        );
        expect([...high]).toEqual(
          buckets.map((bucket) => (bucket.length ? Math.max(...bucket) : NaN)),
        );
      },
    ),
  );
});
