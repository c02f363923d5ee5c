// Whole processes, timed from outside.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { indices } from '@shared/math/arrays';

const PYTHON = process.env.CHIPBENCH_PYTHON ?? '/usr/bin/python3';

export const rounded = (value, digits) => Number(value.toFixed(digits));

/** From starting Node to the stored run. */
export function timeCommand(user, ...words) {
  const [hook, usage] = [user.path('usage.cjs'), user.path('usage.json')];
  writeFileSync(
    hook,
    `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(usage)}, JSON.stringify(process.resourceUsage())));`,
  );
  const startedAtMs = performance.now();
  const { stdout } = spawnSync(
    process.execPath,
    ['-r', hook, 'out/main/cli.js', ...words, '--json'],
    {
      env: user.env,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    },
  );
  const seconds = (performance.now() - startedAtMs) / 1e3;
  const run = JSON.parse(stdout);
  if (run.error) throw new Error(run.error.message);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(readFileSync(usage, 'utf8'));
  return {
    run,
    seconds,
    processorSeconds: (userCPUTime + systemCPUTime) / 1e6,
    peakBytes: 1024 * maxRSS,
  };
}

/** Runs a script of test/reference, which needs the Debian `packages`, and returns the JSON that it prints. */
export function runReference(script, packages, ...words) {
  const { status, stdout, stderr, error } = spawnSync(
    PYTHON,
    [`test/reference/${script}`, ...words],
    { encoding: 'utf8' },
  );
  if (status === 0) return JSON.parse(stdout);
  throw new Error(
    `${script} did not run (${error?.message ?? stderr.trim().split('\n').at(-1)}); install ${packages}, or set CHIPBENCH_PYTHON to a Python that has the same.`,
  );
}

export function medianOf(count, measure) {
  return indices(count)
    .map(measure)
    .sort((a, b) => a.seconds - b.seconds)[count >> 1];
}

export function timed(action) {
  const startedAtMs = performance.now();
  const result = action();
  return { result, seconds: (performance.now() - startedAtMs) / 1e3 };
}
