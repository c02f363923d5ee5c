import { indices, modulo, sum } from '../math/arrays';
import { bitsToConfirm, isClean, ratioOf, type Count } from './counts';

export const SCAN_MODES = ['adaptive', 'full'] as const;
export type ScanMode = (typeof SCAN_MODES)[number];

/** The first look at every point: a hundredth of the dwell, but less than a round trip's time in all. */
const FIRST_LOOK = { share: 0.01, mostBits: 2e6 };
/** A ratio to ±20 %. */
const ENOUGH_ERRORS = 100;
/** Points that lie between clean ones get this share of the full dwell. */
const INTERIOR_SHARE = 1e-3;
const GROWTH = 16;

export interface Visit {
  row: number;
  column: number;
  bits: number;
}

/** The counts of a scan, by threshold and phase, and where its next bits are best spent. */
export class ScanGrid {
  /** `counts[row][column]`. The last column lies beside the first. A bathtub has one row. */
  readonly counts: (Count | undefined)[][];
  readonly fullBits: number;

  constructor(
    rows: number,
    readonly columns: number,
    readonly ber: number,
    readonly mode: ScanMode,
    /** For steadier ratios: every point goes on to this many errors, or to the full dwell. */
    private readonly steadyErrors?: number,
  ) {
    this.counts = indices(rows).map(() => indices(columns).map(() => undefined));
    this.fullBits = bitsToConfirm(ber);
  }

  get bitsTested(): number {
    return sum(this.counts.flat().map((count) => count?.bits ?? 0));
  }

  /** Empty once the scan is complete. */
  nextVisits(): Visit[] {
    const points = this.counts.flatMap((line, row) => line.map((_, column) => ({ row, column })));
    const unseen = points.filter(({ row, column }) => !this.counts[row][column]);
    const lookBits = Math.min(FIRST_LOOK.share * this.fullBits, FIRST_LOOK.mostBits);
    const firstBits = this.mode === 'full' ? this.fullBits : lookBits;
    if (unseen.length > 0) return unseen.map((point) => ({ ...point, bits: firstBits }));
    return points
      .map((point) => ({ ...point, bits: this.bitsWanted(point.row, point.column) }))
      .filter(({ bits }) => bits > 0);
  }

  /** A point needs fewer errors the more it has cost, since one is enough to miss the target. */
  isSettled({ status, bits, errors }: Count): boolean {
    const share = bits / this.fullBits;
    if (share >= 1 || this.mode === 'full') return share >= 1;
    const enough = share >= 0.25 ? 1 : share >= 0.02 ? 10 : ENOUGH_ERRORS;
    return status !== 'counted' || errors >= (this.steadyErrors ?? enough);
  }

  /** The column at which to cut the circle of phases open: the middle of the worst ones, once all are seen. */
  worstColumn(): number | undefined {
    const line = this.counts[(this.counts.length - 1) / 2];
    if (line.includes(undefined)) return undefined;
    const badness = line.map((count) => (count?.status === 'unlocked' ? 0.5 : ratioOf(count!)));
    const along = (axis: (angle: number) => number): number =>
      sum(badness.map((weight, column) => weight * axis((2 * Math.PI * column) / this.columns)));
    const turns = Math.atan2(along(Math.sin), along(Math.cos)) / (2 * Math.PI);
    return modulo(Math.round(turns * this.columns), this.columns);
  }

  private bitsWanted(row: number, column: number): number {
    const count = this.counts[row][column]!;
    if (this.isSettled(count)) return 0;
    const ceiling =
      count.errors > 0
        ? (1.3 * (this.steadyErrors ?? ENOUGH_ERRORS)) / ratioOf(count)
        : this.fullBits * (this.isAtContour(row, column) ? 1 : INTERIOR_SHARE);
    return Math.ceil(Math.min(GROWTH * count.bits, ceiling, this.fullBits) - count.bits);
  }

  private isAtContour(row: number, column: number): boolean {
    const { counts, columns } = this;
    const neighbours = [1, columns - 1].map((step) => counts[row][(column + step) % columns]);
    if (counts.length > 1) neighbours.push(counts[row - 1]?.[column], counts[row + 1]?.[column]);
    return !neighbours.every((count) => isClean(count, this.ber));
  }
}
