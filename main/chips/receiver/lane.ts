import { clamp } from '@shared/math/arrays';
import type { Field, FieldValues } from '@shared/registers/map';
import type { Chip, Step } from '../chip';
import type { LaneRole, ReceiverDriver } from './driver';

/** One lane of a connected receiver, for the length of one procedure. */
export class Lane {
  /** All the waits so far, which a real board would have spent. */
  dwellS = 0;
  roundTrips = 0;
  /** What this object last wrote. */
  readonly written: FieldValues = {};

  constructor(
    readonly driver: ReceiverDriver,
    readonly index: number,
    readonly chip: Chip,
    private readonly origin: string,
    private readonly signal: AbortSignal,
  ) {}

  field(role: LaneRole): Field {
    return this.driver.field(this.index, role);
  }

  has(role: LaneRole): boolean {
    return this.driver.findField(this.index, role) !== undefined;
  }

  values(codes: Partial<Record<LaneRole, number>>): FieldValues {
    return this.driver.values(this.index, codes);
  }

  /** Writes and verifies. */
  async set(values: FieldValues): Promise<void> {
    await this.run([{ write: values }, { read: Object.keys(values) }]);
  }

  /** Like `set`, for fields of this lane alone: those that hold their value already are left out. */
  change(values: FieldValues): Promise<void> {
    const changed = Object.entries(values).filter(([name, code]) => this.written[name] !== code);
    return this.set(Object.fromEntries(changed));
  }

  async run(steps: Step[]): Promise<FieldValues[]> {
    this.signal.throwIfAborted();
    const { statistics } = this.chip.bridge;
    const before = statistics.roundTrips;
    const results = await this.chip.sequence(steps, this.origin);
    this.roundTrips += statistics.roundTrips - before;
    for (const step of steps) {
      if ('waitUs' in step) this.dwellS += step.waitUs / 1e6;
      if ('write' in step) Object.assign(this.written, step.write);
    }
    return results;
  }

  /** Whole microseconds that hold at least this many bits. */
  waitFor(bits: number): { waitUs: number } {
    return { waitUs: Math.ceil((1e6 * bits) / this.driver.bitRateHz) };
  }
}

export function nearestCode({ minimum, maximum }: Field, wanted: number): number {
  // Adding zero turns −0 into 0.
  return clamp(Math.round(wanted), minimum, maximum) + 0;
}
