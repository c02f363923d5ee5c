// The schemes that sample each channel by itself.
import { DenseSensing, sideBySide } from '../sparse/sensing';
import { Daubechies4 } from '../sparse/wavelet';
import { WindowEstimator } from '../windowEstimator';
import { newBlock, type Block, type Codec } from './codec';
import { samplersFor, type Sampler } from './samplers';
import { isSparse, type Scheme, type SparseDecoder } from './scheme';
import { solverFor } from './solvers';
import type { SchemeTraining } from './training';

export function channelCodec(scheme: Scheme, training: SchemeTraining): Codec {
  const samplers = samplersFor(scheme, training);
  const sent = newBlock(samplers.length, scheme.keep);
  return {
    rows: samplers[0].rows && samplers.map(({ rows }) => rows!),
    encode({ channels }) {
      for (let channel = 0; channel < samplers.length; channel++) {
        samplers[channel].encode(channels[channel], sent.channels[channel]);
      }
    },
    decode: isSparse(scheme.decoder)
      ? sparseDecoding(scheme.decoder, scheme, samplers, sent)
      : linearDecoding(scheme, samplers, sent, training),
  };
}

/** A channel with nothing learned for it falls back on the linear decoder. */
function linearDecoding(
  { decoder, windowSamples, keep }: Scheme,
  samplers: Sampler[],
  sent: Block,
  training: SchemeTraining,
): Codec['decode'] {
  const inverses = onceEach(samplers, (sampler) => {
    if (sampler.invert) return sampler.invert;
    // The pseudo-inverse, which is what the papers' linear decoder is for the rows of a basis.
    const sensing = new DenseSensing(sampler.matrix(), keep, windowSamples);
    const whitened = new Float64Array(keep);
    return (y: Float64Array, samples: Float64Array): void => {
      sensing.whiten(y, whitened);
      sensing.adjoint(whitened, samples);
    };
  });
  const estimators = samplers.map((sampler, channel) =>
    decoder === 'learned' && training.autocovariance[channel].length > 0
      ? new WindowEstimator(sampler.matrix(), windowSamples, training.autocovariance[channel])
      : undefined,
  );
  return (follows, { channels }) => {
    for (let channel = 0; channel < channels.length; channel++) {
      const estimator = estimators[channel];
      if (estimator) estimator.decode(sent.channels[channel], follows, channels[channel]);
      else inverses[channel](sent.channels[channel], channels[channel]);
    }
    return 0;
  };
}

function sparseDecoding(
  decoder: SparseDecoder,
  scheme: Scheme,
  samplers: Sampler[],
  sent: Block,
): Codec['decode'] {
  const { windowSamples, keep } = scheme;
  const wavelet = new Daubechies4(windowSamples);
  const sensings = onceEach(samplers, (sampler) => {
    const matrix = sampler.matrix().slice();
    wavelet.analyse(matrix);
    return new DenseSensing(matrix, keep, windowSamples);
  });
  const isJoint = decoder === 'l21';
  const solvers = onceEach(isJoint ? [sideBySide(sensings)] : sensings, (sensing) =>
    solverFor(decoder, scheme, sensing),
  );
  const whitened = newBlock(samplers.length, keep);
  return (_follows, decoded) => {
    sensings.forEach((sensing, at) => sensing.whiten(sent.channels[at], whitened.channels[at]));
    const [inputs, outputs] = [whitened, decoded].map(({ all, channels }) =>
      isJoint ? [all] : channels,
    );
    const failures = solvers.filter(
      (solver, at) => !solver.solve(inputs[at], outputs[at]).converged,
    );
    wavelet.synthesise(decoded.all);
    return (failures.length * samplers.length) / solvers.length;
  };
}

/** Like `map`, but an item that comes again gets the same result. */
function onceEach<Item, Result>(items: readonly Item[], create: (item: Item) => Result): Result[] {
  const results = new Map([...new Set(items)].map((item) => [item, create(item)]));
  return items.map((item) => results.get(item)!);
}
