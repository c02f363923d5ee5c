// Generated cortical signals. Every constant is chosen to look plausible; none is from a recording.
import { clamp, indices } from '../../math/arrays';
import { Random } from '../../math/random';

export const GENERATED_RAIL_UV = 12_000;

/** Low-passed noises. */
const ACTIVITY = [
  { cornerHz: 3, rmsUv: 120 },
  { cornerHz: 30, rmsUv: 70 },
];
const WANDER = { cornerHz: 0.01, rmsUv: 100 };
const AMPLIFIER_NOISE_UV = 4;

/** Something that happens on one channel. */
export interface Episode {
  kind: keyof typeof KINDS;
  lane: number;
  /** When a shift is half way to its peak. */
  onsetS: number;
  shiftUv: number;
  /** Of the activity, for the kinds that change it. */
  fallDb: number;
  durationS: number;
}

const rise = (timeS: number, widthS: number): number => 1 / (1 + Math.exp(-timeS / widthS));
const within = (timeS: number, durationS: number): number =>
  Number(timeS >= 0 && timeS < durationS);
/** A negative plateau of half a minute, then a small overshoot. */
const slowWave = (timeS: number): number =>
  rise(timeS, 1.2) - 1.2 * rise(timeS - 30, 4) + 0.2 * rise(timeS - 70, 10);
const silence = (timeS: number, durationS: number): number =>
  rise(timeS - 2, 1.5) - rise(timeS - durationS, durationS / 12);

/** Each gives the share of its shift and of its fall, at a time after its onset. */
const KINDS = {
  depolarisation: (t, d) => [slowWave(t), silence(t, d)],
  'electrode pop': (t) => [t < 0 ? 0 : Math.exp(-t / 12), 0],
  'slow drift': (t) => [slowWave(t), 0],
  suppression: (t, d) => [0, silence(t, d)],
  'loose contact': (t, d) => [within(t, d), within(t, d)],
  saturation: (t, d) => [10 * (rise(t, 1.5) - rise(t - d, 1.5)), 0],
  movement: (t, d) => [within(t, d / 4) * Math.sin(0.5 * t), -within(t, d / 4)],
} satisfies Record<string, (timeS: number, durationS: number) => [number, number]>;

export const ARTEFACTS = Object.keys(KINDS).slice(1) as Episode['kind'][];

/** One channel, in microvolts. */
export class CortexGenerator {
  private readonly random: Random;
  private readonly filters: { decay: number; drive: number; value: number }[];
  private sampleCount = 0;

  constructor(
    private readonly episodes: readonly Episode[],
    private readonly rateHz: number,
    seed: number,
    lane: number,
  ) {
    this.random = new Random(seed, `cortex ${lane}`);
    this.filters = [WANDER, ...ACTIVITY].map(({ cornerHz, rmsUv }) => {
      const decay = Math.exp((-2 * Math.PI * cornerHz) / rateHz);
      return { decay, drive: rmsUv * Math.sqrt(1 - decay ** 2), value: 0 };
    });
  }

  fill(samples: Float64Array): void {
    const [wander, slow, fast] = this.filters;
    // Uniform with unit variance: the filters make it Gaussian.
    const noise = (): number => this.random.uniform(-Math.sqrt(3), Math.sqrt(3));
    const stride = Math.ceil(this.rateHz / 200);
    let [shiftUv, gain] = [0, 1];
    for (let at = 0; at < samples.length; at++) {
      if (at % stride === 0) [shiftUv, gain] = this.stateAt((this.sampleCount + at) / this.rateHz);
      const [own, shared] = [noise(), noise()];
      wander.value = wander.decay * wander.value + wander.drive * own;
      slow.value = slow.decay * slow.value + slow.drive * shared;
      fast.value = fast.decay * fast.value + fast.drive * shared;
      const total = shiftUv + wander.value + gain * (slow.value + fast.value);
      samples[at] = clamp(total + AMPLIFIER_NOISE_UV * own, -GENERATED_RAIL_UV, GENERATED_RAIL_UV);
    }
    this.sampleCount += samples.length;
  }

  private stateAt(timeS: number): [number, number] {
    let [shiftUv, fallDb] = [0, 0];
    for (const episode of this.episodes) {
      const sinceS = timeS - episode.onsetS;
      if (sinceS < -30 || sinceS > 200 + 2 * episode.durationS) continue;
      const [shift, fall] = KINDS[episode.kind](sinceS, episode.durationS);
      shiftUv += shift * episode.shiftUv;
      fallDb += fall * episode.fallDb;
    }
    return [shiftUv, 10 ** (-fallDb / 20)];
  }
}

export const EXAMPLE = { channelCount: 6, rateHz: 2000, durationS: 1200, pitchMm: 1 };

/** Two waves along a strip, one each way at 3 mm/min, and one artefact of each kind between them. */
export function exampleEpisodes(seed: number): Episode[] {
  const random = new Random(seed, 'episodes');
  const episode = (kind: Episode['kind'], lane: number, onsetS: number): Episode => ({
    kind,
    lane,
    onsetS,
    shiftUv: -random.uniform(4000, 8000),
    fallDb: random.uniform(12, 18),
    durationS: kind === 'depolarisation' ? random.uniform(110, 150) : 60,
  });
  const lanes = indices(EXAMPLE.channelCount);
  return [
    ...lanes.map((lane) => episode('depolarisation', lane, 180 + 20 * lane)),
    ...ARTEFACTS.map((kind, lane) => episode(kind, lane, 540 + 15 * lane)),
    ...lanes.map((lane) => episode('depolarisation', lane, 980 - 20 * lane)),
  ].sort((a, b) => a.onsetS - b.onsetS);
}
