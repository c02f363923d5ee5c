import type { Stimulus, TestInput } from '@shared/converter/stimulus';
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { Amplifier, type Design } from './amplifier';
import { SarConverter } from './sarConverter';

/** Where the board's relays send the generator. */
export interface Drive {
  input: TestInput;
  /** The others are shorted. Undefined for all. */
  channel: number | undefined;
  /** At the chip's pins. */
  stimulus: Stimulus | undefined;
}

export interface ChannelSetting {
  /** At the amplifier's input. */
  voltsPerCode: number;
  biasA: number;
}

/** Every channel's amplifier and ADC. */
export class FrontEnd {
  readonly amplifiers: Amplifier[];
  readonly converters: SarConverter[];
  /** Filled by the caller while the inputs are on the electrodes. */
  readonly electrodesV: Float64Array[];
  private readonly silence: Float64Array;
  private readonly wave: Float64Array;
  private readonly quadrature: Float64Array;
  private readonly driven: Float64Array;
  private readonly levels: Float64Array;
  private noise!: Random;
  private cycles = 0;

  constructor(
    private readonly design: Design & {
      channelCount: number;
      windowSamples: number;
      sampleBits: number;
      adcRangeV: number;
    },
    private readonly seed: number,
  ) {
    const die = new Random(seed, 'die');
    const [channels, window] = [
      indices(design.channelCount),
      (): Float64Array => new Float64Array(design.windowSamples),
    ];
    this.amplifiers = channels.map(() => new Amplifier(design, die));
    this.converters = channels.map(() => new SarConverter(design.sampleBits, die));
    this.electrodesV = channels.map(window);
    [this.silence, this.wave, this.quadrature, this.driven, this.levels] = indices(5).map(window);
  }

  /** Captures with other `variation`s have other noise. */
  restart(variation: string): void {
    this.noise = new Random(this.seed, `noise ${variation}`);
    this.cycles = 0;
    for (const amplifier of this.amplifiers) amplifier.restart();
  }

  /** Converts one window, and returns by channel whether it clipped. */
  convert(
    drive: Drive,
    settings: readonly ChannelSetting[],
    codes: readonly Int16Array[],
  ): boolean[] {
    const { levels, driven, noise, design } = this;
    const half = 2 ** (design.sampleBits - 1);
    this.advance(drive.stimulus);
    return settings.map(({ voltsPerCode, biasA }, channel) => {
      const amplifier = this.amplifiers[channel];
      const share = this.shareOf(drive, channel);
      if (drive.input === 'adc') {
        this.fill(levels, drive.stimulus, (2 * half * share) / design.adcRangeV, Infinity);
      } else {
        const isSine = drive.stimulus?.shape !== 'triangle';
        this.fill(driven, drive.stimulus, share, amplifier.bandwidthHz(biasA));
        const inputV =
          drive.input === 'electrodes' ? this.electrodesV[channel] : isSine ? this.silence : driven;
        amplifier.amplify(
          inputV,
          isSine ? driven : this.silence,
          1 / (voltsPerCode * half),
          biasA,
          noise,
          levels,
        );
        for (let at = 0; at < levels.length; at++) levels[at] *= half;
      }
      return this.converters[channel].convert(levels, noise, codes[channel]);
    });
  }

  private shareOf({ input, channel: chosen }: Drive, channel: number): number {
    const { commonLeak, supplyLeak, crosstalk } = this.amplifiers[channel].truth;
    const distance = Math.abs(channel - (chosen ?? channel));
    if (input === 'supply') return supplyLeak;
    if (input === 'differential') return distance === 0 ? 1 : crosstalk / distance ** 2;
    return distance > 0 ? 0 : input === 'common' ? commonLeak : Number(input === 'adc');
  }

  private advance(stimulus: Stimulus | undefined): void {
    const { wave, quadrature } = this;
    for (let at = 0; stimulus && at < wave.length; at++) {
      const angle = 2 * Math.PI * this.cycles;
      wave[at] =
        stimulus.shape === 'sine'
          ? Math.sin(angle)
          : 1 - 4 * Math.abs(((this.cycles + 0.25) % 1) - 0.5);
      quadrature[at] = stimulus.shape === 'sine' ? Math.cos(angle) : 0;
      this.cycles = (this.cycles + stimulus.frequencyHz / this.design.sampleRateHz) % 1;
    }
  }

  /** A sine comes out as it settles behind a pole at `cornerHz`. */
  private fill(
    samples: Float64Array,
    stimulus: Stimulus | undefined,
    scale: number,
    cornerHz: number,
  ): void {
    if (!stimulus) return void samples.fill(0);
    const lag = stimulus.shape === 'sine' ? stimulus.frequencyHz / cornerHz : 0;
    const amplitude = (scale * stimulus.peakToPeakV) / 2 / (1 + lag ** 2);
    for (let at = 0; at < samples.length; at++) {
      samples[at] =
        scale * stimulus.offsetV + amplitude * (this.wave[at] - lag * this.quadrature[at]);
    }
  }
}
