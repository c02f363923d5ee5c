// Follows a column of times: the rate that it gives, and where rows are missing.
import { inputError, type ChipbenchError } from '../../../errors';
import { sum } from '../../../math/arrays';
import { lowerMedian } from '../../../math/median';
import { parseCell, type Dialect } from '../../table/cells';
import { shortestWithin } from '../../waveform/waveform';
import { MOST_GAPS } from '../missing';
import type { Skip } from '../timeline';

/** A step this many times the usual one, or more, is a gap. Rounded times stay below it. */
const GAP_RATIO = 1.75;
/** Any more odd steps than this share, and the rate itself is in doubt. */
const MOST_ODD_SHARE = 0.1;
const MOST_DRIFT = 0.02;

/** `2024-03-01 12:00:00.004`, or the time of day alone. */
export const CLOCK_TIME =
  /(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d?):(\d\d):(\d\d(?:\.\d+)?)(?:Z|[+-]\d\d:\d\d)?/;
const CLOCK_CELL = new RegExp(`^${CLOCK_TIME.source}$`);

export function isClockTime(cell: string): boolean {
  return CLOCK_CELL.test(cell);
}

/** A clock's time is in seconds. NaN where the cell is no time. */
export function parseTime(cell: string, decimalMark: Dialect['decimalMark']): number {
  if (!cell.includes(':')) return parseCell(cell, decimalMark);
  const [, date = '1970-01-01', hours, minutes, seconds] = CLOCK_CELL.exec(cell) ?? [];
  return Date.parse(date) / 1000 + 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

/** The mean step, leaving out gaps. Undefined where the times are not even. */
export function usualStep(times: readonly number[]): number | undefined {
  const steps = times.slice(1).map((time, row) => time - times[row]);
  const median = lowerMedian(steps);
  const usual = steps.filter((step) => step > median / GAP_RATIO && step < median * GAP_RATIO);
  const odd = steps.length - usual.length;
  const isEven = usual.length > odd && odd <= Math.max(1, MOST_ODD_SHARE * steps.length);
  return isEven ? sum(usual) / usual.length : undefined;
}

export function unevenTimes(cause: string): ChipbenchError {
  return inputError(
    'uneven-time',
    `${cause}; correct the times, or state --sample-rate to have the rows taken as evenly spaced.`,
  );
}

export class Clock {
  readonly skips: Skip[] = [];
  /** What is wrong with the times. Nothing after it is followed. */
  fault: string | undefined;
  /** Where the latest row lies on the time axis. */
  place = -1;
  private rows = 0;
  private last = 0;
  private usualSteps = 0;
  private usualTime = 0;
  private roughness = 0;

  constructor(private readonly firstStep: number) {}

  add(time: number, line: number): void {
    const step = time - this.last;
    this.last = time;
    this.place++;
    if (this.rows++ === 0 || this.fault) return;
    if (!(step > this.firstStep / GAP_RATIO)) {
      this.fault = `Line ${line} is ${step > 0 ? 'too soon after' : 'no later in time than'} the row before`;
    } else if (step < this.firstStep * GAP_RATIO) {
      this.usualSteps++;
      this.usualTime += step;
      this.roughness = Math.max(this.roughness, Math.abs(step - this.firstStep));
    } else {
      const known = this.usualSteps > 1000 ? this.usualTime / this.usualSteps : this.firstStep;
      const sampleCount = Math.round(step / known) - 1;
      this.place += sampleCount;
      this.skips.push({ before: this.rows - 1, sampleCount });
      const limit = Math.min(MOST_GAPS, Math.max(10, MOST_ODD_SHARE * this.rows));
      if (this.skips.length > limit || this.place > 2 ** 40) {
        this.fault = `The times jump too far or too often, as at line ${line}`;
      }
    }
  }

  /** Rows for each `unitsPerSecond` of time, with no more digits than the times vouch for. */
  finish(unitsPerSecond: number): number {
    const step = this.usualTime / this.usualSteps;
    if (!(Math.abs(step / this.firstStep - 1) <= MOST_DRIFT)) {
      this.fault ??= 'The time step changes along the file';
    }
    // Each end of each stretch may be out by the rounding of its time.
    const doubt = (2 * this.roughness * (this.skips.length + 1)) / this.usualTime;
    const rateHz = unitsPerSecond / step;
    return shortestWithin(rateHz, rateHz * Math.max(1e-12, doubt));
  }
}
