import type { Tone } from '@shared/pll/signals';
import { formatReal, isOn, numberIn, type Commands } from './commands';
import type { InstrumentModel } from './instrument';

const AT_RESET = { frequencyHz: 1e9, powerDbm: -144, isOn: false };

/** An RF generator that answers as a 6 GHz Keysight MXG does. */
export class GeneratorModel implements InstrumentModel {
  readonly name = 'generator';
  readonly plays = 'N5181B';
  private settings = { ...AT_RESET };

  readonly commands: Commands = {
    '*OPT?': () => '"506"',
    '[:SOURce]:FREQuency[:CW]': (value) => {
      this.settings.frequencyHz = numberIn(value, [9e3, 6e9], 'HZ');
    },
    '[:SOURce]:FREQuency[:CW]?': () => formatReal(this.settings.frequencyHz),
    '[:SOURce]:POWer[:LEVel][:IMMediate][:AMPLitude]': (value) => {
      this.settings.powerDbm = numberIn(value, [-144, 19], 'DBM');
    },
    '[:SOURce]:POWer[:LEVel][:IMMediate][:AMPLitude]?': () => formatReal(this.settings.powerDbm),
    ':OUTPut[:STATe]': (value) => void (this.settings.isOn = isOn(value)),
    ':OUTPut[:STATe]?': () => `${Number(this.settings.isOn)}`,
  };

  /** What is on its connector. */
  get output(): Tone | undefined {
    const { isOn, ...tone } = this.settings;
    return isOn ? tone : undefined;
  }

  reset(): void {
    this.settings = { ...AT_RESET };
  }
}
