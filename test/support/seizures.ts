import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { buildEdf } from './edf';
import { scratchFolder } from './scratch';

export const RATE_HZ = 256;
/** Sequency 10 of 64, and so the Hadamard rows near it. */
export const SEIZURE_HZ = 20;

/** Noise in whole µV. In each [start, end], the electrodes in `focus` also carry a rhythm. */
export function electrodeSignals({ names, seconds, seizures = [], focus = ['F'], seed = 1 }) {
  return names.map((label) => {
    const random = new Random(seed, label);
    const values = indices(seconds * RATE_HZ).map((at) => {
      const timeS = at / RATE_HZ;
      const isIctal =
        focus.includes(label) && seizures.some(([start, end]) => timeS >= start && timeS < end);
      return Math.round(
        30 * random.normal() + (isIctal ? 150 * Math.sin(2 * Math.PI * SEIZURE_HZ * timeS) : 0),
      );
    });
    return { label, perRecord: RATE_HZ, values };
  });
}

/** `files` maps a name to what differs from 60 s of four electrodes with a seizure from 30 to 45 s. */
export function writeStudy(files, folder = scratchFolder()) {
  mkdirSync(folder, { recursive: true });
  Object.entries(files).forEach(([name, changes], index) => {
    const plan = {
      names: ['A', 'B', 'F', 'C'],
      seconds: 60,
      seizures: [[30, 45]],
      seed: index + 1,
      ...changes,
    };
    const {
      annotations = plan.seizures.map(([start, end]) => [start, end - start, 'seizure']),
      change = (signals) => signals,
    } = plan;
    const lists = indices(plan.seconds).map((record) => {
      const [onset, duration, text] = annotations[record] ?? [];
      return `+${record}\x14\x14\0${text ? `+${onset}${duration ? `\x15${duration}` : ''}\x14${text}\x14\0` : ''}`;
    });
    writeFileSync(join(folder, name), buildEdf({ signals: change(electrodeSignals(plan)), lists }));
  });
  return folder;
}

export const THREE_FILES = { 'a.edf': {}, 'b.edf': {}, 'c.edf': {} };

/** One split on one channel. */
export const SMALL_DETECTOR = {
  sampleRateHz: 256,
  simulated: true,
  rule: { threshold: 0.5, smoothingS: 4, refractoryS: 30 },
  channels: [{ name: 'a', occurrence: 0, unit: 'uV', mean: 0, codesPerUnit: 1, rows: indices(8) }],
  trees: [
    [
      { value: 0, cover: 2, split: { feature: 0, below: 5, gain: 1, left: 1, right: 2 } },
      { value: -1, cover: 1 },
      { value: 1, cover: 1 },
    ],
  ],
};
