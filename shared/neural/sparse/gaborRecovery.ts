import { addScaled, dot } from '../../math/dense';
import { GaborFrame } from './gaborFrame';
import { Mixing, type MixedBlock } from './mixing';
import { keptShare, type Shrink } from './norms';
import { findResidual, type Convergence } from './sensing';
import { Splitting, type SplittingOptions } from './splitting';

export type GaborNorm = 'l1' | 'l12';

export interface RoundedBlock extends MixedBlock {
  /** Each sum is within this of the exact one. */
  toleranceCodes: number;
}

export interface GaborSettings extends SplittingOptions {
  windowSamples: number;
  /** A coefficient's weight in the norm is (1 + f / corner)^exponent, with f in cycles a sample. */
  weightCorner: number;
  weightExponent: number;
  /** The ridge on the sums, over the ratio of their rounding noise to their power. */
  noiseWeight: number;
}

/** Fitted constants: chosen on the training halves of two public 1 kHz iEEG recordings. */
export const GABOR_SETTINGS: GaborSettings = {
  windowSamples: 1024,
  weightCorner: 0.001,
  weightExponent: 0.35,
  noiseWeight: 1000,
  stepShare: 0.1,
  tolerance: 3e-4,
  maximumIterations: 1000,
};

/**
 * Recovers all channels of a block from sums across them (Shoaran et al., section IV): the signal
 * that fits the sums and whose Gabor coefficients have the least norm. ℓ₁ takes each coefficient
 * alone; ℓ₁,₂ groups it with the same one of every other channel. Rounded sums are fitted by
 * least squares, since matching them exactly would amplify the rounding where masks nearly depend.
 */
export class GaborRecovery {
  private readonly frame: GaborFrame;
  private readonly splitting: Splitting;
  /** The block, and free samples after it, so that its end need not join its start. */
  private readonly stride: number;
  private readonly signal: Float64Array;
  private readonly correction: Float64Array;
  private readonly coefficients: Float64Array;
  /** For each complex coefficient of a channel. */
  private readonly weights: Float64Array;
  private readonly factors: Float64Array;
  private mixing: Mixing | undefined;

  constructor(
    private readonly channelCount: number,
    private readonly blockSamples: number,
    private readonly settings = GABOR_SETTINGS,
  ) {
    const { windowSamples, weightCorner, weightExponent } = settings;
    const hop = windowSamples / 2;
    const evenCount = channelCount + (channelCount % 2);
    this.stride = (Math.ceil(blockSamples / hop) + 1) * hop;
    this.frame = new GaborFrame(evenCount, this.stride, windowSamples);
    const { bins, coefficientsPerChannel } = this.frame;
    this.signal = new Float64Array(evenCount * this.stride);
    this.correction = new Float64Array(this.signal.length);
    this.coefficients = new Float64Array(evenCount * coefficientsPerChannel);
    this.splitting = new Splitting(this.coefficients.length, settings);
    this.weights = Float64Array.from(
      { length: coefficientsPerChannel / 2 },
      (_, index) => (1 + (index % bins) / windowSamples / weightCorner) ** weightExponent,
    );
    this.factors = new Float64Array(this.weights.length);
  }

  recover(norm: GaborNorm, block: RoundedBlock, channels: Float64Array[]): Convergence {
    const { frame, signal, correction, stride } = this;
    const mixing = this.load(block);
    const residual = new Float64Array(mixing.rows);
    const project = (point: Float64Array, nearest: Float64Array): void => {
      frame.synthesise(point, signal);
      findResidual(mixing, mixing.whitened, signal, residual);
      mixing.adjoint(residual, correction);
      addScaled(signal, 1, correction);
      frame.analyse(signal, nearest);
    };
    const shrink = this.shrinkInGroupsOf(norm === 'l1' ? 1 : this.channelCount);
    const convergence = this.splitting.minimise(shrink, project, this.coefficients);
    for (let channel = 0; channel < this.channelCount; channel++) {
      const start = channel * stride;
      channels[channel].set(signal.subarray(start, start + this.blockSamples));
    }
    return convergence;
  }

  private load(block: RoundedBlock): Mixing {
    const { measurementsPerInstant: size, toleranceCodes } = block;
    if (this.mixing?.measurementsPerInstant !== size) {
      this.mixing = new Mixing(this.channelCount, this.blockSamples, size, this.stride);
    }
    const sums = block.sums.subarray(0, this.mixing.rows);
    const power = dot(sums, sums) / sums.length;
    const noisePower = toleranceCodes ** 2 / 3;
    this.mixing.load(block, power > 0 ? (this.settings.noiseWeight * noisePower) / power : 0);
    return this.mixing;
  }

  private shrinkInGroupsOf(groupChannels: number): Shrink {
    const { weights, factors, channelCount } = this;
    const length = this.frame.coefficientsPerChannel;
    // Keeps the step in proportion to a group's length.
    const groupScale = Math.sqrt(groupChannels);
    return (values, step) => {
      for (let first = 0; first < channelCount * length; first += groupChannels * length) {
        const end = first + groupChannels * length;
        factors.fill(0);
        for (let at = first; at < end;) {
          for (let index = 0; index < factors.length; index++, at += 2) {
            factors[index] += values[at] * values[at] + values[at + 1] * values[at + 1];
          }
        }
        for (let index = 0; index < factors.length; index++) {
          factors[index] = keptShare(factors[index], step * groupScale * weights[index]);
        }
        for (let at = first; at < end;) {
          for (let index = 0; index < factors.length; index++, at += 2) {
            values[at] *= factors[index];
            values[at + 1] *= factors[index];
          }
        }
      }
    };
  }
}
