import { clamp, indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import type { Signal } from '../power/ports';
import { choiceOf, isOn, numberIn, ScpiError, type Commands } from './commands';
import type { InstrumentModel } from './instrument';

const INPUTS = 4;
const FASTEST_HZ = 20e9;
const MEMORY_POINTS = 1e6;
const MIDDLE_CODE = 128;
const NOISE_CODES = 0.6;
const RUNNING = 0x08;

/** Settings of which it has only the one choice that the driver makes. */
const FIXED = {
  ':TIMebase:MODE': 'MAIN',
  ':ACQuire:TYPE': 'NORMal',
  ':TRIGger:MODE': 'EDGE',
  ':TRIGger[:EDGE]:SOURce': 'CHANnel1',
  ':TRIGger[:EDGE]:SLOPe': 'POSitive',
  ':WAVeform:FORMat': 'BYTE',
  ':WAVeform:UNSigned': '1',
  ':WAVeform:POINts:MODE': 'RAW',
  ':WAVeform:POINts': 'MAXimum',
};

interface Trace {
  codes: Uint8Array;
  intervalS: number;
  stepV: number;
}

/** An 8-bit oscilloscope with no bandwidth limit, so what is too fast for its sampling aliases. */
export class OscilloscopeModel implements InstrumentModel {
  readonly name = 'oscilloscope';
  readonly plays = 'DSO-X 6004A';
  readonly commands: Commands = {
    ':TIMebase:RANGe': (value) => void (this.spanS = numberIn(value, [1e-9, 500])),
    ':TRIGger[:EDGE]:LEVel': (value) => void (this.triggerV = numberIn(value, [-40, 40])),
    ':SINGle': () => this.acquire(),
    ':STOP': () => void (this.isWaiting = false),
    ':OPERegister:CONDition?': () => `+${this.isWaiting ? RUNNING : 0}`,
    ':WAVeform:SOURce': (value) => {
      const names = indices(INPUTS).map((input) => `CHANnel${input + 1}`);
      this.source = Number(choiceOf(value, names).at(-1)) - 1;
    },
    ':WAVeform:PREamble?': () => {
      const { codes, intervalS, stepV } = this.trace();
      const startS = (-intervalS * codes.length) / 2;
      return [0, 0, codes.length, 1, intervalS, startS, 0, stepV, 0, MIDDLE_CODE].join(',');
    },
    ':WAVeform:DATA?': () => {
      const { codes } = this.trace();
      return Buffer.concat([Buffer.from(`#8${`${codes.length}`.padStart(8, '0')}`), codes]);
    },
  };

  private inputs!: { isShown: boolean; rangeV: number }[];
  private spanS!: number;
  private triggerV!: number;
  private source!: number;
  private isWaiting!: boolean;
  private traces!: (Trace | undefined)[];
  private readonly random: Random;

  constructor(
    private readonly probe: () => Signal[],
    seed: number,
    private readonly fastestHz = FASTEST_HZ,
  ) {
    this.random = new Random(seed, 'oscilloscope');
    this.reset();
    const { commands } = this;
    for (const [header, only] of Object.entries(FIXED)) {
      commands[header] = (value) => void choiceOf(value, [only]);
    }
    for (const input of indices(INPUTS)) {
      const node = `:CHANnel${input + 1}`;
      commands[`${node}:DISPlay`] = (value) => void (this.inputs[input].isShown = isOn(value));
      commands[`${node}:RANGe`] = (value) => {
        this.inputs[input].rangeV = numberIn(value, [0.008, 40]);
      };
      commands[`${node}:COUPling`] = (value) => void choiceOf(value, ['DC']);
      commands[`${node}:IMPedance`] = (value) => void choiceOf(value, ['ONEMeg', 'FIFTy']);
      commands[`${node}:BWLimit`] = (value) => void numberIn(value, [0, 0]);
      commands[`${node}:OFFSet`] = (value) => void numberIn(value, [0, 0]);
    }
  }

  reset(): void {
    this.inputs = indices(INPUTS).map((input) => ({ isShown: input === 0, rangeV: 40 }));
    [this.spanS, this.triggerV, this.source] = [1e-3, 0, 0];
    this.isWaiting = false;
    this.traces = [];
  }

  private acquire(): void {
    const signals = this.probe();
    // Neighbouring channels share a converter.
    const isShared = this.inputs[1].isShown || this.inputs[3].isShown;
    const rateHz = Math.min(this.fastestHz / (isShared ? 2 : 1), MEMORY_POINTS / this.spanS);
    const points = Math.max(1, Math.round(rateHz * this.spanS));
    const sampled = (signal: Signal | undefined): Float64Array =>
      new Float64Array(points).map((_, at) => signal?.((at - points / 2) / rateHz) ?? 0);
    const first = sampled(signals[0]);
    this.isWaiting = !first.some((volts) => volts > this.triggerV);
    this.traces = this.inputs.map(({ isShown, rangeV }, input) => {
      if (!isShown || this.isWaiting) return undefined;
      const stepV = rangeV / 256;
      const codes = (input === 0 ? first : sampled(signals[input])).map((volts) =>
        clamp(Math.round(MIDDLE_CODE + volts / stepV + NOISE_CODES * this.random.normal()), 1, 255),
      );
      return { codes: new Uint8Array(codes), intervalS: 1 / rateHz, stepV };
    });
  }

  private trace(): Trace {
    const trace = this.traces[this.source];
    if (trace) return trace;
    throw new ScpiError(-230, 'Data corrupt or stale');
  }
}
