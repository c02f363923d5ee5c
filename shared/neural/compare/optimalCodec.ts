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
  const largest = new LargestEntries(windowSamples);
  return {
    encode({ all }) {
      sent.all.set(all);
      for (const spectrum of sent.channels) {
        basis.analyse(spectrum);
        const least = largest.magnitudeAtRank(spectrum, keep - 1);
        for (let row = 0; row < windowSamples; row++) {
          spectrum[row] *= Number(Math.abs(spectrum[row]) >= least);
        }
      }
    },
    decode(_follows, { all, channels }) {
      const scale = 1 / basis.rowEnergy;
      for (let index = 0; index < all.length; index++) all[index] = scale * sent.all[index];
      for (const samples of channels) basis.synthesise(samples);
      return 0;
    },
  };
}
