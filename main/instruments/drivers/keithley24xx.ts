// Source meters: one quantity is forced, and the other is measured under a limit.
import type { Reading, SourceMeter } from '../benchKinds';
import { checkRange, type Driver, type Source } from '../driver';
import type { Scpi } from '../scpi';
import { inCompliance, plain, switchOutput } from './dcSource';

type Quantity = 'VOLT' | 'CURR';
const OTHER = { VOLT: 'CURR', CURR: 'VOLT' } as const;
/** The ranges in which it gives its full current. */
const [MOST_V, MOST_A] = [21, 1.05];

interface Dialect {
  limit(forced: Quantity): string;
  setUp(forced: Quantity, isFourWire: boolean): string[];
  /** `:READ?` gives volts and amperes, not just the measured one. */
  readsBoth: boolean;
}

const MODEL_2400: Dialect = {
  limit: (forced) => `:SENS:${OTHER[forced]}:PROT`,
  setUp: (forced, isFourWire) => [
    `:SOUR:${forced}:MODE FIX`,
    `:SYST:RSEN ${Number(isFourWire)}`,
    ':TRIG:COUN 1',
    ':FORM:ELEM VOLT,CURR',
  ],
  readsBoth: true,
};

const MODEL_2450: Dialect = {
  limit: (forced) => `:SOUR:${forced}:${forced === 'VOLT' ? 'ILIM' : 'VLIM'}`,
  setUp: (forced, isFourWire) => [`:SENS:${OTHER[forced]}:RSEN ${Number(isFourWire)}`],
  readsBoth: false,
};

export const keithley2400: Driver = {
  kind: 'sourceMeter',
  title: 'Keithley 2400',
  maker: /keithley/i,
  model: /^(MODEL )?2400$/i,
  open: (scpi) => new Meter(scpi, MODEL_2400),
};

export const keithley2450: Driver = {
  kind: 'sourceMeter',
  title: 'Keithley 2450',
  maker: /keithley/i,
  model: /^(MODEL )?2450$/i,
  async open(scpi) {
    if ((await scpi.text('*LANG?')) === 'SCPI') return new Meter(scpi, MODEL_2450);
    throw scpi.link.fault(
      'instrument-option',
      'does not answer "*LANG?" with SCPI; choose that command set in its system settings, and restart it',
    );
  },
};

interface Setting {
  forced: Quantity;
  level: number;
  limit: number;
  isFourWire: boolean;
}

class Meter implements SourceMeter, Source {
  private setting: Setting | undefined;

  constructor(
    private readonly scpi: Scpi,
    private readonly dialect: Dialect,
  ) {}

  async setVoltage({ voltageV, limitA }: Parameters<SourceMeter['setVoltage']>[0]): Promise<void> {
    checkRange(this.scpi, 'a voltage', voltageV, [-MOST_V, MOST_V], 'V');
    checkRange(this.scpi, 'a current limit', limitA, [1e-9, MOST_A], 'A');
    // With a sense lead off, four wires would drive the voltage far past its setting.
    await this.apply({ forced: 'VOLT', level: voltageV, limit: limitA, isFourWire: false });
  }

  async setCurrent(level: Parameters<SourceMeter['setCurrent']>[0]): Promise<void> {
    const { currentA, limitV, isFourWire } = level;
    checkRange(this.scpi, 'a current', currentA, [-MOST_A, MOST_A], 'A');
    checkRange(this.scpi, 'a voltage limit', limitV, [0.02, MOST_V], 'V');
    await this.apply({ forced: 'CURR', level: currentA, limit: limitV, isFourWire });
  }

  async setOutput(isOn: boolean): Promise<void> {
    if (isOn && !this.setting)
      throw new Error('an output was switched on before its limit was set');
    await switchOutput(this.scpi, isOn);
  }

  async measure(): Promise<Reading> {
    const { scpi, setting, dialect } = this;
    if (!setting) throw new Error('a source meter was read before it was set');
    const { forced, level, limit } = setting;
    const values = await scpi.values(':READ?');
    if (values.length !== (dialect.readsBoth ? 2 : 1)) {
      throw scpi.unexpected(':READ?', `${values.length} values`);
    }
    if ((await scpi.number(`${dialect.limit(forced)}:TRIP?`)) !== 0) {
      throw inCompliance(scpi, limit, forced === 'VOLT' ? 'A' : 'V');
    }
    const [first, second = first] = scpi.real(':READ?', values);
    return forced === 'VOLT'
      ? { voltageV: level, currentA: second }
      : { voltageV: first, currentA: level };
  }

  makeSafe(): Promise<void> {
    this.setting = undefined;
    return this.setOutput(false);
  }

  private async apply(setting: Setting): Promise<void> {
    const { scpi, dialect, setting: before } = this;
    const { forced, level, limit, isFourWire } = setting;
    this.setting = undefined;
    await scpi.clearStatus();
    if (before?.forced !== forced || before.isFourWire !== isFourWire) {
      await this.setOutput(false);
      const measured = OTHER[forced];
      for (const command of [
        `:SOUR:FUNC ${forced}`,
        `:SENS:FUNC '${measured}'`,
        `:SOUR:${forced}:RANG:AUTO 1`,
        `:SENS:${measured}:RANG:AUTO 1`,
        `:SENS:${measured}:NPLC 1`,
        ...dialect.setUp(forced, isFourWire),
      ]) {
        await scpi.set(command);
      }
    }
    await scpi.set(`${dialect.limit(forced)} ${plain(limit)}`);
    await scpi.set(`:SOUR:${forced}:LEV ${plain(level)}`);
    this.setting = setting;
  }
}
