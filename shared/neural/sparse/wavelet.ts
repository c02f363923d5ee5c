import type { Sensing } from './sensing';

// Daubechies, "Ten Lectures on Wavelets", table 6.1.
const [H0, H1, H2, H3] = [
  1 + Math.sqrt(3),
  3 + Math.sqrt(3),
  3 - Math.sqrt(3),
  1 - Math.sqrt(3),
].map((tap) => tap / (4 * Math.SQRT2));

/**
 * The orthonormal Daubechies-4 basis, named by its four taps (two vanishing moments; `db2` in
 * PyWavelets), periodic and taken to full depth. Coefficient 0 is the mean's, and the details of
 * each level follow from the coarsest. Several channels may lie end to end.
 */
export class Daubechies4 {
  private readonly level: Float64Array;

  /** `length` is a power of two. */
  constructor(private readonly length: number) {
    this.level = new Float64Array(length);
  }

  /** Replaces samples by coefficients. */
  analyse(values: Float64Array): void {
    const { level } = this;
    for (let start = 0; start < values.length; start += this.length) {
      for (let size = this.length; size > 1; size >>= 1) {
        const half = size >> 1;
        const last = size - 1;
        for (let index = 0; index < size; index++) level[index] = values[start + index];
        for (let index = 0; index < half; index++) {
          const a = level[(2 * index - 1) & last];
          const b = level[2 * index];
          const c = level[2 * index + 1];
          const d = level[(2 * index + 2) & last];
          values[start + index] = H0 * a + H1 * b + H2 * c + H3 * d;
          values[start + half + index] = H3 * a - H2 * b + H1 * c - H0 * d;
        }
      }
    }
  }

  /** Replaces coefficients by samples. */
  synthesise(values: Float64Array): void {
    const { level } = this;
    for (let start = 0; start < values.length; start += this.length) {
      for (let half = 1; half < this.length; half <<= 1) {
        const last = 2 * half - 1;
        for (let index = 0; index <= last; index++) level[index] = values[start + index];
        for (let index = 0; index < half; index++) {
          const next = (index + 1) & (half - 1);
          const smooth = level[index];
          const detail = level[half + index];
          const nextSmooth = level[next];
          const nextDetail = level[half + next];
          values[start + 2 * index + 1] =
            H2 * smooth + H1 * detail + H0 * nextSmooth + H3 * nextDetail;
          values[start + ((2 * index + 2) & last)] =
            H3 * smooth - H0 * detail + H1 * nextSmooth - H2 * nextDetail;
        }
      }
    }
  }
}

/** A matrix over samples, as one over their wavelet coefficients. */
export function overWavelets(sensing: Sensing, wavelet: Daubechies4): Sensing {
  const samples = new Float64Array(sensing.columns);
  return {
    rows: sensing.rows,
    columns: sensing.columns,
    apply(x, b) {
      samples.set(x);
      wavelet.synthesise(samples);
      sensing.apply(samples, b);
    },
    adjoint(b, x) {
      sensing.adjoint(b, x);
      wavelet.analyse(x);
    },
  };
}
