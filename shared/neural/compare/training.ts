import { cosineBasis, hadamardBasis, type Basis } from '../../math/bases';
import { learnStatistics } from '../learn';
import { learnSources, type SourceModel } from '../mcs/sources';
import type { ChannelScaling } from '../scaling';
import type { WindowedSignal } from '../windowedSignal';
import type { BasisName, Scheme } from './scheme';

export const BASES: Record<BasisName, (size: number) => Basis> = {
  hadamard: hadamardBasis,
  dct: cosineBasis,
};

/** What schemes take from the training half, by channel. Only what they need is there. */
export interface SchemeTraining {
  scaling: ChannelScaling[];
  energy: Partial<Record<BasisName, number[][]>>;
  autocovariance: number[][];
  sources?: SourceModel;
}

export function trainSchemes(
  signal: WindowedSignal,
  scaling: ChannelScaling[],
  schemes: readonly Pick<Scheme, 'method' | 'decoder'>[],
  onProgress: (fraction: number) => void,
): SchemeTraining {
  const names = (['hadamard', 'dct'] as const).filter((name) =>
    schemes.some(({ method }) => method === name),
  );
  const learned = schemes.filter(({ decoder }) => decoder === 'learned');
  const withSources = learned.some(({ method }) => method === 'multichannel');
  const withAutocovariance = learned.some(({ method }) => method !== 'multichannel');
  const share = withSources ? 0.2 : 1;
  const bases = names.map((name) => BASES[name](signal.windowSamples));
  const statistics =
    names.length > 0 || withAutocovariance
      ? learnStatistics(signal, scaling, bases, {
          withAutocovariance,
          onProgress: (fraction) => onProgress(share * fraction),
        })
      : [];
  return {
    scaling,
    energy: Object.fromEntries(
      names.map((name, index) => [name, statistics.map(({ energies }) => energies[index])]),
    ),
    autocovariance: statistics.map(({ autocovariance }) => autocovariance),
    sources: withSources
      ? learnSources(signal, scaling, (fraction) => onProgress(share + (1 - share) * fraction))
      : undefined,
  };
}
