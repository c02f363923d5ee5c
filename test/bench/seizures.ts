import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadChip } from '@main/chips/catalogue';
import { NeuralDriver } from '@main/chips/neuralDriver';
import { parseDetector } from '@shared/formats/detectorFile';
import { indices, sum } from '@shared/math/arrays';
import { binFeature } from '@shared/math/boosting/bins';
import { boost } from '@shared/math/boosting/boost';
import { probability } from '@shared/math/boosting/trees';
import { Random } from '@shared/math/random';
import { codecOf } from '@shared/neural/schemes';
import { StreamDetector } from '@shared/neural/seizure/streamDetector';
import { buildEdf } from '../support/edf';
import { newUser } from '../support/processes';
import { electrodeSignals } from '../support/seizures';
import { medianOf, rounded, runReference, timeCommand, timed } from './measure';

const PACKAGES = 'python3-xgboost and python3-mne';
const NAMES = [...indices(22).map((at) => `E${at + 1}`), 'F'];

function trainingRows(user) {
  const random = new Random(1, 'features');
  const labels = Uint8Array.from({ length: 100_000 }, () => random.uniform(0, 1) < 0.3);
  const columns = indices(128).map((feature) =>
    Uint16Array.from(labels, (label) =>
      Math.abs(500 * (1 + (label * (feature % 8)) / 10) * random.normal()),
    ),
  );
  writeFileSync(
    user.path('features'),
    Buffer.concat(columns.map(({ buffer }) => Buffer.from(buffer))),
  );
  writeFileSync(user.path('labels'), labels);
  const { seconds, result } = medianOf(5, () =>
    timed(() => boost({ features: columns.map(binFeature), labels, weights: [1, 1] }, 8, 4)),
  );
  const accuracy =
    sum(
      labels.map(
        (label, at) =>
          probability(result.trees, (feature) => columns[feature][at]) > 0.5 === (label === 1),
      ),
    ) / labels.length;
  const baseline = runReference(
    'seizure.py',
    PACKAGES,
    'time',
    user.path('features'),
    user.path('labels'),
  );
  const figure = (time, share) => `${rounded(time, 2)} s, ${rounded(100 * share, 1)} % right`;
  return [
    {
      case: '100,000 windows × 128 features',
      figure: figure(seconds, accuracy),
      target: '≤ 2 × baseline',
      met: seconds <= 2 * baseline.seconds,
    },
    {
      case: `baseline: XGBoost ${baseline.version}, hist, one thread`,
      figure: figure(baseline.seconds, baseline.accuracy),
    },
  ];
}

/** Forty files of an hour, from eight generated minutes. Seven have a seizure. */
function writeLongStudy(folder) {
  const minute = (seed, seizures) =>
    buildEdf({
      signals: electrodeSignals({ names: NAMES, seconds: 60, seizures, seed }),
      statedRecords: 3600,
    });
  const [rest, headerBytes] = [
    indices(7).map((seed) => minute(seed, [])),
    256 * (NAMES.length + 1),
  ];
  const ictal = minute(7, [[0, 60]]);
  mkdirSync(folder);
  const labels = ['file,start_s,end_s'];
  for (const hour of indices(40)) {
    const path = join(folder, `${hour}.edf`);
    const hasSeizure = hour % 6 === 0;
    if (hasSeizure) labels.push(`${hour}.edf,1800,1860`);
    for (const at of indices(60))
      appendFileSync(
        path,
        (hasSeizure && at === 30 ? ictal : rest[(hour + at) % 7]).subarray(at && headerBytes),
      );
  }
  writeFileSync(join(folder, 'labels.csv'), labels.join('\n'));
}

function studyRows(user) {
  const folder = user.path('long');
  writeLongStudy(folder);
  const { run, seconds, peakBytes } = timeCommand(user, 'neural', 'seizure', folder);
  rmSync(folder, { recursive: true });
  const { sensitivityPercent, falseAlarms } = run.metrics;
  return [
    {
      case: '40 hours × 23 channels, 7 folds and the final model',
      figure: `${Math.round(seconds)} s, ${Math.round(peakBytes / 1e6)} MB, ${sensitivityPercent.value} % found, ${falseAlarms.value} false`,
      target: '< 2000 MB',
      met: peakBytes < 2e9,
    },
  ];
}

function modelRows(user) {
  const study = join(timeCommand(user, 'neural', 'example-study').run.folder, 'study');
  const [model, recording, scores] = [
    user.path('model.json'),
    join(study, 'generated-3.edf'),
    user.path('scores.csv'),
  ];
  timeCommand(user, 'neural', 'seizure', study, '--out', model);
  timeCommand(user, 'neural', 'detect', recording, '--detector', model, '--out', scores);
  const ours = readFileSync(scores, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[1]));
  const theirs = runReference('seizure.py', PACKAGES, 'predict', model, recording);
  const apart = Math.max(...theirs.map((score, at) => Math.abs(score - ours[at])));

  const codec = codecOf(new NeuralDriver(loadChip('cht16').map).configuration({}));
  const random = new Random(1, 'windows');
  const windows = indices(625).map(
    () =>
      codec.encoder()(
        indices(16).map(() => Int16Array.from({ length: 64 }, () => 90 * random.normal())),
      ).words,
  );
  const detector = new StreamDetector(parseDetector(readFileSync(model, 'utf8')), 1 / 312.5);
  const percent = (action) =>
    rounded((100 * timed(() => indices(18_750).forEach(action)).seconds) / 60, 3);
  const live = percent((counter) => detector.add(counter, windows[counter % 625]));
  const [decoder, traces] = [
    codec.decoder({ name: 'linear' }),
    indices(16).map(() => new Float64Array(64)),
  ];
  return [
    {
      case: `XGBoost loads the model: largest difference in ${theirs.length} scores`,
      figure: apart.toExponential(0),
      target: '≤ 1e-6',
      met: apart <= 1e-6,
    },
    {
      case: 'live detection, 312.5 windows a second',
      figure: `${live} % of a core`,
      target: '< 5 %',
      met: live < 5,
    },
    {
      case: 'baseline: decoding the same windows',
      figure: `${percent((counter) => decoder.decode([windows[counter % 625]], true, traces))} % of a core`,
    },
  ];
}

export function benchSeizures() {
  console.log('\nThe seizure detector, on generated signals');
  const user = newUser();
  return [...trainingRows(user), ...modelRows(user), ...studyRows(user)];
}
