// Bands and limits as people type and read them.
import { inputError } from '../../errors';
import { quote } from '../../text/phrases';
import { formatQuantity, parseQuantity } from '../../text/quantity';
import type { Band, Curve } from './integrate';

export const MOST_BANDS = 8;
/** That of Uran's Table 5.1. */
export const USUAL_BOARD_BAND: Band = { fromHz: 10e3, toHz: 100e6 };
/** The corners of a vertical step are this far apart, so that offsets always rise. */
export const STEP_RATIO = 1 + 1e-9;

/** An end that is absent is the trace's own. */
export type OpenBand = Partial<Band>;

export function formatOffset(offsetHz: number): string {
  return formatQuantity(offsetHz, 'Hz');
}

export function formatBand({ fromHz, toHz }: Band): string {
  return `${formatOffset(fromHz)} to ${formatOffset(toHz)}`;
}

/** `12k-20M`, `12 kHz to 20 MHz`, `12k:20M` or `12k..20M`. */
export function parseBand(typed: string): Band {
  const ends = typed.split(/\.\.|[:–—]|\bto\b|(?<!\de)-/i);
  if (ends.length !== 2 || ends.some((end) => !end.trim())) {
    throw inputError('bad-band', `${quote(typed)} is no band; write it like 12k-20M.`);
  }
  const [fromHz, toHz] = ends.map((end) => parseQuantity(end, 'Hz'));
  return checked({ fromHz, toHz });
}

function checked(band: Band): Band {
  if (band.fromHz > 0 && band.fromHz < band.toHz) return band;
  throw inputError(
    'bad-band',
    `The band ${formatBand(band)} is empty or starts at zero; give a lower offset above zero, then a higher one.`,
  );
}

/** `--from` and `--to` make the first band, unless only further ones are given. */
export function bandsOf(
  first: OpenBand,
  further: readonly string[] = [],
  usual?: Band,
): OpenBand[] {
  const hasFirst = first.fromHz !== undefined || first.toHz !== undefined || further.length === 0;
  const bands = [
    ...(hasFirst
      ? [{ fromHz: first.fromHz ?? usual?.fromHz, toHz: first.toHz ?? usual?.toHz }]
      : []),
    ...further.map(parseBand),
  ];
  if (bands.length > MOST_BANDS) {
    throw inputError('too-large', `There are ${bands.length} bands; give at most ${MOST_BANDS}.`);
  }
  for (const { fromHz, toHz } of bands) {
    if (fromHz !== undefined && toHz !== undefined) checked({ fromHz, toHz });
  }
  return bands;
}

/** `10k:-90, 1M:-110` */
export function parseLimit(typed: string): Curve {
  const corners = typed
    .split(/[;\n]|,(?=[^,;:=]*[:=])/)
    .filter((corner) => corner.trim())
    .map((corner) => corner.split(/[:=]/));
  if (corners.length < 2 || corners.some((corner) => corner.length !== 2)) {
    throw inputError(
      'bad-mask',
      `${quote(typed)} is no limit; give two or more corners, like 10k:-90,1M:-110.`,
    );
  }
  const mask: Curve = { offsetsHz: [], levelsDbcPerHz: [] };
  const points = corners.map(([offset, level]) => [
    parseQuantity(offset, 'Hz'),
    parseQuantity(level, 'dBc/Hz'),
  ]);
  for (const [offsetHz, level] of points.sort(([a], [b]) => a - b)) {
    if (offsetHz <= 0 || level > 0) {
      throw inputError(
        'bad-mask',
        `The limit has ${level} dBc/Hz at ${formatOffset(offsetHz)}; give positive offsets and negative levels, like 10k:-90.`,
      );
    }
    mask.offsetsHz.push(Math.max(offsetHz, STEP_RATIO * (mask.offsetsHz.at(-1) ?? 0)));
    mask.levelsDbcPerHz.push(level);
  }
  return mask;
}
