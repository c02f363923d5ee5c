// Sums across the channels at each instant (Shoaran et al.; Aprile, 3.2.3).
import { Random } from '../../math/random';
import { JointEstimator } from '../mcs/learnedDecoder';
import { Mixing, type MixedBlock } from '../sparse/mixing';
import { Daubechies4, overWavelets } from '../sparse/wavelet';
import type { Codec } from './codec';
import { isSparse, type Scheme } from './scheme';
import { solverFor } from './solvers';
import type { SchemeTraining } from './training';

export function multichannelCodec(scheme: Scheme, training: SchemeTraining): Codec {
  const channelCount = training.scaling.length;
  const block = drawMasks(scheme, channelCount);
  const { masks, sums, measurementsPerInstant } = block;
  return {
    encode({ channels }) {
      for (let at = 0; at < masks.length; at++) {
        const instant = Math.floor(at / measurementsPerInstant);
        let total = 0;
        for (let channel = 0; channel < channelCount; channel++) {
          total += ((masks[at] >> channel) & 1) * channels[channel][instant];
        }
        sums[at] = total;
      }
    },
    decode: decodingOf(scheme, block, training),
  };
}

/** A window's sums are spread evenly over its instants. A slot that goes unused has a zero mask. */
export function drawMasks({ windowSamples, keep, seed }: Scheme, channelCount: number): MixedBlock {
  const random = new Random(seed, 'multichannel');
  const rate = (keep * channelCount) / windowSamples;
  const measurementsPerInstant = Math.ceil(rate);
  const masks = new Uint16Array(windowSamples * measurementsPerInstant);
  for (let instant = 0; instant < windowSamples; instant++) {
    const used = Math.floor((instant + 1) * rate) - Math.floor(instant * rate);
    for (let slot = 0; slot < used; slot++) {
      masks[instant * measurementsPerInstant + slot] = random.uniform(1, 2 ** channelCount);
    }
  }
  return { measurementsPerInstant, masks, sums: new Float64Array(masks.length) };
}

function decodingOf(scheme: Scheme, block: MixedBlock, training: SchemeTraining): Codec['decode'] {
  const { decoder, windowSamples } = scheme;
  const channelCount = training.scaling.length;
  if (decoder === 'learned') {
    // The sums are exact, but half of the channels bring their rounding into each.
    const noiseVariance = channelCount / 2 / 12;
    const estimator = new JointEstimator(training.sources!, { ...block, noiseVariance });
    return (follows, { channels }) => {
      estimator.decode(block.sums, follows, channels);
      return 0;
    };
  }
  const mixing = new Mixing(channelCount, windowSamples, block.measurementsPerInstant);
  const wavelet = new Daubechies4(windowSamples);
  const solver = isSparse(decoder) && solverFor(decoder, scheme, overWavelets(mixing, wavelet));
  return (_follows, { all }) => {
    mixing.load(block);
    if (!solver) {
      mixing.adjoint(mixing.whitened, all);
      return 0;
    }
    const { converged } = solver.solve(mixing.whitened, all);
    wavelet.synthesise(all);
    return converged ? 0 : channelCount;
  };
}
