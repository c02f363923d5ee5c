// Every reader of files, on damaged copies of good ones: a result or a clear refusal, and soon.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { withCapture } from '@main/files/codes';
import { readEyeScan } from '@main/files/eyeScans';
import { readTouchstone } from '@main/files/channels';
import { kindOfFile } from '@main/files/kind';
import { readPhaseNoise, readTimeRecord } from '@main/files/phaseNoise';
import { FileSource } from '@main/files/read';
import { withRecording } from '@main/files/recordings';
import { readDetector } from '@main/files/seizures/detectors';
import { readLabels } from '@main/files/seizures/labels';
import { readWaveform } from '@main/files/waveforms';
import { readGains } from '@main/jobs/amplifierFiles';
import { parsePlan } from '@shared/campaign/plan';
import { formatDetector } from '@shared/formats/detectorFile';
import { readStreamLog } from '@shared/formats/streamLog';
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { parseSweep } from '@shared/wireless/sweepTable';
import { dataFile } from './support/data';
import { succeedsOrRefuses } from './support/errors';
import { buildNpy, buildRhd, buildWav, bytesOf } from './support/recordings';
import { scratchFolder } from './support/scratch';
import { SMALL_DETECTOR } from './support/seizures';

const COPIES = 120;
const NUMBERS = ['0', '-1', '1e308', '99999999', '4294967295', 'NaN', '', '1e-320', '0.5'];

/** Damage falls mostly near the start, where sizes and counts are. */
function damage(bytes, random) {
  const place = () => Math.floor(bytes.length * random.uniform() ** 4);
  const pick = (items) => items[Math.floor(random.uniform(0, items.length))];
  const [at, length] = [place(), Math.ceil(40 * random.uniform() ** 2)];
  const splice = (removed, added) =>
    Buffer.concat([
      bytes.subarray(0, at),
      Buffer.from(added, 'latin1'),
      bytes.subarray(at + removed),
    ]);
  const text = () => bytes.toString('latin1', at);
  return pick([
    () => bytes.subarray(0, at),
    () => splice(length, ''),
    () => splice(0, bytes.subarray(place()).subarray(0, 8 * length)),
    () =>
      splice(
        length,
        indices(length).map(() => random.uniform(0, 256)),
      ),
    () =>
      splice(
        4,
        pick([
          [255, 255, 255, 127],
          [255, 255, 255, 255],
          [0, 0, 0, 0],
        ]),
      ),
    () => splice(Infinity, text().replace(/\d[\d.e+-]*/, pick(NUMBERS))),
    () =>
      splice(
        Infinity,
        text().replace(/\d[\d.]* */, (found) =>
          pick(NUMBERS).padEnd(found.length).slice(0, found.length),
        ),
      ),
  ])();
}

const recording = (path) =>
  withRecording(
    path,
    ({ info, read }) =>
      info.channels.length > 0 && read([0], 0, Math.min(1000, info.channels[0].samples)),
  );
const codes = (path) => withCapture({ path }, (capture) => [...capture.pieces()]);
const sweep = (path) =>
  parseSweep(readFileSync(path, 'utf8'), {
    v: { heading: 'In', unit: 'V', pattern: /in/i },
    i: { heading: 'Load', unit: 'A', pattern: /load/i },
  });
function stream(path) {
  const source = new FileSource(path);
  try {
    return [...readStreamLog(source).windows()];
  } finally {
    source.close();
  }
}

const ramp = indices(256).map((at) => 3 * at);
const table = (heading, rowOf) => [heading, ...indices(40).map(rowOf)].join('\n');
const DETECTOR = formatDetector(SMALL_DETECTOR);

// A name with no content is a public file, or one of the project's.
test.for([
  ['neural/formats/edfplus_utf8_annotations.edf', recording],
  ['neural/brainvision/test.vhdr', recording],
  ['neural/brainvision/test.vmrk', (path) => recording(path.replace(/vmrk$/, 'vhdr'))],
  ['test/fixtures/recordings/eeglab.mat', recording],
  ['test/fixtures/format-1/run/recording.stream', stream],
  [
    'a.npy',
    (path) => recording(`${path}?sample-rate=1k`),
    buildNpy('<i2', [128, 2], bytesOf(Int16Array, ramp)),
  ],
  ['a.wav', recording, buildWav({ channels: 2, sampleBytes: 2, body: bytesOf(Int16Array, ramp) })],
  ['a.rhd', recording, buildRhd({ version: [3, 0], channels: [ramp, ramp] })],
  [
    'samples.csv',
    recording,
    table('time (s),Fp1 (uV),Fp2 (uV)', (at) => `${at / 100},${at},${-at}`),
  ],
  ['codes.csv', codes, table('Index,Value', (at) => `${at},0x${(7 * at).toString(16)}`)],
  [
    'gains.csv',
    (path) => readGains({ path }),
    table('f (Hz),gain (dB)', (at) => `${at + 1},${-at}`),
  ],
  ['sweep.csv', sweep, table('In (V),Load (mA)', (at) => `${1 + at / 100},${at}`)],
  ['labels.csv', readLabels, table('file,start_s,end_s', (at) => `a.edf,${at},${at + 0.5}`)],
  ['neural/seizure/chbmit/chb01-summary.txt', readLabels],
  ['test/fixtures/format-1/plan.yaml', (path) => parsePlan(readFileSync(path, 'utf8'))],
  ['detector.json', readDetector, DETECTOR],
  ['bench/touchstone/formats/v2_ex_17_noise.ts', readTouchstone],
  ['bench/touchstone/formats/ntwk1.s2p', readTouchstone],
  ['bench/eye-scan/ibert_gtx_eye.csv', readEyeScan],
  ['bench/scope/lecroy_2.trc', readWaveform],
  ['bench/scope/rigol_DS1102E-D.csv', readWaveform],
  ['bench/scope/tektronix_TBS1072B_F0000CH1.CSV', readWaveform],
  ['bench/phase-noise/keysight_N9000B_Trace_0000.csv', readPhaseNoise],
  ['intervals.txt', readTimeRecord, table('# tau = 1 s', (at) => `${1e-9 * Math.sin(at)}`)],
])('%s', { timeout: 120_000 }, ([name, read, content], { skip }) => {
  const good = Buffer.from(
    content ?? readFileSync(name.startsWith('test/') ? name : dataFile(name, skip)),
  );
  const folder = scratchFolder();
  const path = join(folder, basename(name));
  for (const end of name.includes('brainvision') ? ['vhdr', 'vmrk', 'eeg'] : []) {
    writeFileSync(
      join(folder, `test.${end}`),
      readFileSync(dataFile(`neural/brainvision/test.${end}`, skip)),
    );
  }
  writeFileSync(path, good);
  expect(read(path)).toBeTruthy();
  const random = new Random(1, name);
  for (const copy of indices(good.length > 20_000 ? COPIES / 4 : COPIES)) {
    writeFileSync(path, damage(copy % 3 ? good : damage(good, random), random));
    succeedsOrRefuses(() => kindOfFile(path));
    succeedsOrRefuses(() => read(path));
  }
  expect(process.memoryUsage().rss).toBeLessThan(2 ** 30);
});
