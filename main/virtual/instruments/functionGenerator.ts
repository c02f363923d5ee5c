import type { Stimulus } from '@shared/converter/stimulus';
import { choiceOf, formatReal, isOn, numberIn, type Commands } from './commands';
import type { InstrumentModel } from './instrument';

const OUTPUT_OHMS = 50;
const AT_RESET = {
  shape: 'SIN',
  frequencyHz: 1e3,
  openPeakToPeakV: 0.2,
  openOffsetV: 0,
  loadOhms: 50,
  isOn: false,
};

/** A function generator that answers as a Keysight 33511B does. */
export class FunctionGeneratorModel implements InstrumentModel {
  readonly name = 'function-generator';
  readonly plays = '33511B';
  private settings = { ...AT_RESET };

  readonly commands: Commands = {
    '[:SOURce[1]]:FUNCtion': (value) =>
      void (this.settings.shape = choiceOf(value, ['SINusoid', 'TRIangle'])),
    '[:SOURce[1]]:FUNCtion?': () => this.settings.shape,
    '[:SOURce[1]]:FREQuency': (value) =>
      void (this.settings.frequencyHz = numberIn(value, [1e-6, 20e6], 'HZ')),
    '[:SOURce[1]]:FREQuency?': () => formatReal(this.settings.frequencyHz),
    '[:SOURce[1]]:VOLTage:UNIT': (value) => void choiceOf(value, ['VPP']),
    '[:SOURce[1]]:VOLTage': (value) => {
      this.settings.openPeakToPeakV =
        numberIn(value, [2e-3 * this.share, 20 * this.share]) / this.share;
    },
    '[:SOURce[1]]:VOLTage?': () => formatReal(this.settings.openPeakToPeakV * this.share),
    '[:SOURce[1]]:VOLTage:OFFSet': (value) => {
      this.settings.openOffsetV = numberIn(value, [-10 * this.share, 10 * this.share]) / this.share;
    },
    '[:SOURce[1]]:VOLTage:OFFSet?': () => formatReal(this.settings.openOffsetV * this.share),
    ':OUTPut[1]:LOAD': (value) => {
      this.settings.loadOhms = /^INF(INITY)?$/i.test(value) ? Infinity : numberIn(value, [1, 1e4]);
    },
    ':OUTPut[1]:LOAD?': () => formatReal(Math.min(9.9e37, this.settings.loadOhms)),
    ':OUTPut[1][:STATe]': (value) => void (this.settings.isOn = isOn(value)),
    ':OUTPut[1][:STATe]?': () => `${Number(this.settings.isOn)}`,
  };

  /** What reaches a load. The load setting changes only what the generator says of its level. */
  outputInto(loadOhms: number): Stimulus | undefined {
    const { shape, frequencyHz, openPeakToPeakV, openOffsetV, isOn } = this.settings;
    const share = shareOf(loadOhms);
    if (!isOn) return undefined;
    return {
      shape: shape === 'SIN' ? 'sine' : 'triangle',
      frequencyHz,
      peakToPeakV: openPeakToPeakV * share,
      offsetV: openOffsetV * share,
    };
  }

  reset(): void {
    this.settings = { ...AT_RESET };
  }

  private get share(): number {
    return shareOf(this.settings.loadOhms);
  }
}

function shareOf(loadOhms: number): number {
  return 1 / (1 + OUTPUT_OHMS / loadOhms);
}
