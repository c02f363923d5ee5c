import { Random } from '@shared/math/random';
import type { Forced, Terminal } from '../power/ports';
import { choiceOf, formatReal, isOn, numberIn, ScpiError, type Commands } from './commands';
import type { InstrumentModel } from './instrument';

const [NOISE_V, NOISE_A] = [5e-6, 1e-9];
/** Of both leads, which a measurement on two wires includes. */
const LEAD_OHMS = 0.2;
const QUANTITIES = { VOLT: ['VOLTage', 210], CURR: ['CURRent', 1.05] } as const;
type Quantity = keyof typeof QUANTITIES;

interface Settings {
  forced: Quantity;
  measured: Quantity;
  levels: Record<Quantity, number>;
  limits: Record<Quantity, number>;
  isOn: boolean;
  isFourWire: boolean;
}

const atReset = (): Settings => ({
  forced: 'VOLT',
  measured: 'CURR',
  levels: { VOLT: 0, CURR: 0 },
  limits: { VOLT: 21, CURR: 105e-6 },
  isOn: false,
  isFourWire: false,
});

const quantityIn = (text: string): Quantity =>
  choiceOf(text.replace(/['"]/g, ''), ['VOLTage', 'CURRent']) as Quantity;

/** A Keithley source meter, in the dialect of either model. */
export class SourceMeterModel implements InstrumentModel {
  readonly name = 'meter';
  readonly commands: Commands;
  private settings = atReset();
  private readonly random: Random;

  constructor(
    private readonly terminal: () => Terminal,
    seed: number,
    readonly plays: 'MODEL 2450' | 'MODEL 2400' = 'MODEL 2450',
  ) {
    this.random = new Random(seed, 'source meter');
    const of2400: Commands = {
      ':SYSTem:RSENse': (value) => void (this.settings.isFourWire = isOn(value)),
      ':TRIGger:COUNt': (value) => void numberIn(value, [1, 1]),
      ':FORMat:ELEMents': (value) => void choiceOf(value, ['VOLTage,CURRent']),
    };
    this.commands = {
      ':SOURce:FUNCtion': (value) => void (this.settings.forced = quantityIn(value)),
      ':SENSe:FUNCtion': (value) => void (this.settings.measured = quantityIn(value)),
      ':OUTPut[:STATe]': (value) => void (this.settings.isOn = isOn(value)),
      ':OUTPut[:STATe]?': () => `${Number(this.settings.isOn)}`,
      ':READ?': () => this.read(),
      ...this.commandsOf('VOLT'),
      ...this.commandsOf('CURR'),
      ...(plays === 'MODEL 2400' ? of2400 : { '*LANG?': () => 'SCPI' }),
    };
  }

  get output(): Forced | undefined {
    const { isOn, forced, levels, limits } = this.settings;
    if (!isOn) return undefined;
    return forced === 'VOLT'
      ? { quantity: 'voltage', level: levels.VOLT, limit: limits.CURR }
      : { quantity: 'current', level: levels.CURR, limit: limits.VOLT };
  }

  reset(): void {
    this.settings = atReset();
  }

  private commandsOf(quantity: Quantity): Commands {
    const [node, most] = QUANTITIES[quantity];
    const is2400 = this.plays === 'MODEL 2400';
    const of2450 = quantity === 'VOLT' ? ':SOURce:CURRent:VLIMit' : ':SOURce:VOLTage:ILIMit';
    const limit = is2400 ? `:SENSe:${node}:PROTection` : of2450;
    const commands: Commands = {
      [`:SOURce:${node}[:LEVel]`]: (value) => {
        this.settings.levels[quantity] = numberIn(value, [-most, most]);
      },
      [`:SOURce:${node}:RANGe:AUTO`]: (value) => void isOn(value),
      [`:SENSe:${node}:RANGe:AUTO`]: (value) => void isOn(value),
      [`:SENSe:${node}:NPLCycles`]: (value) => void numberIn(value, [0.01, 10]),
      [limit]: (value) => void (this.settings.limits[quantity] = numberIn(value, [0, most])),
      [`${limit}:TRIPped?`]: () =>
        `${Number(this.settings.forced !== quantity && this.terminal().isLimited)}`,
    };
    if (is2400) commands[`:SOURce:${node}:MODE`] = (value) => void choiceOf(value, ['FIXed']);
    else commands[`:SENSe:${node}:RSENse`] = (on) => void (this.settings.isFourWire = isOn(on));
    return commands;
  }

  private read(): string {
    const { settings, random } = this;
    const is2400 = this.plays === 'MODEL 2400';
    if (is2400 && !settings.isOn) throw new ScpiError(803, 'Not permitted with OUTPUT off');
    const { voltageV, currentA } = this.terminal();
    const leadsV = settings.isFourWire ? 0 : LEAD_OHMS * currentA;
    const readings = {
      VOLT: formatReal(voltageV + leadsV + NOISE_V * random.normal()),
      CURR: formatReal(currentA + NOISE_A * random.normal()),
    };
    return is2400 ? `${readings.VOLT},${readings.CURR}` : readings[settings.measured];
  }
}
