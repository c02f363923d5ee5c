// L(f) from a spectrum analyser's sweep of power against absolute frequency.
import { inputError } from '../../errors';
import { sum, extent } from '../../math/arrays';
import { median } from '../../math/median';
import { fromDb, levelAt, rangeOf, toDb, type Curve } from '../../pll/phaseNoise/integrate';
import { formatBand, formatOffset } from '../../pll/phaseNoise/typed';
import { formatQuantity } from '../../text/quantity';
import type { Dialect, TextLine } from '../table/cells';
import { quantityNamed, textNamed } from './notes';

/** Of a Gaussian filter, over its −3 dB width. */
const NOISE_BANDWIDTH_RATIO = Math.sqrt(Math.PI / (4 * Math.LN2));
/** So many resolution bandwidths away, a Gaussian filter passes −108 dB of the carrier. */
const NEAREST_OFFSET_RBWS = 3;
const LEAST_PROMINENCE_DB = 20;
/** The mean of noise in dB lies below its mean power by 10 log₁₀ e^γ. */
const LOG_AVERAGE_DB = toDb(Math.exp(0.5772156649));

/** `sweep` holds absolute frequencies and dBm. What was done goes into `warnings`. */
export function convertSweep(
  sweep: Curve,
  { notes, decimalMark }: { notes: readonly TextLine[] } & Pick<Dialect, 'decimalMark'>,
  givenRbwHz: number | undefined,
  warnings: string[],
): Curve & { carrierHz: number } {
  const rbwHz =
    givenRbwHz ?? quantityNamed(notes, 'RBW|res(?:olution)? ?(?:BW|bandwidth)', 'Hz', decimalMark);
  if (!rbwHz) {
    throw inputError(
      'no-resolution-bandwidth',
      'It is a swept spectrum in dBm, not phase noise, and names no resolution bandwidth to convert it with; give that (--rbw).',
    );
  }
  const { carrierHz, carrierDbm } = carrierOf(sweep);
  const isLogAveraged =
    /^log|video/i.test(textNamed(notes, 'average type') ?? '') &&
    /aver/i.test(textNamed(notes, 'trace (?:type|mode)') ?? '') &&
    (quantityNamed(notes, 'average count', '', decimalMark) ?? 0) > 1;
  const noiseBandwidthHz = NOISE_BANDWIDTH_RATIO * rbwHz;
  const correctionDb = (isLogAveraged ? LOG_AVERAGE_DB : 0) - carrierDbm - toDb(noiseBandwidthHz);

  const { fromHz, toHz } = rangeOf(sweep);
  const side = toHz - carrierHz >= carrierHz - fromHz ? 1 : -1;
  const offsetsHz = sweep.offsetsHz
    .map((frequencyHz) => side * (frequencyHz - carrierHz))
    .filter((offsetHz) => offsetHz >= NEAREST_OFFSET_RBWS * rbwHz)
    .sort((a, b) => a - b);
  if (offsetsHz.length < 2) {
    throw inputError(
      'foreign-file',
      `It is a swept spectrum that ends within ${NEAREST_OFFSET_RBWS} resolution bandwidths of its carrier; sweep a wider span, or with a narrower filter.`,
    );
  }
  const levelsDbcPerHz = offsetsHz.map((offsetHz) => {
    const sides = [side, -side]
      .map((sign) => carrierHz + sign * offsetHz)
      .filter(
        (frequencyHz, index) => index === 0 || (frequencyHz >= fromHz && frequencyHz <= toHz),
      );
    return toDb(sum(sides.map((hz) => fromDb(levelAt(sweep, hz)))) / sides.length) + correctionDb;
  });

  const curve = { offsetsHz, levelsDbcPerHz };
  const carrier = `${carrierDbm.toFixed(2)} dBm at ${formatQuantity(carrierHz, 'Hz', 7)}`;
  const bandwidth = `${formatOffset(noiseBandwidthHz)} (resolution bandwidth ${formatOffset(rbwHz)})`;
  const averaging = isLogAveraged
    ? `, plus ${LOG_AVERAGE_DB.toFixed(2)} dB for averaging in dB`
    : '';
  warnings.push(
    'This is a swept spectrum in dBm, not phase noise. ' +
      `It was converted with its carrier (${carrier}) and a noise bandwidth of ${bandwidth}${averaging}. ` +
      `It is valid from ${formatBand(rangeOf(curve))}, and includes amplitude noise and the analyser's own.`,
  );
  const isCoarse = (toHz - fromHz) / (sweep.offsetsHz.length - 1) > rbwHz;
  const detector = textNamed(notes, 'detector') ?? '';
  if (
    /hold/i.test(textNamed(notes, 'trace (?:type|mode)') ?? '') ||
    (isCoarse && /peak|normal/i.test(detector))
  ) {
    warnings.push(
      'The sweep kept extreme values, which misstates noise by several dB; take it again with an RMS detector and no hold.',
    );
  } else if (isCoarse) {
    warnings.push(
      "The sweep's points are further apart than its resolution bandwidth, so the carrier may read low and the noise high; take it again with more points.",
    );
  }
  return { ...curve, carrierHz };
}

/** The highest point, centred among its neighbours within 3 dB. */
function carrierOf({ offsetsHz: frequenciesHz, levelsDbcPerHz: levels }: Curve): {
  carrierHz: number;
  carrierDbm: number;
} {
  const [, carrierDbm] = extent(levels)!;
  let first = levels.indexOf(carrierDbm);
  let last = first;
  while (levels[first - 1] > carrierDbm - 3) first--;
  while (levels[last + 1] > carrierDbm - 3) last++;
  const isAtEnd = first === 0 || last === levels.length - 1;
  if (isAtEnd || carrierDbm - median(levels) < LEAST_PROMINENCE_DB) {
    throw inputError(
      'no-carrier',
      'It is a swept spectrum in dBm, not phase noise, and shows no carrier to convert it with; sweep across the carrier, or head the column dBc/Hz if that is what it holds.',
    );
  }
  return { carrierHz: (frequenciesHz[first] + frequenciesHz[last]) / 2, carrierDbm };
}
