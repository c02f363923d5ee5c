// Band-limited interpolation, which a capture with few samples in a bit needs: a sinc in a
// Blackman window (Smith, "Digital Audio Resampling").

/** Samples used on each side. No value can be had closer than this to an end. */
export const REACH_SAMPLES = 8;
const TAPS = 2 * REACH_SAMPLES;
const PHASES = 4096;

let kernels: Float64Array | undefined;

function makeKernels(): Float64Array {
  const all = new Float64Array((PHASES + 1) * TAPS);
  for (let phase = 0; phase <= PHASES; phase++) {
    const kernel = new Float64Array(TAPS).map((_, tap) => {
      const angle = Math.PI * (tap - REACH_SAMPLES + 1 - phase / PHASES);
      const window =
        0.42 + 0.5 * Math.cos(angle / REACH_SAMPLES) + 0.08 * Math.cos((2 * angle) / REACH_SAMPLES);
      return angle === 0 ? 1 : (window * Math.sin(angle)) / angle;
    });
    const gain = kernel.reduce((total, weight) => total + weight);
    all.set(
      kernel.map((weight) => weight / gain),
      phase * TAPS,
    );
  }
  return all;
}

/** The signal at `position`, which counts in samples. */
export function valueAt(samples: Float64Array, position: number): number {
  const weights = (kernels ??= makeKernels());
  const whole = Math.floor(position);
  const kernel = Math.round((position - whole) * PHASES) * TAPS;
  const first = whole - REACH_SAMPLES + 1;
  let value = 0;
  for (let tap = 0; tap < TAPS; tap++) value += weights[kernel + tap] * samples[first + tap];
  return value;
}
