// The rule that turns window scores into alarms. The paper gives none; docs/seizures.md has ours.
import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import type { Span } from '../../formats/recording';
import { indices, sum } from '../../math/arrays';

export interface AlarmTiming {
  /** Scores are averaged over this long. */
  smoothingS: number;
  /** After an alarm there is no other for this long. */
  refractoryS: number;
}

export interface AlarmRule extends AlarmTiming {
  threshold: number;
}

export const THRESHOLDS = indices(99).map((step) => (step + 1) / 100);

/** The mean of the latest scores. NaN until there are enough since the last break. */
export class ScoreSmoother {
  private readonly latest: Float32Array;
  private count = 0;
  private total = 0;

  constructor(smoothingS: number, windowS: number) {
    this.latest = new Float32Array(Math.max(1, Math.round(smoothingS / windowS)));
  }

  add(score: number, afterBreak: boolean): number {
    const { latest } = this;
    if (afterBreak) [this.count, this.total] = [0, 0];
    const at = this.count++ % latest.length;
    if (this.count > latest.length) this.total -= latest[at];
    latest[at] = score;
    this.total += latest[at];
    return this.count >= latest.length ? Math.fround(this.total / latest.length) : NaN;
  }
}

export class AlarmGate {
  private quietUntilS = -Infinity;

  constructor(private readonly rule: AlarmRule) {}

  /** `endS` is when the window ended, and so the time of its alarm. */
  raises(smoothed: number, endS: number): boolean {
    if (!(smoothed >= this.rule.threshold) || endS < this.quietUntilS) return false;
    this.quietUntilS = endS + this.rule.refractoryS;
    return true;
  }
}

/** A recording's windows, in order. */
export interface ScoreTrack {
  scores: Float32Array;
  smoothed: Float32Array;
  endsS: Float64Array;
}

export function alarmsOf({ smoothed, endsS }: ScoreTrack, rule: AlarmRule): number[] {
  const gate = new AlarmGate(rule);
  const alarmsS: number[] = [];
  for (let at = 0; at < smoothed.length; at++)
    if (gate.raises(smoothed[at], endsS[at])) alarmsS.push(endsS[at]);
  return alarmsS;
}

export interface Verdict {
  /** By seizure: from its onset to its first alarm. Null where it had none. */
  latenciesS: (number | null)[];
  falseAlarmsS: number[];
}

/** An alarm belongs to a seizure for as long as its mean holds some of that seizure. */
export function judgeAlarms(
  alarmsS: readonly number[],
  seizures: readonly Span[],
  { smoothingS }: AlarmTiming,
): Verdict {
  const belongs = (timeS: number, { startS, endS }: Span): boolean =>
    timeS > startS && timeS <= endS + smoothingS;
  return {
    latenciesS: seizures.map((seizure) => {
      const first = alarmsS.find((timeS) => belongs(timeS, seizure));
      return first === undefined ? null : first - seizure.startS;
    }),
    falseAlarmsS: alarmsS.filter((timeS) => !seizures.some((seizure) => belongs(timeS, seizure))),
  };
}

/** Seizures found and false alarms, at each of `THRESHOLDS`. */
export class ThresholdTally {
  readonly found = THRESHOLDS.map(() => 0);
  readonly falseAlarms = THRESHOLDS.map(() => 0);

  add(track: ScoreTrack, seizures: readonly Span[], timing: AlarmTiming): void {
    const highest = track.smoothed.reduce((most, score) => (score > most ? score : most), 0);
    THRESHOLDS.forEach((threshold, step) => {
      if (threshold > highest) return;
      const { latenciesS, falseAlarmsS } = judgeAlarms(
        alarmsOf(track, { ...timing, threshold }),
        seizures,
        timing,
      );
      this.found[step] += latenciesS.filter((latencyS) => latencyS !== null).length;
      this.falseAlarms[step] += falseAlarmsS.length;
    });
  }

  /** The middle one of those with the most seizures found, less the false alarms. */
  bestThreshold(): number {
    const merits = this.found.map((found, step) => found - this.falseAlarms[step]);
    const best = THRESHOLDS.filter((_, step) => merits[step] === Math.max(...merits));
    return best[best.length >> 1];
  }
}

/** The exact 95 % interval of a Poisson rate (Garwood, "Fiducial limits for the Poisson distribution"). */
export function rateInterval(count: number, hours: number): [number, number] {
  return [count > 0 ? gammaincinv(0.025, count) / hours : 0, gammaincinv(0.975, count + 1) / hours];
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}
