import { Random } from '@shared/math/random';
import type { Forced, Terminal } from '../power/ports';
import { formatReal, isOn, numberIn, ScpiError, type Commands } from './commands';
import type { InstrumentModel } from './instrument';

const [NOISE_V, NOISE_A] = [50e-6, 5e-6];
const RANGES = [
  { voltsV: [0, 6.18], amperesA: [0.002, 5.15] },
  { voltsV: [0, 25.75], amperesA: [0.001, 1.03] },
  { voltsV: [-25.75, 25.75], amperesA: [0.001, 1.03] },
] as const;

const atReset = (): { level: number; limit: number; isOn: boolean }[] =>
  RANGES.map(({ amperesA }) => ({ level: 0, limit: Math.floor(amperesA[1]), isOn: false }));

/** A triple supply, of which the first output is cabled. */
export class SupplyModel implements InstrumentModel {
  readonly name = 'supply';
  private outputs = atReset();
  private selected = 0;
  private readonly random: Random;

  constructor(
    private readonly terminal: () => Terminal,
    seed: number,
    readonly plays: 'E36312A' | 'E3631A' = 'E36312A',
  ) {
    this.random = new Random(seed, 'supply');
  }

  readonly commands: Commands = {
    ':SYSTem:REMote': () => undefined,
    ':INSTrument:NSELect': (value) =>
      void (this.selected = Math.round(numberIn(value, [1, 3])) - 1),
    '[:SOURce]:VOLTage[:LEVel]': (text) => {
      const [at, value] = this.addressed(text);
      this.outputs[at].level = numberIn(value, RANGES[at].voltsV);
    },
    '[:SOURce]:VOLTage[:LEVel]?': (text) => formatReal(this.outputs[this.addressed(text)[0]].level),
    '[:SOURce]:CURRent[:LEVel]': (text) => {
      const [at, value] = this.addressed(text);
      this.outputs[at].limit = numberIn(value, RANGES[at].amperesA);
    },
    '[:SOURce]:CURRent[:LEVel]?': (text) => formatReal(this.outputs[this.addressed(text)[0]].limit),
    ':OUTPut[:STATe]': (text) => {
      const [at, value] = this.addressed(text);
      const switched = this.plays === 'E3631A' ? this.outputs : [this.outputs[at]];
      for (const output of switched) output.isOn = isOn(value);
    },
    ':OUTPut[:STATe]?': (text) => `${Number(this.outputs[this.addressed(text)[0]].isOn)}`,
    ':MEASure:VOLTage[:DC]?': (text) => this.read(text, 'voltageV', NOISE_V),
    ':MEASure:CURRent[:DC]?': (text) => this.read(text, 'currentA', NOISE_A),
  };

  get output(): Forced | undefined {
    const [{ isOn, level, limit }] = this.outputs;
    return isOn ? { quantity: 'voltage', level, limit } : undefined;
  }

  reset(): void {
    this.outputs = atReset();
    this.selected = 0;
  }

  /** The output that a parameter names, and the rest of it. */
  private addressed(text: string): [number, string] {
    const list = /\(@([1-3])\)$/.exec(text);
    if (!list) return [this.selected, text];
    if (this.plays === 'E3631A') throw new ScpiError(-108, 'Parameter not allowed');
    return [Number(list[1]) - 1, text.slice(0, list.index).trim().replace(/,$/, '')];
  }

  private read(text: string, quantity: 'voltageV' | 'currentA', noise: number): string {
    const [at] = this.addressed(text);
    const { isOn, level } = this.outputs[at];
    const reading = at === 0 ? this.terminal() : { voltageV: isOn ? level : 0, currentA: 0 };
    return formatReal(reading[quantity] + noise * this.random.normal());
  }
}
