// What the linear decoders of multichannel sampling assume about the channels.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { indices } from '../../math/arrays';
import { AUTOCOVARIANCE_LAGS } from '../decoders';
import { quantise, type ChannelScaling } from '../scaling';
import type { WindowedSignal } from '../windowedSignal';

/** Channel c is Σ mixing[c][s] × source s, and the sources are uncorrelated. */
export interface SourceModel {
  mixing: number[][];
  /** By source, from lag 0. Empty for a source that is always zero. */
  autocovariance: number[][];
}

/** Assumed. Between 30 and 1000 samples it changes the SNR of iEEG by about 1 dB at most. */
const SMOOTH_CORRELATION_SAMPLES = 100;
const ROUNDING_VARIANCE = 1 / 12;

/** With nothing learned: channels that are unrelated, and change slowly. */
export function smoothSources(channelCount: number, rmsCodes: number): SourceModel {
  const lags = indices(AUTOCOVARIANCE_LAGS).map(
    (lag) => rmsCodes ** 2 * Math.exp(-lag / SMOOTH_CORRELATION_SAMPLES),
  );
  return {
    mixing: Matrix.eye(channelCount).to2DArray(),
    autocovariance: indices(channelCount).map(() => lags),
  };
}

/**
 * The sources that make both the channels' covariance and that of their first differences diagonal
 * (Tong et al., "AMUSE: a new blind identification algorithm"), from the training half.
 */
export function learnSources(
  signal: WindowedSignal,
  scaling: readonly ChannelScaling[],
  onProgress?: (fraction: number) => void,
): SourceModel {
  const size = scaling.length;
  const [levels, steps] = [new Matrix(size, size), new Matrix(size, size)];
  const sampleCount = signal.trainingWindows * signal.windowSamples;
  for (const { codes, fraction } of trainingCodes(signal, scaling)) {
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++) {
        const [level, step] = products(codes[row], codes[column]);
        levels.set(row, column, levels.get(row, column) + level / sampleCount);
        steps.set(row, column, steps.get(row, column) + step / sampleCount);
      }
    }
    onProgress?.(fraction / 3);
  }
  const spread = symmetricEigen(levels.add(Matrix.eye(size, size, ROUNDING_VARIANCE)));
  const scaled = (power: number): Matrix =>
    spread.eigenvectorMatrix
      .clone()
      .mulRowVector(spread.realEigenvalues.map((value) => value ** power));
  const whitening = scaled(-0.5);
  const rotation = symmetricEigen(
    whitening.transpose().mmul(steps).mmul(whitening),
  ).eigenvectorMatrix;
  const unmixing = whitening.mmul(rotation).transpose().to2DArray();

  const histories = unmixing.map(
    () => new Float64Array(AUTOCOVARIANCE_LAGS + signal.windowSamples),
  );
  const lagSums = unmixing.map(() => new Float64Array(AUTOCOVARIANCE_LAGS));
  for (const { codes, fraction, afterBreak } of trainingCodes(signal, scaling)) {
    histories.forEach((history, source) => {
      if (afterBreak) history.fill(0);
      history.copyWithin(0, signal.windowSamples).fill(0, AUTOCOVARIANCE_LAGS);
      codes.forEach((samples, channel) => {
        const weight = unmixing[source][channel];
        for (let at = 0; at < samples.length; at++)
          history[AUTOCOVARIANCE_LAGS + at] += weight * samples[at];
      });
      for (let lag = 0; lag < AUTOCOVARIANCE_LAGS; lag++) {
        let total = 0;
        for (let at = AUTOCOVARIANCE_LAGS; at < history.length; at++)
          total += history[at] * history[at - lag];
        lagSums[source][lag] += total;
      }
    });
    onProgress?.((1 + 2 * fraction) / 3);
  }
  const stored = (value: number): number => Number(value.toPrecision(12));
  return {
    mixing: scaled(0.5)
      .mmul(rotation)
      .to2DArray()
      .map((row) => row.map(stored)),
    autocovariance: lagSums.map((sums) =>
      sums[0] > 0 ? Array.from(sums, (total) => stored(total / sampleCount)) : [],
    ),
  };
}

function* trainingCodes(
  signal: WindowedSignal,
  scaling: readonly ChannelScaling[],
): Generator<{ codes: Float64Array[]; afterBreak: boolean; fraction: number }> {
  const codes = scaling.map(() => new Float64Array(signal.windowSamples));
  for (const { index, afterBreak, channels } of signal.windows(signal.trainingWindows)) {
    channels.forEach((samples, channel) => quantise(samples, scaling[channel], codes[channel]));
    yield { codes, afterBreak, fraction: index / signal.trainingWindows };
  }
}

/** Of the samples, and of their first differences. */
function products(first: Float64Array, second: Float64Array): [number, number] {
  let level = first[0] * second[0];
  let step = 0;
  for (let at = 1; at < first.length; at++) {
    level += first[at] * second[at];
    step += (first[at] - first[at - 1]) * (second[at] - second[at - 1]);
  }
  return [level, step];
}

function symmetricEigen(matrix: Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
}
