// Uran et al., "A 16-Channel Neural Recording System-on-Chip with CHT…", IV-C, give the signature:
// low-sequency energy rises while high-sequency energy falls. The rule and its constants are ours.
import { median } from '../../math/median';
import type { Bands } from './bands';

export interface Rule {
  riseDb: number;
  fallDb: number;
  /** The fall has to last this long. */
  shortestS: number;
}

const TIMES_S = {
  /** The slow potential is measured from its median over `reference`, which ends `guard` ago. */
  reference: 30,
  guard: 15,
  /** Both energies are measured from their medians over this much time outside events. */
  baseline: 300,
  shortestBaseline: 45,
  baselineRefresh: 5,
  smoothing: 9,
  shortestRise: 3,
  /** The shift peaks, and the fall starts, within this long. */
  latestFall: 45,
  /** How long a clipped or lost stretch may hide the start of the fall. */
  longestHidden: 180,
  /** A fall that lasts longer becomes the new baseline. */
  longestFall: 1800,
};
/** Of rounding to whole codes. */
const ROUNDING_VARIANCE = 1 / 12;
/** A shift of under a code is no shift, however still the baseline. */
const LEAST_LOW_ENERGY = 0.01;

export type Verdict = 'depolarisation' | 'noFall' | 'step' | 'hidden' | 'simultaneous';

/** A rise of low-sequency energy on one channel, and what followed. */
export interface Shift {
  verdict: Verdict;
  /** When the slow potential was half way to its peak. */
  onsetS: number;
  /** In codes, with its sign. */
  size: number;
  riseDb: number;
  fall?: {
    depthDb: number;
    startS: number;
    endS: number;
    /** It was not seen to end. */ isOpen: boolean;
  };
}

export interface Detection {
  shifts: Shift[];
  /** Over their baselines. NaN where a bin could not be judged. */
  lowDb: Float32Array;
  highDb: Float32Array;
  judgedBins: number;
  /** Bins whose baseline is so near the rounding noise that a fall could not show. */
  coarseBins: number;
}

function medianBetween(values: Float32Array, start: number, end: number): number {
  return median(values.subarray(Math.max(0, start), Math.max(0, end)));
}

const decibels = (ratio: number): number => 10 * Math.log10(ratio);

export function detectShifts(bands: Bands, binS: number, rule: Rule): Detection {
  return new Detector(bands, binS, rule).run();
}

class Detector {
  private readonly bins: typeof TIMES_S;
  private readonly low: Float32Array;
  private readonly high: Float32Array;

  constructor(
    private readonly bands: Bands,
    private readonly binS: number,
    private readonly rule: Rule,
  ) {
    const inBins = Object.entries(TIMES_S).map(([name, timeS]) => [name, Math.ceil(timeS / binS)]);
    this.bins = Object.fromEntries(inBins) as typeof TIMES_S;
    const { level, activity } = bands;
    const reach = this.bins.smoothing >> 1;
    this.low = level.map((value, bin) => (value - this.referenceAt(bin)) ** 2);
    this.high = activity.map((value, bin) =>
      Number.isNaN(value) ? NaN : medianBetween(activity, bin - reach, bin + reach + 1),
    );
  }

  run(): Detection {
    const { bins, low, high, rule } = this;
    const [lowDb, highDb] = [low, high].map(({ length }) => new Float32Array(length).fill(NaN));
    const found: Detection = { shifts: [], lowDb, highDb, judgedBins: 0, coarseBins: 0 };
    const [lows, highs] = [0, 1].map(() => new Float32Array(bins.baseline).fill(NaN));
    let [quietBins, lowBase, highBase] = [0, NaN, NaN];
    let event = { start: 0, end: 0 };
    for (let bin = 0, nextSearch = 0; bin < low.length; bin++) {
      const settled = bin - bins.guard;
      const isInEvent = settled >= event.start && settled < event.end;
      if (bin >= event.end && !isInEvent && low[settled] >= 0 && high[settled] > 0) {
        lows[quietBins % bins.baseline] = low[settled];
        highs[quietBins++ % bins.baseline] = high[settled];
        if (quietBins >= bins.shortestBaseline && quietBins % bins.baselineRefresh === 0) {
          [lowBase, highBase] = [Math.max(median(lows), LEAST_LOW_ENERGY), median(highs)];
        }
      }
      lowDb[bin] = decibels(Math.max(low[bin] / lowBase, 0.1));
      highDb[bin] = decibels(high[bin] / highBase);
      if (highBase < 2 * ROUNDING_VARIANCE * 10 ** (rule.fallDb / 10)) {
        found.coarseBins++;
        continue;
      }
      if (!Number.isNaN(lowDb[bin] + highDb[bin])) found.judgedBins++;
      if (bin < nextSearch || !this.risesAt(bin, lowBase)) continue;
      const shift = this.judge(bin, lowBase, highBase);
      found.shifts.push(shift);
      // By then the reference has caught up with a shift that stays.
      nextSearch = bin + bins.guard + bins.reference;
      if (shift.fall) {
        event = { start: bin - bins.guard, end: Math.round(shift.fall.endS / this.binS) };
        nextSearch = Math.max(nextSearch, event.end);
      }
    }
    return found;
  }

