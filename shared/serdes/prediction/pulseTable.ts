import { inputError } from '../../errors';
import { formatNumber, formatQuantity } from '../../text/quantity';
import { isUpsideDown, pulseAt } from '../cursors';
import { SAMPLES_PER_UI } from '../pulseGrid';
import type { Pulses } from '../statisticalEye';

const MOST_UI = 2048;
const MOST_AGGRESSORS = 32;
const MOST_OWN_SAMPLES_PER_UI = 128;
/** Times that were printed with three or four digits are this far from a whole number in a UI. */
const ROUNDING_OF_TIMES = 3e-3;

/** From the victim's and each aggressor's samples. A whole number of them to a UI is kept exactly. */
export function pulsesFromSamples(
  columns: readonly ArrayLike<number>[],
  intervalS: number,
  rateHz: number,
): Pulses {
  const given = 1 / (rateHz * intervalS);
  const isWhole = Math.abs(given / Math.round(given) - 1) < ROUNDING_OF_TIMES;
  const own = isWhole ? Math.round(given) : given;
  const spanUi = columns[0].length / own;
  const rate = formatQuantity(rateHz, 'b/s');
  if (own < 1 || spanUi < 1 || spanUi > MOST_UI) {
    throw inputError(
      'bad-pulse',
      `at ${rate} it has ${formatNumber(own, 3)} samples to a UI and lasts ${formatNumber(spanUi, 3)} UI, where ` +
        `a pulse needs at least 1 and lasts 1 to ${MOST_UI}; check the rate, and that time is in seconds.`,
    );
  }
  if (columns.length > MOST_AGGRESSORS + 1) {
    throw inputError('too-large', `it has over ${MOST_AGGRESSORS} aggressors; keep the strongest.`);
  }
  if (isUpsideDown(columns[0])) {
    throw inputError(
      'bad-pulse',
      "its first response has no positive peak; put the victim's response to a symbol of +1 there.",
    );
  }

  const isKept = isWhole && own <= MOST_OWN_SAMPLES_PER_UI;
  const stride = isKept ? Math.ceil(SAMPLES_PER_UI / own) : 1;
  const samplesPerUi = isKept ? own * stride : SAMPLES_PER_UI;
  const [victim, ...aggressors] = columns.map((column) => {
    const samples = Float64Array.from(column);
    // One UI of silence comes first, so that the first sample has an edge to rise on.
    return Float64Array.from({ length: Math.ceil((spanUi + 1) * samplesPerUi) }, (_, index) =>
      pulseAt(samples, ((index - samplesPerUi) * own) / samplesPerUi),
    );
  });
  return { victim, aggressors, samplesPerUi, stride };
}
