import { describe, expect, it } from 'vitest';
import { indices, sum } from '../../math/arrays';
import { dot } from '../../math/dense';
import { Random } from '../../math/random';
import { SnrMeter } from '../snr';
import { GaborFrame } from './gaborFrame';
import { GABOR_SETTINGS, GaborRecovery } from './gaborRecovery';

const vector = (length, valueAt = () => 0) => Float64Array.from(indices(length), valueAt);

function mix(channels, size, { stepCodes = 0, maskAt } = {}) {
  const random = new Random(1, 'masks');
  const masks = Uint16Array.from(
    indices(channels[0].length * size),
    maskAt ?? (() => random.uniform(0, 65536)),
  );
  const sums = Float64Array.from(masks, (mask, at) => {
    const exact = sum(channels.map((x, c) => ((mask >> c) & 1) * x[Math.floor(at / size)]));
    return stepCodes ? stepCodes * Math.round(exact / stepCodes) : exact;
  });
  return { measurementsPerInstant: size, masks, sums, toleranceCodes: stepCodes / 2 };
}

function recover(norm, channels, block, settings) {
  const found = channels.map((x) => vector(x.length));
  const recovery = new GaborRecovery(channels.length, channels[0].length, settings);
  const convergence = recovery.recover(norm, block, found);
  const meter = new SnrMeter();
  channels.forEach((x, channel) => meter.add(x, found[channel], 0));
  return { ...convergence, found, snrDb: meter.result().valueDb ?? Infinity };
}

/** The same tones in every channel, each with an amplitude and a phase of its own. */
function sharedTones(channelCount, length, cyclesPerSample = [0.004, 0.013, 0.031]) {
  const random = new Random(1, 'tones');
  return indices(channelCount).map(() => {
    const tones = cyclesPerSample.map((rate) => [rate, random.normal(), random.uniform()]);
    return vector(length, (n) =>
      sum(
        tones.map(([rate, size, turns]) => 30 * size * Math.sin(2 * Math.PI * (rate * n + turns))),
      ),
    );
  });
}

describe('the Gabor frame', () => {
  const frame = new GaborFrame(2, 32, 16);
  const signal = vector(64, (n) => Math.sin(n * n));
  const coefficients = vector(2 * frame.coefficientsPerChannel);
  frame.analyse(signal, coefficients);

  it('holds windowed Fourier sums', () => {
    // The second channel's last window, which wraps, at bin 3.
    const part = (wave) =>
      sum(
        indices(16).map(
          (n) =>
            signal[32 + ((24 + n) % 32)] *
            Math.sin((Math.PI * (n + 0.5)) / 16) *
            wave((-2 * Math.PI * 3 * n) / 16),
        ),
      ) / Math.sqrt(8);
    const at = frame.coefficientsPerChannel + 2 * (3 * frame.bins + 3);
    expect(coefficients[at]).toBeCloseTo(part(Math.cos), 12);
    expect(coefficients[at + 1]).toBeCloseTo(part(Math.sin), 12);
  });

  it('is tight, and synthesis is the adjoint of analysis', () => {
    expect(dot(coefficients, coefficients)).toBeCloseTo(dot(signal, signal), 10);
    const other = vector(coefficients.length, Math.cos);
    const image = vector(64);
    frame.synthesise(other, image);
    expect(dot(image, signal)).toBeCloseTo(dot(other, coefficients), 10);
  });
});

describe('joint recovery', () => {
  it('finds shared tones from a quarter of the samples, and better by ℓ₁,₂', () => {
    const channels = sharedTones(16, 1024);
    const block = mix(channels, 4);
    const [alone, joint] = ['l1', 'l12'].map((norm) => recover(norm, channels, block));
    expect([alone.converged, joint.converged]).toEqual([true, true]);
    expect(alone.snrDb).toBeGreaterThan(30);
    expect(joint.snrDb).toBeGreaterThan(alone.snrDb);
  });

  it('fits exact sums exactly, with repeated and zero masks, 3 channels and a short block', () => {
    const channels = sharedTones(3, 64);
    const options = { maskAt: (at) => [0, 3, 3, 0xfff8 | (at >> 2)][at % 4] };
    const block = mix(channels, 4, options);
    const { sums } = mix(recover('l12', channels, block).found, 4, options);
    sums.forEach((value, at) => expect(value).toBeCloseTo(block.sums[at], 9));
  });

  it('does not amplify rounding where 16 masks nearly depend', () => {
    const channels = sharedTones(16, 256);
    const block = mix(channels, 16, { stepCodes: 4 });
    expect(recover('l12', channels, block).snrDb).toBeGreaterThan(28);
  });

  it('gives zero for zero sums, and says when it did not converge', () => {
    const silent = [vector(64), vector(64)];
    expect(recover('l1', silent, mix(silent, 1))).toMatchObject({ converged: true, found: silent });
    const channels = sharedTones(4, 64);
    const hurried = { ...GABOR_SETTINGS, maximumIterations: 2 };
    expect(recover('l1', channels, mix(channels, 1), hurried).converged).toBe(false);
  });
});
