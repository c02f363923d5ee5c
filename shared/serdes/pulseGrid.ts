import FFT from 'fft.js';
import { multiply, polar, type Complex } from '../math/complex';
import type { Response } from './bundle';

export const SAMPLES_PER_UI = 32;
/** Where on the grid a symbol's leading edge arrives; before it is room for precursors. */
export const LEAD_UI = 8;
/** Long enough for the echo of a metre of backplane. */
const SHORTEST_SPAN_S = 18e-9;
const [FEWEST_UI, MOST_UI] = [128, 1024];
/** The symbol has no energy left above this many times the bit rate. */
const HIGHEST_HARMONIC = 4;
/** A Gaussian edge that takes 0.2 UI from 20 % to 80 %. */
const EDGE_SIGMA_UI = 0.2 / 1.683;

/** Real and imaginary parts in turn, from 0 Hz. */
export type Spectrum = Float64Array;

/** The frequencies and times on which responses become pulses. */
export class PulseGrid {
  readonly spanUi: number;
  private readonly fft: FFT;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(readonly rateHz: number) {
    const neededUi = 2 ** Math.ceil(Math.log2(SHORTEST_SPAN_S * rateHz));
    this.spanUi = Math.min(MOST_UI, Math.max(FEWEST_UI, neededUi));
    this.fft = new FFT(this.spanUi * SAMPLES_PER_UI);
    this.input = new Float64Array(2 * this.fft.size);
    this.output = new Float64Array(2 * this.fft.size);
  }

  sample(response: Response): Spectrum {
    const spectrum = new Float64Array(2 * HIGHEST_HARMONIC * this.spanUi);
    for (let bin = 0; 2 * bin < spectrum.length; bin++) {
      const { re, im } = response((bin * this.rateHz) / this.spanUi);
      spectrum[2 * bin] = re;
      spectrum[2 * bin + 1] = im;
    }
    return spectrum;
  }

  /** One symbol of +1 through `response`, moved so that `delayS` falls at `LEAD_UI`. */
  sampleSymbol(response: Response, delayS: number): Spectrum {
    return this.sample((frequencyHz): Complex => {
      const harmonic = frequencyHz / this.rateHz;
      const edge = Math.exp(-2 * (Math.PI * EDGE_SIGMA_UI * harmonic) ** 2);
      const centreUi = LEAD_UI + 0.5 - delayS * this.rateHz;
      const symbol = polar(sinc(harmonic) * edge, -2 * Math.PI * harmonic * centreUi);
      return multiply(symbol, response(frequencyHz));
    });
  }

  /** `SAMPLES_PER_UI` × `spanUi` samples. What lasts longer wraps round to the start. */
  toPulse(spectrum: Spectrum): Float64Array {
    const { fft, input, output } = this;
    // The real part of a one-sided transform is half the signal, but the whole of its mean.
    input.set(spectrum);
    input[0] /= 2;
    fft.inverseTransform(output, input);
    const pulse = new Float64Array(fft.size);
    for (let index = 0; index < pulse.length; index++) {
      pulse[index] = 2 * SAMPLES_PER_UI * output[2 * index];
    }
    return pulse;
  }
}

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}
