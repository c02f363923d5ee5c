import { LargestEntries } from '../sparse/support';
import { newBlock, type Codec } from './codec';
import { basisOf, type Scheme } from './scheme';
import { BASES } from './training';

/**
 * Keeps the largest exact coefficients of each window, and decodes linearly (Aprile, 3.3.1). Any
 * that tie with the last of them are kept too, so it bounds an encoder that works by a threshold.
 */
export function optimalCodec({ method, windowSamples, keep }: Scheme, channelCount: number): Codec {
  const basis = BASES[basisOf(method)](windowSamples);
  const sent = newBlock(channelCount, windowSamples);
  const largest = new LargestEntries(windowSamples, basis.slowestFirst);
  const scale = 1 / basis.rowEnergy;
  return {
    encode({ all }) {
      sent.all.set(all);
      for (const spectrum of sent.channels) {
        basis.analyse(spectrum);
        keepFrom(largest.leastOf(spectrum, keep), scale, spectrum);
      }
    },
    decode(_follows, { all, channels }) {
      all.set(sent.all);
      for (const samples of channels) basis.synthesise(samples);
      return 0;
    },
  };
}

function keepFrom(least: number, scale: number, spectrum: Float64Array): void {
  for (let row = 0; row < spectrum.length; row++) {
    // A product rather than a branch, which could not be predicted.
    spectrum[row] *= scale * +(Math.abs(spectrum[row]) >= least);
  }
}
