// The opening of an eye scan that another tool made, from its points.
import type { Qualifier } from '../../contract/run';
import type { EyeScan } from '../../formats/ibert';
import { qOfTail } from '../../math/gaussian';
import { formatNumber } from '../../text/quantity';
import {
  berOnWall,
  fitWall,
  phaseOnWall,
  splitJitter,
  type JitterSplit,
  type Wall,
} from '../dualDirac';

/** For a scan that reached no floor and does not say what it aimed for. */
const FALLBACK_BER = 1e-6;
/** A wall that expects this many errors where the scan saw none is not the scan's wall. */
const CONTRADICTING_ERRORS = 10;
/** A bathtub that stays above this has no tails to fit. */
const SHALLOWEST_BOTTOM_BER = 1e-4;

export type Reading = { value: number; qualifier?: Qualifier } | { value: null; reason: string };

export interface ScanAnalysis {
  /** The BER at which the opening is read. */
  ber: number;
  widthUi: Reading;
  heightCodes: Reading;
  /** In horizontal codes times vertical codes, as Vivado gives it. */
  areaCodes: Reading;
  /** The row nearest to the threshold. */
  bathtub: number[];
  walls: { left: Wall; right: Wall } | undefined;
  jitter: JitterSplit | undefined;
  warnings: string[];
}

/** The longest run of open points along a line of the scan. */
interface Opening {
  first: number;
  last: number;
  /** In steps. */
  length: number;
  /** At how many ends it meets a closed point rather than the end of the scan. */
  edges: number;
}

export function analyseScan(scan: EyeScan, askedBer?: number): ScanAnalysis {
  const { phasesUi, rowCodes, bers, floorBer } = scan;
  const ownBer = floorBer ?? scan.dwellBer ?? FALLBACK_BER;
  const ber = askedBer ?? ownBer;
  // The floor is shown rounded, so a BER within that rounding means the floor.
  const isBelowFloor = floorBer !== undefined && ber < 0.99 * floorBer;
  const level = Math.max(ber, floorBer ?? 0);
  const stepUi = phasesUi[1] - phasesUi[0];
  const bathtub = bers[nearestZero(rowCodes)];
  const across = openingOf(bathtub, level, floorBer);
  const walls = wallsOf(scan, bathtub);

  const readingOf = (opening: Opening | undefined, value: number): Reading => {
    if (!opening) return { value: 0 };
    if (!isBelowFloor) return { value, qualifier: opening.edges < 2 ? 'atLeast' : undefined };
    return opening.edges < 2
      ? {
          value: null,
          reason: 'the BER is below the floor, and the opening passes the end of the scan',
        }
      : { value, qualifier: 'atMost' };
  };
  let widthUi = readingOf(across, (across?.length ?? 0) * stepUi);
  if (isBelowFloor && walls && widthUi.value) {
    const fittedUi = phaseOnWall(walls.right, ber) - phaseOnWall(walls.left, ber);
    widthUi = { value: Math.max(0, Math.min(widthUi.value, fittedUi)), qualifier: 'extrapolated' };
  }

  const onlyOneRow: Reading = { value: null, reason: 'the scan is a bathtub, with one row' };
  let [heightCodes, areaCodes]: Reading[] = [onlyOneRow, onlyOneRow];
  if (rowCodes.length > 1) {
    const stepCodes = rowCodes[1] - rowCodes[0];
    const centre = nearestZero(phasesUi);
    const column =
      !across || (across.first <= centre && centre <= across.last)
        ? centre
        : (across.first + across.last) >> 1;
    const upright =
      across &&
      openingOf(
        bers.map((row) => row[column]),
        level,
        floorBer,
      );
    heightCodes = readingOf(upright, (upright?.length ?? 0) * stepCodes);
    const isOpen = (value: number): boolean => value <= level;
    const isCut = [
      bers[0],
      bers[bers.length - 1],
      bers.flatMap((row) => [row[0], row[row.length - 1]]),
    ]
      .flat()
      .some(isOpen);
    const area =
      bers.flat().filter(isOpen).length * stepCodes * Math.round(stepUi * scan.codesPerUi);
    areaCodes = readingOf(across && { ...across, edges: isCut ? 1 : 2 }, area);
  }

  const warnings = [...scan.warnings];
  if (across?.edges === 0) {
    widthUi = heightCodes = areaCodes = { value: null, reason: 'the scan has no edges' };
    warnings.push(
      'The scan has no edges: every phase is open, even where the data should change; check that the link was up and carrying data, and scan a whole UI.',
    );
  } else if (across?.edges === 1) {
    warnings.push(
      'The opening reaches the end of the scan on one side, so its width is only a lower bound.',
    );
  }
  if (isBelowFloor) {
    warnings.push(
      `The scan tested only down to ${formatNumber(floorBer, 3)}, so nothing at ${formatNumber(ber)} was measured.`,
    );
  }
  const jitter = walls && splitJitter(walls.left, walls.right, ber);
  return { ber, widthUi, heightCodes, areaCodes, bathtub, walls, jitter, warnings };
}

function nearestZero(values: number[]): number {
  return values.reduce(
    (best, value, index) => (Math.abs(value) < Math.abs(values[best]) ? index : best),
    0,
  );
}

function openingOf(bers: number[], level: number, floorBer = 0): Opening | undefined {
  let [first, last] = [0, -1];
  for (let from = 0, to = 0; from < bers.length; from = ++to) {
    while (bers[to] <= level) to++;
    if (to - from > last - first + 1) [first, last] = [from, to - 1];
  }
  if (last < first) return undefined;
  const beyond = (inner: number, outer: number | undefined): number => {
    if (outer === undefined) return 0;
    // A wall is about straight on the Q scale.
    const [innerQ, levelQ, outerQ] = [inner, level, outer].map((ber) =>
      qOfTail(Math.min(ber, 0.5)),
    );
    const steps = (innerQ - levelQ) / (innerQ - outerQ);
    // A point without errors may lie far below the floor, so the edge is put midway at least.
    return inner <= floorBer ? Math.max(0.5, steps) : steps;
  };
  return {
    first,
    last,
    length:
      last - first + beyond(bers[first], bers[first - 1]) + beyond(bers[last], bers[last + 1]),
    edges: Number(first > 0) + Number(last < bers.length - 1),
  };
}

function wallsOf({ phasesUi, floorBer }: EyeScan, bathtub: number[]): ScanAnalysis['walls'] {
  const bottom = openingOf(
    bathtub,
    bathtub.reduce((low, ber) => Math.min(low, ber)),
    floorBer,
  );
  if (!bottom || bathtub[bottom.first] > SHALLOWEST_BOTTOM_BER) return undefined;
  const points = bathtub.map((ber, column) => ({
    phaseUi: phasesUi[column],
    ber,
    errors: floorBer && ber / floorBer,
  }));
  const fit = (
    side: 'left' | 'right',
    from: number,
    to: number,
    inner: number,
  ): Wall | undefined => {
    const wall = fitWall(
      points.slice(from, to).filter(({ ber }) => ber > (floorBer ?? 0)),
      side,
    );
    return wall && berOnWall(wall, phasesUi[inner]) < CONTRADICTING_ERRORS * bathtub[inner]
      ? wall
      : undefined;
  };
  const left = fit('left', 0, bottom.first, bottom.first);
  const right = fit('right', bottom.last + 1, points.length, bottom.last);
  return left && right && { left, right };
}
