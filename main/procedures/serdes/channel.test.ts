import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { indices } from '@shared/math/arrays';
import { polar } from '@shared/math/complex';
import { metricsOf, run } from '../../../test/support/bench';
import { scratchFolder } from '../../../test/support/scratch';
import { touchstoneText } from '../../../test/support/touchstone';

function flatLine(name, magnitude) {
  const path = join(scratchFolder(), name);
  const frequenciesHz = indices(301).map((point) => point * 1e8);
  const entry = (to, from, hertz) => polar(to === from ? 0.1 : magnitude, -2e-9 * Math.PI * hertz);
  writeFileSync(path, touchstoneText(2, frequenciesHz, entry));
  return path;
}

test('files give an imported run that says which path it took', async () => {
  const [file, fext] = [flatLine('thru.s2p', 0.1 ** 0.25), flatLine('fext.s2p', 0.01)];
  const stored = await run('serdes.channel', { file, fext: [fext] });
  expect(metricsOf(stored)).toMatchObject({
    insertionLossDb: expect.closeTo(5, 6),
    returnLossDb: expect.closeTo(20, 6),
    signalToCrosstalkDb: expect.closeTo(35, 6),
    delayS: expect.closeTo(1e-9, 12),
  });
  const { source, details, inputs, warnings } = stored.run;
  expect([source, inputs.length, warnings]).toEqual(['imported', 2, []]);
  expect(details).toMatchObject({ path: '1:2', pathFound: true, nyquistHz: 3.5e9 });
});

test('a model gives a simulated run with no input files', async () => {
  const stored = await run('serdes.channel', { file: 'CH2' });
  expect([stored.run.source, stored.run.inputs]).toEqual(['simulated', []]);
  expect(metricsOf(stored).insertionLossDb).toBeCloseTo(28, 2);
});
