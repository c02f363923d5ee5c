// The detector at its defaults, on generated events and artefacts whose truth is known.
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { ARTEFACTS, CortexGenerator } from '@shared/neural/depolarisation/generator';
import { surveyRecording } from '@shared/neural/depolarisation/survey';
import { ROW_PRESETS } from '@shared/neural/presets';
import { recordingOfArrays } from '../support/signals';

const TRIALS = 40;
const ONSET_S = 200;
const REQUEST = { riseDb: 20, fallDb: 6, shortestS: 30, sampleBits: 10, chipChannels: 16 };
const USUAL = {
  rateHz: 2000,
  highPassHz: 0.01,
  shiftUv: [2000, 10_000],
  fallDb: [10, 20],
  durationS: 400,
};

/** One channel, through a first-order high-pass filter. */
function trial(kinds, seed, plan) {
  const { rateHz, highPassHz, shiftUv, fallDb, durationS } = { ...USUAL, ...plan };
  const random = new Random(seed, 'trial');
  const episodes = kinds.map((kind) => ({
    kind,
    lane: 0,
    onsetS: ONSET_S + random.uniform(),
    shiftUv: -random.uniform(...shiftUv),
    fallDb: random.uniform(...fallDb),
    durationS: random.uniform(60, 150),
  }));
  const samples = new Float64Array(rateHz * durationS);
  new CortexGenerator(episodes, rateHz, seed, 0).fill(samples);
  const step = 1 - Math.exp((-2 * Math.PI * highPassHz) / rateHz);
  for (let at = 0, baseline = 0; at < samples.length; at++) {
    baseline += step * (samples[at] - baseline);
    samples[at] -= baseline;
  }
  const request = { ...REQUEST, rows: ROW_PRESETS[0].rows };
  const { waves } = surveyRecording(recordingOfArrays([samples], rateHz), request, () => {});
  return waves.map(([{ onsetS }]) => onsetS - (episodes[0]?.onsetS ?? 0));
}

const EVENT = ['depolarisation'];
const CHIP = { rateHz: 20_000, highPassHz: 0.05, trials: 10 };
const CASES = [
  ['events', EVENT, {}],
  ['events, DC-coupled', EVENT, { highPassHz: 0 }],
  ['events at 256 S/s', EVENT, { rateHz: 256 }],
  ['events at 20 kS/s, high-pass 0.05 Hz', EVENT, CHIP],
  ['events, high-pass 0.5 Hz', EVENT, { highPassHz: 0.5 }],
  ['events of 0.5 to 1 mV', EVENT, { shiftUv: [500, 1000] }],
  ['events with a fall of 6 to 8 dB', EVENT, { fallDb: [6, 8] }],
  ['events with a fall of 30 to 60 dB', EVENT, { fallDb: [30, 60] }],
  ...ARTEFACTS.map((kind) => [kind, [kind], {}]),
  ['background, an hour each', [], { durationS: 3600, trials: 10 }],
  ['slow drift with suppression', ['slow drift', 'suppression'], {}],
];

export function benchDepolarisation() {
  return CASES.map(([name, kinds, { trials = TRIALS, ...plan }]) => {
    const errorsS = indices(trials).map((seed) => trial(kinds, 100 + seed, plan));
    const detected = errorsS.filter((errors) => errors.length > 0).length;
    const worstS = Math.max(0, ...errorsS.flat().map(Math.abs));
    return {
      name,
      trials,
      detected,
      ...(kinds === EVENT && { worstOnsetErrorS: +worstS.toFixed(1) }),
    };
  });
}
