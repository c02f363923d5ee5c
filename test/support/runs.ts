// Stored runs made up for tests of what reads them.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { indices } from '@shared/math/arrays';

const START_MS = Date.UTC(2025, 2, 10, 12);

export function limited(value, limits = { minimum: 0.3 }, rest = {}) {
  return { value, unit: 'UI', label: 'Eye width', limits, ...rest };
}

/** Run number `minute` starts that many minutes after noon UTC on 10 March 2025. */
export function madeUpRun(minute, overrides = {}) {
  const startedAt = new Date(START_MS + 60_000 * minute).toISOString();
  return {
    format: 1,
    id: `${startedAt.replace(/[-:.Z]/g, '').replace('T', '-')}-plan-0000`,
    folder: '',
    procedure: 'plan',
    title: 'Receiver sign-off',
    outcome: 'pass',
    source: 'simulated',
    metrics: {},
    details: {},
    failures: [],
    warnings: [],
    startedAt,
    endedAt: startedAt,
    parameters: {},
    chip: 'rx8',
    inputs: [],
    files: {},
    software: { version: '0.1.0', host: 'bench', processId: 0 },
    ...overrides,
  };
}

export function storeRun(home, run, figures, mapText) {
  const folder = join(home, 'runs', run.id);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'run.json'), JSON.stringify(run, null, 2));
  if (figures) writeFileSync(join(folder, 'figures.json'), JSON.stringify(figures));
  if (mapText) writeFileSync(join(folder, 'map.yaml'), mapText);
  return folder;
}

/** Die `index` of a lot with `metricCount` limited metrics. About one die in ten fails. */
export function madeUpDie(index, metricCount, overrides = {}) {
  const scatter = (lane) =>
    [1.7, 5.3, 9.1].reduce(
      (total, rate) => total + Math.sin(rate * (index + 1) * (lane + 1.37)),
      0,
    );
  const lanes = indices(metricCount).map((lane) =>
    limited((lane === 0 ? 0.33 : 0.4) + 0.02 * scatter(lane), undefined, {
      label: `Lane ${lane}: eye width at 1e-12`,
    }),
  );
  const failures = lanes
    .filter(({ value }) => value < 0.3)
    .map(({ label }) => `${label} is too small.`);
  return madeUpRun(index, {
    die: `W3-${index + 1}`,
    outcome: failures.length > 0 ? 'fail' : 'pass',
    failures,
    metrics: Object.fromEntries(lanes.map((metric, lane) => [`lane${lane}.eyeWidthUi`, metric])),
    ...overrides,
  });
}