  private referenceAt(bin: number): number {
    const end = bin - this.bins.guard;
    return medianBetween(this.bands.level, end - this.bins.reference, end);
  }

  private risesAt(bin: number, lowBase: number): boolean {
    const threshold = lowBase * 10 ** (this.rule.riseDb / 10);
    for (let at = bin; at < bin + this.bins.shortestRise; at++) {
      if (!(this.low[at] >= threshold)) return false;
    }
    return true;
  }

  private judge(start: number, lowBase: number, highBase: number): Shift {
    const { bins, binS } = this;
    const { level, jump } = this.bands;
    const reference = this.referenceAt(start);
    const first = Math.max(0, start - bins.guard);
    const change = level.slice(first, start + bins.latestFall).map((value) => value - reference);
    const size = change.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);
    const half = change.findIndex((value) => value / size >= 0.5);
    const past = (change[half] - size / 2) / (change[half] - change[half - 1]) || 0;
    const onsetS = (first + half + 0.5 - past) * binS;

    const { fall, isHidden } = this.findFall(start, highBase);
    // Tissue takes seconds to depolarise; an electrode or amplifier jumps within a window or two.
    const largestJump = jump
      .subarray(first, first + half + bins.shortestRise)
      .reduce((a, b) => (b > a ? b : a), 0);
    const usualJump = medianBetween(jump, first - bins.reference, first) || 0;
    const isStep = largestJump > Math.max(Math.abs(size) / 3, 3 * usualJump);
    const verdict = isStep ? 'step' : fall ? 'depolarisation' : isHidden ? 'hidden' : 'noFall';
    return { verdict, onsetS, size, riseDb: decibels(size ** 2 / lowBase), fall };
  }

  /** Bins with no value neither count towards a fall nor end it. */
  private findFall(start: number, highBase: number): { fall?: Shift['fall']; isHidden?: boolean } {
    const { bins, binS, high, rule } = this;
    const shortest = Math.ceil(rule.shortestS / binS);
    const depthAt = (bin: number): number => decibels(highBase / high[bin]);
    let waited = 0;
    for (let bin = Math.max(0, start - bins.guard); waited < bins.guard + bins.latestFall; bin++) {
      if (bin >= Math.min(high.length, start + bins.longestHidden)) return { isHidden: true };
      if (Number.isNaN(high[bin])) continue;
      waited++;
      if (depthAt(bin) < rule.fallDb) continue;
      // It ends when half of the threshold, in decibels, is regained.
      const limit = Math.min(high.length, bin + bins.longestFall);
      const depths: number[] = [];
      let [end, lastSeen] = [bin, bin];
      for (; end < limit && !(depthAt(end) < rule.fallDb / 2); end++) {
        if (Number.isNaN(high[end])) continue;
        depths.push(depthAt(end));
        lastSeen = end;
      }
      const depthDb = median(depths.slice(0, shortest));
      if (depths.length >= shortest && depthDb >= rule.fallDb) {
        const isOpen = end === limit || lastSeen + bins.smoothing < end;
        return { fall: { depthDb, startS: bin * binS, endS: (lastSeen + 1) * binS, isOpen } };
      }
      if (end === high.length) return { isHidden: true };
    }
    return {};
  }
}
