// Stockham's self-sorting FFT, for the lengths such as 10⁶ that fft.js does not take.
// Van Loan, "Computational Frameworks for the Fast Fourier Transform".

const LARGEST_RADIX = 61;
const [COS_72, SIN_72] = [Math.cos(0.4 * Math.PI), Math.sin(0.4 * Math.PI)];
const [COS_144, SIN_144] = [Math.cos(0.8 * Math.PI), Math.sin(0.8 * Math.PI)];

/** Undefined where a prime factor is too large to be quick. */
export function radicesOf(length: number, largest = LARGEST_RADIX): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (; rest % 4 === 0; rest /= 4) radices.push(4);
  for (let radix = 2; radix <= largest; radix++)
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? radices : undefined;
}

/** Of pairs of real and imaginary parts, whose number has radices. Returns one of the two arrays, and spoils both. */
export function complexDft(values: Float64Array, spare: Float64Array): Float64Array {
  let [from, to, stride, length] = [values, spare, 2, values.length / 2];
  for (const radix of radicesOf(length)!) {
    const butterflies = radix === 4 ? fours : radix === 5 ? fives : anyRadix(radix);
    const twiddles = new Float64Array(2 * radix);
    const groups = length / radix;
    for (let group = 0; group < groups; group++) {
      fillPowers(twiddles, (-2 * Math.PI * group) / length);
      butterflies(
        from,
        to,
        group * stride,
        group * stride * radix,
        stride,
        groups * stride,
        twiddles,
      );
    }
    [from, to, stride, length] = [to, from, stride * radix, groups];
  }
  return from;
}

function fillPowers(powers: Float64Array, angle: number): void {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  powers[0] = 1;
  for (let at = 2; at < powers.length; at += 2) {
    powers[at] = powers[at - 2] * cos - powers[at - 1] * sin;
    powers[at + 1] = powers[at - 2] * sin + powers[at - 1] * cos;
  }
}

/** A butterfly's inputs are `gap` apart, and its outputs `stride`. */
type Butterflies = (
  x: Float64Array,
  y: Float64Array,
  input: number,
  output: number,
  stride: number,
  gap: number,
  twiddles: Float64Array,
) => void;

function put(y: Float64Array, at: number, re: number, im: number, cos: number, sin: number): void {
  y[at] = re * cos - im * sin;
  y[at + 1] = re * sin + im * cos;
}

const fours: Butterflies = (x, y, input, output, stride, gap, w) => {
  for (let a = input, out = output; a < input + stride; a += 2, out += 2) {
    const b = a + gap;
    const c = b + gap;
    const d = c + gap;
    const evenRe = x[a] + x[c];
    const evenIm = x[a + 1] + x[c + 1];
    const oddRe = x[b] + x[d];
    const oddIm = x[b + 1] + x[d + 1];
    const re = x[a] - x[c];
    const im = x[a + 1] - x[c + 1];
    const turnRe = x[b + 1] - x[d + 1];
    const turnIm = x[d] - x[b];
    y[out] = evenRe + oddRe;
    y[out + 1] = evenIm + oddIm;
    put(y, out + stride, re + turnRe, im + turnIm, w[2], w[3]);
    put(y, out + 2 * stride, evenRe - oddRe, evenIm - oddIm, w[4], w[5]);
    put(y, out + 3 * stride, re - turnRe, im - turnIm, w[6], w[7]);
  }
};

const fives: Butterflies = (x, y, input, output, stride, gap, w) => {
  for (let a = input, out = output; a < input + stride; a += 2, out += 2) {
    const b = a + gap;
    const c = b + gap;
    const d = c + gap;
    const e = d + gap;
    const outerRe = x[b] + x[e];
    const outerIm = x[b + 1] + x[e + 1];
    const innerRe = x[c] + x[d];
    const innerIm = x[c + 1] + x[d + 1];
    const firstRe = x[a] + COS_72 * outerRe + COS_144 * innerRe;
    const firstIm = x[a + 1] + COS_72 * outerIm + COS_144 * innerIm;
    const secondRe = x[a] + COS_144 * outerRe + COS_72 * innerRe;
    const secondIm = x[a + 1] + COS_144 * outerIm + COS_72 * innerIm;
    const firstTurnRe = SIN_72 * (x[b + 1] - x[e + 1]) + SIN_144 * (x[c + 1] - x[d + 1]);
    const firstTurnIm = SIN_72 * (x[e] - x[b]) + SIN_144 * (x[d] - x[c]);
    const secondTurnRe = SIN_144 * (x[b + 1] - x[e + 1]) - SIN_72 * (x[c + 1] - x[d + 1]);
    const secondTurnIm = SIN_144 * (x[e] - x[b]) - SIN_72 * (x[d] - x[c]);
    y[out] = x[a] + outerRe + innerRe;
    y[out + 1] = x[a + 1] + outerIm + innerIm;
    put(y, out + stride, firstRe + firstTurnRe, firstIm + firstTurnIm, w[2], w[3]);
    put(y, out + 2 * stride, secondRe + secondTurnRe, secondIm + secondTurnIm, w[4], w[5]);
    put(y, out + 3 * stride, secondRe - secondTurnRe, secondIm - secondTurnIm, w[6], w[7]);
    put(y, out + 4 * stride, firstRe - firstTurnRe, firstIm - firstTurnIm, w[8], w[9]);
  }
};

function anyRadix(radix: number): Butterflies {
  const roots = new Float64Array(2 * radix);
  fillPowers(roots, (-2 * Math.PI) / radix);
  return (x, y, input, output, stride, gap, w) => {
    for (let a = input, out = output; a < input + stride; a += 2, out += 2) {
      for (let bin = 0; bin < radix; bin++) {
        let re = x[a];
        let im = x[a + 1];
        for (let term = 1, root = 2 * bin; term < radix; term++, root += 2 * bin) {
          if (root >= 2 * radix) root -= 2 * radix;
          const at = a + term * gap;
          re += x[at] * roots[root] - x[at + 1] * roots[root + 1];
          im += x[at] * roots[root + 1] + x[at + 1] * roots[root];
        }
        put(y, out + bin * stride, re, im, w[2 * bin], w[2 * bin + 1]);
      }
    }
  };
}
