// Synthetic electrode signals. Every constant is chosen to look plausible; none is from a recording.
import { indices } from '../math/arrays';
import { Random } from '../math/random';

/** Low-passed noises whose sum falls roughly as 1/f. */
const BACKGROUND = [
  { cornerHz: 2, rmsV: 90e-6 },
  { cornerHz: 15, rmsV: 50e-6 },
  { cornerHz: 120, rmsV: 15e-6 },
];
const RHYTHM = { frequencyHz: 8, amplitudeV: 70e-6, radiansPerChannel: 0.35 };
const SPIKE_LENGTH_S = 1.6e-3;
const BURST = { amplitudeV: 1.1e-3, spreadChannels: 4, startHz: 9, endHz: 3.5 };
const EVOKED = { amplitudeV: 0.9e-3, spreadChannels: 6, latencyS: 0.015, delayPerChannelS: 0.5e-3 };

/** A stimulator's. Samples count from the start of the stream. */
export interface Pulses {
  firstSample: number;
  periodSamples: number;
  widthS: number;
}

interface Electrode {
  background: number[];
  spikeV: number;
  meanSpikeIntervalS: number;
  spikeAtS: number;
}

interface Burst {
  startS: number;
  durationS: number;
  focusChannel: number;
}

/** Field and action potentials, seizure-like bursts and evoked responses, in volts at the electrode. */
export class NeuralGenerator {
  private readonly random: Random;
  private readonly electrodes: Electrode[];
  private readonly filters: { decay: number; drive: number }[];
  /** The one that is under way, or else the next. */
  burst: Burst;
  private sampleCount = 0;

  constructor(
    private readonly channelCount: number,
    private readonly sampleRateHz: number,
    seed: number,
  ) {
    const random = (this.random = new Random(seed, 'neural signals'));
    this.filters = BACKGROUND.map(({ cornerHz, rmsV }) => {
      const decay = Math.exp((-2 * Math.PI * cornerHz) / sampleRateHz);
      return { decay, drive: rmsV * Math.sqrt(1 - decay ** 2) };
    });
    this.electrodes = indices(channelCount).map(() => ({
      background: BACKGROUND.map(({ rmsV }) => rmsV * random.normal()),
      spikeV: random.uniform(200e-6, 600e-6),
      meanSpikeIntervalS: 1 / random.uniform(1, 6),
      spikeAtS: random.uniform(0, 0.5),
    }));
    this.burst = this.planBurst(-4);
  }

  /** Fills each channel with its next samples. `pulses` are those of a stimulator that is on. */
  fill(channels: readonly Float64Array[], pulses?: Pulses): void {
    // Light blocks the rhythm, which would otherwise keep step with the pulses and never average out.
    const rhythmV = pulses ? 0 : RHYTHM.amplitudeV;
    const startS = this.sampleCount / this.sampleRateHz;
    if (startS > this.burst.startS + this.burst.durationS) this.burst = this.planBurst(startS);
    channels.forEach((volts, channel) => {
      const electrode = this.electrodes[channel];
      const distance = (channel - this.burst.focusChannel) / BURST.spreadChannels;
      const burstV = BURST.amplitudeV * Math.exp(-(distance ** 2));
      const lag = channel * RHYTHM.radiansPerChannel;
      for (let index = 0; index < volts.length; index++) {
        const timeS = startS + index / this.sampleRateHz;
        volts[index] =
          this.background(electrode) +
          rhythmV * Math.sin(2 * Math.PI * RHYTHM.frequencyHz * timeS - lag) +
          this.spike(electrode, timeS) +
          burstV * burstShape(this.burst, timeS, lag / 4);
      }
      if (pulses) this.addResponse(volts, channel, pulses);
    });
    this.sampleCount += channels[0].length;
  }

  /** The light falls on the middle of the array. Further out, the response is smaller and later. */
  private addResponse(volts: Float64Array, channel: number, pulses: Pulses): void {
    const distance = Math.abs(channel - (this.channelCount - 1) / 2);
    const amplitudeV = EVOKED.amplitudeV * Math.exp(-((distance / EVOKED.spreadChannels) ** 2));
    const delayS = EVOKED.latencyS + EVOKED.delayPerChannelS * distance;
    for (let index = 0; index < volts.length; index++) {
      const sinceFirst = this.sampleCount + index - pulses.firstSample;
      if (sinceFirst < 0) continue;
      const sinceOnsetS = (sinceFirst % pulses.periodSamples) / this.sampleRateHz;
      volts[index] += amplitudeV * responseShape(sinceOnsetS - delayS, pulses.widthS);
    }
  }

  private background({ background }: Electrode): number {
    // Uniform with unit variance: the filters make it Gaussian, at a third of the cost.
    const noise = this.random.uniform(-Math.sqrt(3), Math.sqrt(3));
    let total = 0;
    for (let index = 0; index < background.length; index++) {
      const { decay, drive } = this.filters[index];
      total += background[index] = decay * background[index] + drive * noise;
    }
    return total;
  }

  /** A sharp trough, then a slower and smaller rebound. */
  private spike(electrode: Electrode, timeS: number): number {
    const progress = (timeS - electrode.spikeAtS) / SPIKE_LENGTH_S;
    if (progress < 0) return 0;
    if (progress > 1) {
      electrode.spikeAtS = timeS + this.random.exponential(electrode.meanSpikeIntervalS);
    }
    const bump = (centre: number, width: number): number =>
      Math.exp(-(((progress - centre) / width) ** 2));
    return electrode.spikeV * (0.4 * bump(0.55, 0.18) - bump(0.25, 0.09));
  }

  private planBurst(afterS: number): Burst {
    return {
      startS: afterS + this.random.uniform(7, 11),
      durationS: this.random.uniform(3, 5),
      focusChannel: this.random.uniform(0, this.channelCount),
    };
  }
}

/** A sharp trough at time 0, a slower rebound, and a small wave once the light has gone off. */
function responseShape(timeS: number, pulseWidthS: number): number {
  const bump = (centreS: number, widthS: number): number =>
    Math.exp(-(((timeS - centreS) / widthS) ** 2));
  return -bump(0, 0.004) + 0.35 * bump(0.035, 0.012) + 0.2 * bump(pulseWidthS + 0.02, 0.008);
}

/** Spike-and-wave discharges that swell, slow down and fade. */
function burstShape({ startS, durationS }: Burst, timeS: number, lag: number): number {
  const progress = (timeS - startS) / durationS;
  if (progress <= 0 || progress >= 1) return 0;
  const meanHz = BURST.startHz + ((BURST.endHz - BURST.startHz) * progress) / 2;
  const phase = 2 * Math.PI * meanHz * (timeS - startS) - lag;
  const discharge = 0.45 * Math.sin(phase) - Math.exp(30 * (Math.cos(phase) - 1));
  return Math.sqrt(Math.sin(Math.PI * progress)) * discharge;
}
