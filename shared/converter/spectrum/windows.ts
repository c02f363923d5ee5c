// Periodic windows, equal to those of scipy.signal.get_window.

export const WINDOW_NAMES = ['rectangular', 'hann', 'blackman-harris', 'kaiser'] as const;
export type WindowName = (typeof WINDOW_NAMES)[number];

/** Its side lobes hold under −150 dB of a tone, which leaves room for 24 bits. */
const KAISER_BETA = 20;
/** The power series of I₀(β√u) in u, highest term first. The next would be under 1e-17 of the sum. */
const BESSEL_TERMS = [1];
for (let order = 1; order <= 34; order++)
  BESSEL_TERMS.unshift(BESSEL_TERMS[0] * (KAISER_BETA / 2 / order) ** 2);

interface Window {
  title: string;
  /** How many bins on either side of a tone's nearest bin belong to it. */
  sideBins: number;
  /** Up to a factor, at a position from 0 to 1. */
  at(position: number): number;
}

const cosines =
  (...terms: number[]) =>
  (position: number): number =>
    terms.reduce(
      (total, term, order) => total + term * Math.cos(2 * Math.PI * order * position),
      0,
    );

function kaiser(position: number): number {
  const square = 4 * position * (1 - position);
  let total = 0;
  for (let term = 0; term < BESSEL_TERMS.length; term++)
    total = total * square + BESSEL_TERMS[term];
  return total;
}

export const WINDOWS: Record<WindowName, Window> = {
  rectangular: { title: 'rectangular', sideBins: 0, at: () => 1 },
  hann: { title: 'Hann', sideBins: 2, at: cosines(0.5, -0.5) },
  'blackman-harris': {
    title: 'Blackman–Harris, 4 terms',
    sideBins: 4,
    at: cosines(0.35875, -0.48829, 0.14128, -0.01168),
  },
  kaiser: { title: `Kaiser, β = ${KAISER_BETA}`, sideBins: 7, at: kaiser },
};

export function windowOf(name: WindowName, length: number): Float64Array {
  const weights = new Float64Array(length);
  const window = WINDOWS[name];
  for (let index = 0; index <= length / 2; index++)
    weights[index] = weights[(length - index) % length] = window.at(index / length);
  return weights;
}
