// EXG and MXG signal generators, as a source of one steady tone.
import type { Tone } from '@shared/pll/signals';
import { checkRange, switchOutput, type Driver, type Source } from '../driver';
import type { RfGenerator } from '../kinds';
import type { Scpi } from '../scpi';

const LOWEST_HZ = 9e3;
const HIGHEST_HZ_BY_OPTION = new Map(
  Object.entries({ 501: 1e9, 503: 3e9, 506: 6e9, 513: 13e9, 520: 20e9, 532: 31.8e9, 540: 40e9 }),
);
const POWER_RANGE_DBM = [-144, 19] as const;
const SETTLES_WITHIN_S = 10;

export const keysightN51xx: Driver = {
  kind: 'rfGenerator',
  title: 'Keysight EXG and MXG (N51xx)',
  maker: /keysight|agilent/i,
  model: /^N51[6-8]\d[A-Z]/i,
  async open(scpi) {
    const options = (await scpi.text('*OPT?')).split(/[\s",]+/);
    const tops = options.flatMap((option) => HIGHEST_HZ_BY_OPTION.get(option) ?? []);
    // With no option that is known here, the instrument's own error queue sets the limit.
    return new Generator(scpi, Math.max(...(tops.length ? tops : HIGHEST_HZ_BY_OPTION.values())));
  },
};

class Generator implements RfGenerator, Source {
  /** Until then it holds whatever power its last user left. */
  private hasTone = false;

  constructor(
    private readonly scpi: Scpi,
    private readonly highestHz: number,
  ) {}

  async setTone({ frequencyHz, powerDbm }: Tone): Promise<void> {
    const { scpi } = this;
    checkRange(scpi, 'a frequency', frequencyHz, [LOWEST_HZ, this.highestHz], 'Hz');
    checkRange(scpi, 'a power', powerDbm, POWER_RANGE_DBM, 'dBm');
    await scpi.clearStatus();
    await scpi.set(`SOUR:POW ${powerDbm.toFixed(2)} DBM`);
    await scpi.complete(`SOUR:FREQ ${frequencyHz.toFixed(2)}`, SETTLES_WITHIN_S);
    this.hasTone = true;
  }

  async setOutput(isOn: boolean): Promise<void> {
    if (isOn && !this.hasTone) throw new Error('an output was switched on before its tone was set');
    await switchOutput(this.scpi, 'OUTP:STAT', isOn, SETTLES_WITHIN_S);
  }

  makeSafe(): Promise<void> {
    this.hasTone = false;
    return this.setOutput(false);
  }
}
