import { randomBinomial } from 'd3-random';
import { inputError } from '@shared/errors';
import { Random } from '@shared/math/random';
import type { RegisterMap } from '@shared/registers/map';
import { BUNDLE_LANES, type Bundle } from '@shared/serdes/bundle';
import { ReceiverDriver, type LaneRole } from '../../chips/receiver/driver';
import type { VirtualDevice } from '../device';
import { RegisterFile } from '../registerFile';
import { mismatchOf } from './die';
import { SignalPath } from './signalPath';

/** With more errors than this, a checker cannot tell the pattern from noise for long. */
const WORST_LOCKED_BER = 0.1;

/** A receiver's checkers and correlators. Each count is drawn from the chance that its lane gives. */
export class ReceiverDevice implements VirtualDevice {
  readonly chip: string;
  readonly registers: RegisterFile;
  private readonly driver: ReceiverDriver;
  private readonly paths: SignalPath[] = [];
  private readonly binomial: ReturnType<typeof randomBinomial.source>;
  /** By lane: the bits that a running checker has seen, and those that a correlator still needs. */
  private readonly checkedBits = new Map<number, number>();
  private readonly awaitedBits = new Map<number, number>();

  constructor(
    map: RegisterMap,
    private readonly seed: number,
    private readonly bundle: Bundle,
  ) {
    this.chip = map.chip;
    this.registers = new RegisterFile(map);
    this.driver = new ReceiverDriver(map);
    if (this.driver.lanes.length > BUNDLE_LANES) {
      throw inputError(
        'too-many-lanes',
        `A virtual receiver has up to ${BUNDLE_LANES} lanes; lower "lanes" in the map of ${map.chip}.`,
      );
    }
    const random = new Random(seed, 'receiver counts');
    this.binomial = randomBinomial.source(() => random.uniform());
    for (const lane of this.driver.lanes) {
      this.on(lane, 'checkerStart', () => {
        this.checkedBits.set(lane, 0);
        this.show(lane, { locked: 1, errors: 0, bitsLow: 0, bitsHigh: 0 });
      });
      this.on(lane, 'checkerStop', () => this.checkedBits.delete(lane));
      this.on(lane, 'correlatorStart', () => {
        this.awaitedBits.set(lane, this.blockBits(lane));
        this.show(lane, { correlatorDone: 0 });
      });
    }
  }

  elapse(durationUs: number): void {
    const bits = Math.round((durationUs * this.driver.bitRateHz) / 1e6);
    if (bits === 0) return;
    for (const [lane, before] of this.checkedBits) this.check(lane, before, bits);
    for (const [lane, awaited] of this.awaitedBits) {
      if (awaited > bits) this.awaitedBits.set(lane, awaited - bits);
      else this.correlate(lane);
    }
  }

  pathOf(lane: number): SignalPath {
    const { driver, registers, bundle, seed } = this;
    this.paths[lane] ??= new SignalPath(
      driver,
      lane,
      registers.values,
      bundle,
      mismatchOf(seed, lane),
    );
    return this.paths[lane];
  }

  private check(lane: number, before: number, bits: number): void {
    const total = before + bits;
    const wordSize = 2 ** this.driver.field(lane, 'bitsLow').widthBits;
    this.checkedBits.set(lane, total);
    this.show(lane, { bitsLow: total % wordSize, bitsHigh: Math.floor(total / wordSize) });

    const path = this.pathOf(lane);
    const slicer = path.slicer();
    const transmitter = this.driver.transmitter(lane);
    const hasPattern =
      !transmitter || this.registers.values[transmitter.name] === transmitter.enums?.prbs11;
    const isLocked = hasPattern && path.errorRatio(slicer, 'data') <= WORST_LOCKED_BER;
    const source = this.driver.findField(lane, 'checkerSource');
    const isAmplitude = source && this.registers.values[source.name] === source.enums?.amplitude;
    const chance = isLocked ? path.errorRatio(slicer, isAmplitude ? 'amplitude' : 'data') : 0.5;
    this.show(lane, {
      errors: this.codeOf(lane, 'errors') + this.draw(bits, chance),
      locked: isLocked ? this.codeOf(lane, 'locked') : 0,
    });
  }

  private correlate(lane: number): void {
    this.awaitedBits.delete(lane);
    const path = this.pathOf(lane);
    const slicer = path.slicer();
    const [dataOnes, amplitudeOnes] = (['data', 'amplitude'] as const).map((latch) =>
      this.draw(this.blockBits(lane), path.ones(slicer, latch)),
    );
    this.show(lane, { dataOnes, amplitudeOnes, correlatorDone: 1 });
    const hasChoice = this.driver.findField(lane, 'correlatorLane');
    const fromLane = hasChoice ? this.codeOf(lane, 'correlatorLane') : lane;
    for (let delayUi = 0; this.driver.findField(lane, `correlation${delayUi}`); delayUi++) {
      const correlation = path.correlation(slicer, fromLane, delayUi);
      const agreements = this.draw(dataOnes, (1 + correlation) / 2);
      this.show(lane, { [`correlation${delayUi}`]: agreements });
    }
  }

  /** JavaScript engines differ in the last bits of a sine, and a seed must give the same on all. */
  private draw(trials: number, chance: number): number {
    const expected = Number((trials * chance).toFixed(4));
    return this.binomial(trials, Number((expected / trials || 0).toPrecision(7)))();
  }

  private blockBits(lane: number): number {
    return 2 ** this.codeOf(lane, 'correlatorLength');
  }

  private codeOf(lane: number, role: LaneRole): number {
    return this.registers.values[this.driver.field(lane, role).name];
  }

  /** Counters stay at their highest value. */
  private show(lane: number, codes: Partial<Record<LaneRole, number>>): void {
    for (const [role, code] of Object.entries(codes)) {
      const field = this.driver.findField(lane, role as LaneRole);
      if (field) this.registers.values[field.name] = Math.min(field.maximum, code!);
    }
  }

  private on(lane: number, role: LaneRole, action: () => void): void {
    const field = this.driver.findField(lane, role);
    if (field) this.registers.onTrigger(field, action);
  }
}
