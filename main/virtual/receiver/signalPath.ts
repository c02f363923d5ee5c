import { sum } from '@shared/math/arrays';
import type { FieldValues } from '@shared/registers/map';
import { BENCH } from '@shared/serdes/boards';
import type { Bundle } from '@shared/serdes/bundle';
import { cursorOf, cursorsOf, peakPosition, pulseAt, type Source } from '@shared/serdes/cursors';
import { FRONT_END_CODES, FRONT_END_ROLES, FrontEnd } from '@shared/serdes/frontEnd';
import { SAMPLES_PER_UI } from '@shared/serdes/pulseGrid';
import { Slicer } from '@shared/serdes/slicer';
import {
  modelCode,
  voltsPerCode,
  type LaneRole,
  type ReceiverDriver,
} from '../../chips/receiver/driver';
import { Amplitudes } from './amplitudes';
import type { LaneMismatch } from './die';

/** Gauss–Hermite: three instants stand for Gaussian jitter, in the body of a distribution. */
const JITTER_NODES = [
  { sigmas: 0, weight: 2 / 3 },
  { sigmas: Math.sqrt(3), weight: 1 / 6 },
  { sigmas: -Math.sqrt(3), weight: 1 / 6 },
];
const SILENCE = new Float64Array(0);

export type Latch = 'data' | 'amplitude';

/** Keeps the last result until its key changes. */
function lastResult<Value>(): (key: unknown[], compute: () => Value) => Value {
  let last: { key: unknown[]; value: Value } | undefined;
  return (key, compute) => {
    if (!last || key.some((part, index) => part !== last!.key[index])) {
      last = { key, value: compute() };
    }
    return last.value;
  };
}

/** What one lane's latches see, given the registers as they are now. */
export class SignalPath {
  private readonly frontEnd: FrontEnd;
  private readonly taps: { name: string; stepV: number }[][];
  private readonly lastPulses = lastResult<Float64Array[]>();
  private readonly lastSlicer = lastResult<Slicer>();
  private readonly lastPosition = lastResult<number>();
  private readonly lastInstants = lastResult<{ at: number; weight: number; body: Amplitudes }[]>();

  constructor(
    private readonly driver: ReceiverDriver,
    private readonly lane: number,
    private readonly registers: FieldValues,
    bundle: Bundle,
    readonly mismatch: LaneMismatch,
  ) {
    this.frontEnd = new FrontEnd(bundle, lane, driver.bitRateHz, BENCH.amplitudeV, mismatch);
    this.taps = driver.lanes.map((fromLane) =>
      driver
        .taps(lane, fromLane)
        .map((tap) => ({ name: tap.name, stepV: mismatch.tapGain * voltsPerCode(tap) })),
    );
  }

  errorRatio(slicer: Slicer, latch: Latch): number {
    return slicer.errorRatio(this.position(slicer), this.thresholdV(latch));
  }

  /** The share of all bits that a latch takes for a 1. */
  ones(slicer: Slicer, latch: Latch): number {
    const thresholdV = this.thresholdV(latch);
    return this.meanOverJitter(slicer, (body, cursorAt) => {
      const signs = [1, -1].map((symbol) => body.meanSign(symbol * cursorAt(0, 0) - thresholdV));
      return 0.5 + sum(signs) / 4;
    });
  }

  /** Of the amplitude latch with the symbol of `fromLane` `delayUi` earlier, at this lane's ones. */
  correlation(slicer: Slicer, fromLane: number, delayUi: number): number {
    const source = this.order().indexOf(fromLane);
    if (source < 0) return 0;
    const thresholdV = this.thresholdV('amplitude');
    return this.meanOverJitter(slicer, (body, cursorAt) => {
      const meanV = cursorAt(0, 0) - thresholdV;
      if (source === 0 && delayUi === 0) return body.meanSign(meanV);
      return body.correlation(meanV, cursorAt(source, delayUi));
    });
  }

  /** A silent lane's latch decides on noise, so the taps that it drives then add interference. */
  slicer(): Slicer {
    const { driver, registers } = this;
    // A map without some of the controls has them fixed: full gain and peaking, and no CTXC.
    const codes = { ...FRONT_END_CODES, leftGain: 0, rightGain: 0 };
    for (const role of FRONT_END_ROLES) {
      const field = driver.findField(this.lane, role);
      if (field) codes[role] = modelCode(field, role, registers[field.name]);
    }
    const pulses = this.lastPulses(Object.values(codes), () => this.frontEnd.pulses(codes));
    const sending = driver.lanes.map((lane) => {
      const field = driver.transmitter(lane);
      return !field || registers[field.name] !== field.enums?.off;
    });
    const tapsV = this.taps.map((taps) => taps.map(({ name, stepV }) => registers[name] * stepV));
    return this.lastSlicer([pulses, ...sending, ...tapsV.flat()], () => {
      const sources = this.order().map((lane): Source => ({
        pulse: (sending[lane] && pulses[lane]) || SILENCE,
        tapsV: tapsV[lane],
      }));
      const jitterUi = BENCH.jitterS * driver.bitRateHz;
      return new Slicer({ sources, samplesPerUi: SAMPLES_PER_UI, noiseV: BENCH.noiseV, jitterUi });
    });
  }

  /** The clock falls once before the pulse's peak and once after. Decisions follow the clearer. */
  position(slicer: Slicer): number {
    const { phase, phasesPerUi } = this.driver;
    const clockUi = this.registers[phase.name] / phasesPerUi + this.mismatch.clockDelayUi;
    return this.lastPosition([slicer, clockUi], () => {
      const { sources } = slicer.input;
      const peakUi = peakPosition(sources[0].pulse) / SAMPLES_PER_UI;
      const early = SAMPLES_PER_UI * (clockUi + Math.floor(peakUi - clockUi));
      const clarity = (at: number): number =>
        pulseAt(sources[0].pulse, at) /
        Math.hypot(BENCH.noiseV, ...cursorsOf([sources[0]], at, SAMPLES_PER_UI, [0]));
      return clarity(early) >= clarity(early + SAMPLES_PER_UI) ? early : early + SAMPLES_PER_UI;
    });
  }

  thresholdV(latch: Latch): number {
    const volts = (role: LaneRole): number => {
      const field = this.driver.findField(this.lane, role);
      return field ? this.registers[field.name] * voltsPerCode(field) : 0;
    };
    return latch === 'data'
      ? this.mismatch.dataOffsetV + volts('dataTrim')
      : this.mismatch.amplitudeOffsetV + volts('amplitudeTrim') + volts('threshold');
  }

  private order(): number[] {
    return [this.lane, ...this.driver.lanes.filter((lane) => lane !== this.lane)];
  }

  private meanOverJitter(
    slicer: Slicer,
    term: (body: Amplitudes, cursorAt: (source: number, delayUi: number) => number) => number,
  ): number {
    const { sources, jitterUi, noiseV } = slicer.input;
    const position = this.position(slicer);
    const instants = this.lastInstants([slicer, position], () =>
      JITTER_NODES.map(({ sigmas, weight }) => {
        const at = position + sigmas * jitterUi * SAMPLES_PER_UI;
        const body = new Amplitudes(cursorsOf(sources, at, SAMPLES_PER_UI, [0]), noiseV);
        return { at, weight, body };
      }),
    );
    return sum(
      instants.map(
        ({ at, weight, body }) =>
          weight *
          term(body, (source, delayUi) => cursorOf(sources[source], at, SAMPLES_PER_UI, delayUi)),
      ),
    );
  }
}
