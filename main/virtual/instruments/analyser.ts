import { Random } from '@shared/math/random';
import type { ClockSignal } from '@shared/pll/signals';
import type { InstrumentFault, InstrumentFaults } from '../faults';
import {
  choiceOf,
  formatReal,
  isOn,
  numberIn,
  ScpiError,
  type Answer,
  type Commands,
} from './commands';
import type { InstrumentModel } from './instrument';
import { residual, sweep } from './sweep';

const HIGHEST_OFFSET_HZ = 26.5e9;
const NARROWEST_SPAN_HZ = 10;
/** Stands for each result of a sweep that found no carrier. */
const NO_RESULT = -999;
const NOT_A_NUMBER = 9.91e37;
const OFFSET = '[:SENSe]:LPLot:FREQuency:OFFSet';
const USUAL_SWEEP = { startHz: 100, stopHz: 1e6, points: 601 };
const AT_RESET = {
  ...USUAL_SWEEP,
  isContinuous: true,
  format: 'ASC',
  byteOrder: 'NORM',
};

/** A phase-noise analyser that answers as a Keysight PXA's log plot does. */
export class AnalyserModel implements InstrumentModel {
  readonly name = 'analyser';
  readonly plays = 'N9030B';
  private readonly random: Random;
  private settings = { ...AT_RESET };
  private carrierHz = 1e9;
  private results: { summary: number[]; trace: number[] } | undefined;
  private sweepCount = 0;

  readonly commands: Commands = {
    '*OPT?': () => '"526"',
    ':INSTrument:CATalog?': () => '"PNOISE 14"',
    ':INSTrument[:SELect]': (mode) => void choiceOf(mode, ['PNOISE']),
    ':INSTrument[:SELect]?': () => 'PNOISE',
    ':CONFigure:LPLot': () => this.change(USUAL_SWEEP),
    ':CONFigure?': () => 'LPL',
    ':INITiate:CONTinuous': (value) => void (this.settings.isContinuous = isOn(value)),
    ':INITiate:CONTinuous?': () => `${Number(this.settings.isContinuous)}`,
    ':FORMat[:TRACe][:DATA]': (format) => {
      this.settings.format = choiceOf(format, ['ASCii', 'REAL,32', 'REAL,64']);
    },
    ':FORMat[:TRACe][:DATA]?': () => this.settings.format,
    ':FORMat:BORDer': (order) => {
      this.settings.byteOrder = choiceOf(order, ['NORMal', 'SWAPped']);
    },
    ':FORMat:BORDer?': () => this.settings.byteOrder,
    '[:SENSe]:FREQuency:CARRier:SEARch': () => {
      this.carrierHz = this.input()?.frequencyHz ?? this.carrierHz;
    },
    '[:SENSe]:FREQuency:CARRier?': () => formatReal(this.carrierHz),
    // Each limit pushes the other out of its way.
    [`${OFFSET}:STARt`]: (value) => {
      const startHz = numberIn(value, [1, HIGHEST_OFFSET_HZ - NARROWEST_SPAN_HZ], 'HZ');
      this.change({ startHz, stopHz: Math.max(this.settings.stopHz, startHz + NARROWEST_SPAN_HZ) });
    },
    [`${OFFSET}:STARt?`]: () => formatReal(this.settings.startHz),
    [`${OFFSET}:STOP`]: (value) => {
      const stopHz = numberIn(value, [100, HIGHEST_OFFSET_HZ], 'HZ');
      this.change({ stopHz, startHz: Math.min(this.settings.startHz, stopHz - NARROWEST_SPAN_HZ) });
    },
    [`${OFFSET}:STOP?`]: () => formatReal(this.settings.stopHz),
    '[:SENSe]:LPLot:SWEep:POINts': (value) =>
      this.change({ points: Math.round(numberIn(value, [601, 20_001])) }),
    '[:SENSe]:LPLot:SWEep:POINts?': () => `${this.settings.points}`,
    ':INITiate[:IMMediate]': () => this.measure(),
    ':INITiate:LPLot': () => this.measure(),
    ':ABORt': () => undefined,
    ':FETCh:LPLot[1]?': () => this.encode(this.latest().summary),
    ':FETCh:LPLot3?': () => this.traceAnswer(),
    ':READ:LPLot[1]?': () => {
      this.measure();
      return this.encode(this.latest().summary);
    },
    ':READ:LPLot3?': () => {
      this.measure();
      return this.traceAnswer();
    },
  };

  constructor(
    /** What is on its connector. */
    private readonly input: () => ClockSignal | undefined,
    seed: number,
    private readonly faults: InstrumentFaults = {},
  ) {
    this.random = new Random(seed, 'analyser');
  }

  reset(): void {
    this.change(AT_RESET);
  }

  /** A result does not outlive the settings that it was taken with. */
  private change(settings: Partial<typeof AT_RESET>): void {
    Object.assign(this.settings, settings);
    this.results = undefined;
  }

  private has(fault: InstrumentFault): boolean {
    return this.sweepCount >= (this.faults[fault] ?? Infinity);
  }

  private measure(): void {
    this.sweepCount++;
    this.results = undefined;
    if (this.has('error')) throw new ScpiError(-300, 'Device-specific error;Input overload');
    const clock = this.input();
    if (!clock) {
      this.results = { summary: Array<number>(7).fill(NO_RESULT), trace: [] };
      return;
    }
    const swept = sweep(clock, this.settings, this.random);
    const levels = swept.densities.map((density) => 10 * Math.log10(density));
    const phaseRad = residual(swept, 0);
    this.results = {
      summary: [
        clock.powerDbm,
        clock.frequencyHz,
        (phaseRad * 180) / Math.PI,
        phaseRad,
        residual(swept, 1),
        levels[0],
        levels.at(-1)!,
      ],
      trace: swept.offsetsHz.flatMap((offsetHz, at) => [offsetHz, levels[at]]),
    };
  }

  private latest(): { summary: number[]; trace: number[] } {
    if (this.results) return this.results;
    throw new ScpiError(-230, 'Data corrupt or stale');
  }

  private traceAnswer(): Answer {
    const trace = [...this.latest().trace];
    if (this.has('timeout')) return undefined;
    if (this.has('nan') && trace.length > 0) trace[2 * (trace.length >> 2) + 1] = NOT_A_NUMBER;
    const answer = this.encode(trace);
    return this.has('short-block') ? answer.slice(0, answer.length >> 1) : answer;
  }

  private encode(values: number[]): string | Uint8Array {
    const { format, byteOrder } = this.settings;
    if (format === 'ASC') return values.map(formatReal).join(',');
    const width = format === 'REAL,32' ? 4 : 8;
    const view = new DataView(new ArrayBuffer(width * values.length));
    values.forEach((value, at) =>
      view[width === 4 ? 'setFloat32' : 'setFloat64'](width * at, value, byteOrder === 'SWAP'),
    );
    const digits = `${view.byteLength}`;
    return Buffer.concat([Buffer.from(`#${digits.length}${digits}`), new Uint8Array(view.buffer)]);
  }
}
