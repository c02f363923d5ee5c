import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { multiply } from '@shared/math/dense';
import { samplersFor } from '@shared/neural/compare/samplers';
import { SnrMeter } from '@shared/neural/snr';
import { basisPursuitSolver } from '@shared/neural/sparse/basisPursuit';
import { shrinkEach } from '@shared/neural/sparse/norms';
import { DenseSensing } from '@shared/neural/sparse/sensing';
import { leastNormSolver } from '@shared/neural/sparse/splitting';
import { Daubechies4 } from '@shared/neural/sparse/wavelet';
import { edfOf, fieldPotentials } from '../support/fieldPotentials';
import { newUser } from '../support/processes';
import { medianOf, rounded, runReference, timeCommand } from './measure';

const WINDOW = 256;
const WINDOWS = 24;
const CONVERGED = { stepShare: 1, tolerance: 1e-6, dualTolerance: 1e-5, maximumIterations: 20_000 };

/** The mean processor time of a window, after one that warms up. */
function timeSolver(solver, windows) {
  const found = new Float64Array(WINDOW);
  const meter = new SnrMeter();
  solver.solve(windows[0].b, found);
  const before = process.cpuUsage();
  for (const { b, coefficients } of windows) {
    solver.solve(b, found);
    meter.add(coefficients, found, 0);
  }
  const { user, system } = process.cpuUsage(before);
  return { ms: (user + system) / 1e3 / windows.length, snrDb: meter.result().valueDb };
}

export function benchBasisPursuit() {
  console.log(`\nBasis pursuit on windows of ${WINDOW} samples; mean of ${WINDOWS}`);
  const wavelet = new Daubechies4(WINDOW);
  const signals = fieldPotentials(WINDOWS, WINDOW).map((values) => Float64Array.from(values));
  signals.forEach(wavelet.analyse, wavelet);
  return ['bernoulli', 'structured'].flatMap((method) =>
    [16, 4, 2].map((ratio) => {
      const keep = WINDOW / ratio;
      const [sampler] = samplersFor(
        { method, windowSamples: WINDOW, keep, seed: 1 },
        { scaling: [0] },
      );
      const matrix = sampler.matrix();
      wavelet.analyse(matrix);
      const sensing = new DenseSensing(matrix, keep, WINDOW);
      const windows = signals.map((coefficients) => {
        const [y, b] = [new Float64Array(keep), new Float64Array(keep)];
        multiply(matrix, coefficients, y);
        sensing.whiten(y, b);
        return { coefficients, b };
      });
      const ours = timeSolver(basisPursuitSolver(sensing), windows);
      const baseline = timeSolver(leastNormSolver(sensing, shrinkEach, CONVERGED), windows);
      const offDb = Math.abs(ours.snrDb - baseline.snrDb);
      return {
        case: `${method}, compression ${ratio}`,
        ms: rounded(ours.ms, 2),
        'baseline: splitting to convergence, ms': rounded(baseline.ms, 0),
        'dB apart': rounded(offDb, 4),
        target: '≤ 10 ms, ≤ 0.1 dB',
        met: ours.ms <= 10 && offDb <= 0.1,
      };
    }),
  );
}

/** One generated minute of 16 channels, over and over. */
function writeRecording(path, hours) {
  const minute = edfOf(fieldPotentials(16, 60_000), { statedRecords: 3600 * hours });
  writeFileSync(path, minute);
  for (let done = 1; done < 60 * hours; done++) appendFileSync(path, minute.subarray(256 * 17));
}

function runCommand(user, path, decoder) {
  const { run, ...usage } = timeCommand(user, 'neural', 'evaluate', path, '--decoder', decoder);
  return { ...usage, snrDb: run.metrics.snrDb.value, optimalSnrDb: run.metrics.optimalSnrDb.value };
}

export function benchLongRecording() {
  console.log('\nLearn and score 16 channels at 1 kHz; an hour is the median of 3');
  const user = newUser();
  const path = user.path('long.edf');
  const row = (name, { seconds, processorSeconds, peakBytes }, verdict = {}) => ({
    case: name,
    seconds: rounded(seconds, 2),
    'processor seconds': rounded(processorSeconds, 2),
    MB: Math.round(peakBytes / 1e6),
    ...verdict,
  });
  writeRecording(path, 1);
  const hours = ['linear', 'learned'].map((decoder) => ({
    decoder,
    ours: medianOf(3, () => runCommand(user, path, decoder)),
    baseline: medianOf(3, () => runReference('evaluate.py', 'python3-mne', path, decoder)),
  }));
  const rows = hours.flatMap(({ decoder, ours, baseline }) => {
    if (!['snrDb', 'optimalSnrDb'].every((key) => Math.abs(ours[key] - baseline[key]) < 0.005)) {
      throw new Error(`chipbench and NumPy disagree about the ${decoder} decoder.`);
    }
    const met = ours.seconds <= baseline.seconds && ours.peakBytes < 300e6;
    return [
      row(`1 hour, ${decoder}`, ours, { target: '≤ baseline, < 300 MB', met }),
      row(`baseline: MNE ${baseline.version} and NumPy, ${decoder}`, baseline),
    ];
  });
  writeRecording(path, 10);
  const [{ ours: hour }] = hours;
  const long = runCommand(user, path, 'linear');
  rmSync(path);
  const met = long.seconds <= 11 * hour.seconds && long.peakBytes <= 1.1 * hour.peakBytes;
  return [...rows, row('10 hours, linear', long, { target: '≤ 11 × 1 hour, memory + 10 %', met })];
}
