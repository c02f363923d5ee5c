// A receiver simulated one bit at a time, with real PRBS patterns. It shares nothing with the
// virtual board but the pulse responses.
import { Random } from '@shared/math/random';

const SAMPLES = 32;
/** Primes, so that the lanes of random data never line up the same way twice. */
const RANDOM_PERIODS = [20011, 2003, 2011, 2017, 2027, 2029, 2039, 2053];

/** One period of x^order + x^tap + 1, as ±1. */
export function prbs(order, tap) {
  let state = 2 ** order - 1;
  return Array.from({ length: 2 ** order - 1 }, () => {
    const bit = ((state >> (order - 1)) ^ (state >> (tap - 1))) & 1;
    state = ((state << 1) | bit) & (2 ** order - 1);
    return 2 * bit - 1;
  });
}

/** One period of what a repeating pattern gives at the slicer. */
function waveformOf(pattern, pulse) {
  const wave = new Float64Array(pattern.length * SAMPLES);
  pattern.forEach((symbol, index) => {
    for (let at = 0; at < pulse.length; at++) {
      wave[(index * SAMPLES + at) % wave.length] += symbol * pulse[at];
    }
  });
  return wave;
}

/**
 * `sources` are the victim's and the aggressors' pulses and taps. With `propagates`, the DFE is fed
 * the latch's own decisions, as in silicon. With `isRandom`, random data replaces the patterns.
 */
export function simulate({
  sources,
  position,
  jitterUi,
  noiseV,
  thresholdV,
  levelV = 0,
  bits,
  propagates,
  isRandom,
}) {
  const random = new Random(7, 'bit by bit');
  const lanes = sources
    .filter(({ pulse }) => pulse.length > 0)
    .map(({ pulse, tapsV }, index) => {
      const period = isRandom
        ? Array.from({ length: RANDOM_PERIODS[index] }, () => Math.sign(random.normal()))
        : index === 0
          ? prbs(11, 9)
          : prbs(7, 6);
      const start = Math.floor(random.uniform(0, period.length));
      const pattern = period.map((_, at) => period[(at + start) % period.length]);
      return { pattern, tapsV, wave: waveformOf(pattern, pulse) };
    });
  const symbolOf = ({ pattern }, bit) => pattern[bit % pattern.length];
  const decisions = new Int8Array(16);
  const agreements = lanes.map(() => new Array(9).fill(0));
  let [errors, ones] = [0, 0];
  for (let bit = 16; bit < bits + 16; bit++) {
    const instant = bit * SAMPLES + position + jitterUi * SAMPLES * random.normal();
    const [whole, part] = [Math.floor(instant), instant % 1];
    let sampleV = noiseV * random.normal();
    for (let index = 0; index < lanes.length; index++) {
      const { wave, tapsV } = lanes[index];
      sampleV += (1 - part) * wave[whole % wave.length] + part * wave[(whole + 1) % wave.length];
      for (let tap = 1; tap <= tapsV.length; tap++) {
        const fed =
          index === 0 && propagates
            ? decisions[(bit - tap) & 15]
            : symbolOf(lanes[index], bit - tap);
        sampleV -= tapsV[tap - 1] * fed;
      }
    }
    const decision = (decisions[bit & 15] = sampleV > thresholdV ? 1 : -1);
    if (decision !== symbolOf(lanes[0], bit)) errors++;
    if (levelV === 0 || decision < 0) continue;
    ones++;
    lanes.forEach((lane, index) =>
      agreements[index].forEach((_, delay) => {
        agreements[index][delay] += Math.sign(sampleV - levelV) * symbolOf(lane, bit - delay);
      }),
    );
  }
  return {
    ber: errors / bits,
    errors,
    correlations: agreements.map((row) => row.map((sum) => sum / ones)),
  };
}

/** What `simulate` needs of a virtual lane as its registers are now. */
export function conditionsOf(device, lane) {
  const path = device.pathOf(lane);
  const slicer = path.slicer();
  return { ...slicer.input, position: path.position(slicer), thresholdV: path.thresholdV('data') };
}

/** The board's counted ratio beside the simulated one, at each phase where it is near 1e-5 to 1e-4. */
export async function compareErrorRatios({ device, chip }, points, bits, isRandom = false) {
  const rows = [];
  for (const { phase, ber } of points.filter(({ ber }) => ber >= 5e-6 && ber <= 2e-4)) {
    await chip.write({ 'board.phase': phase }, 'test');
    const [ideal, real] = [false, true].map(
      (propagates) => simulate({ ...conditionsOf(device, 3), bits, propagates, isRandom }).ber,
    );
    rows.push({ phase, board: ber, ideal, real });
  }
  return rows;
}
