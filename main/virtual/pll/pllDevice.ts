import { sum } from '@shared/math/arrays';
import { decibels } from '@shared/math/complex';
import { Random } from '@shared/math/random';
import { simulateEdges } from '@shared/pll/edges';
import type { Loop } from '@shared/pll/loop';
import { simulateLoop, type SimulatedLoop } from '@shared/pll/multitone';
import { contributionsAt, freeVcoNoise, referenceNoise, transferAt } from '@shared/pll/noise';
import { PllRegisters, type PllRole } from '@shared/pll/registers';
import type { ClockSignal, Spur, Tone } from '@shared/pll/signals';
import { referenceSpurs } from '@shared/pll/spurs';
import type { RegisterMap } from '@shared/registers/map';
import type { VirtualDevice } from '../device';
import { RegisterFile } from '../registerFile';
import { PllDie } from './die';

/** The reference at the board's input, where the generator's tone is added to it. */
const REFERENCE_DBM = 0;
/** A 1.2 V square wave from a matched source has a fundamental of this power in 50 Ω. */
const MATCHED_OUTPUT_DBM = 1.6;
const CAPTURE_CYCLES = 500;
/** Where in its ripple the control voltage is left when a locked loop opens. */
const LEFT_OFF_BY_V = 0.003;

/** A PLL whose lock, spectrum and frequency follow from its registers and the order of their writes. */
export class PllDevice implements VirtualDevice {
  readonly chip: string;
  readonly registers: RegisterFile;
  readonly die: PllDie;
  private readonly roles: PllRegisters;
  private readonly random: Random;
  /** The filter starts discharged. */
  private controlV = 0;
  private lock: { loop: Loop; simulated: SimulatedLoop } | undefined;
  private settledFor = '';
  private gate: { cyclesLeft: number; counted: number } | undefined;

  constructor(map: RegisterMap, seed: number) {
    this.chip = map.chip;
    this.roles = new PllRegisters(map);
    this.registers = new RegisterFile(map, () => this.settle());
    this.die = new PllDie(seed, this.roles.targetHz, map.constants.vcoHzPerV);
    this.random = new Random(seed, 'pll counter');
    this.registers.onTrigger(this.roles.field('counterStart'), () => {
      // The gate opens anywhere in a cycle of the output.
      this.gate = { cyclesLeft: 2 ** this.codeOf('counterGate'), counted: this.random.uniform() };
      Object.assign(this.registers.values, this.roles.values({ counterDone: 0, count: 0 }));
    });
  }

  get isLocked(): boolean {
    return this.lock !== undefined;
  }

  elapse(durationUs: number): void {
    const { gate, roles } = this;
    if (!gate) return;
    const cycles = Math.min(gate.cyclesLeft, (durationUs * roles.referenceHz) / 1e6);
    gate.counted += cycles * (this.outputHz() / roles.referenceHz);
    gate.cyclesLeft -= cycles;
    const count = Math.min(roles.field('count').maximum, Math.floor(gate.counted));
    Object.assign(
      this.registers.values,
      roles.values({ count, counterDone: Number(gate.cyclesLeft === 0) }),
    );
    if (gate.cyclesLeft === 0) this.gate = undefined;
  }

  clockOutput(interferer: Tone | undefined): ClockSignal {
    const { roles, lock } = this;
    const { referenceHz, outputDivider } = roles;
    const inDb = (ratio: number): number => 10 * Math.log10(ratio);
    // Half of a tone beside the carrier is phase modulation, and the input buffer removes the rest.
    const offsetHz = interferer ? Math.abs(interferer.frequencyHz - referenceHz) : 0;
    const added: Spur[] =
      interferer && offsetHz > 0
        ? [{ offsetHz, dbc: interferer.powerDbm - REFERENCE_DBM - inDb(4) }]
        : [];
    const monitor = roles.findField('monitor');
    if (monitor && this.registers.values[monitor.name] === monitor.enums?.reference) {
      return {
        frequencyHz: referenceHz,
        powerDbm: REFERENCE_DBM,
        noiseDbcPerHz: (hz) => inDb(referenceNoise(hz)),
        spurs: added,
      };
    }

    const tone = { frequencyHz: this.outputHz(), powerDbm: this.outputDbm() };
    if (!lock)
      return {
        ...tone,
        noiseDbcPerHz: (hz) => inDb(freeVcoNoise(hz) / outputDivider ** 2),
        spurs: [],
      };
    const { loop, simulated } = lock;
    const fromFeedbackDb = inDb((loop.divider / outputDivider) ** 2);
    const passed = added.map((spur) => ({
      ...spur,
      dbc: spur.dbc + decibels(transferAt(loop, simulated, spur.offsetHz)),
    }));
    return {
      ...tone,
      noiseDbcPerHz: (hz) =>
        inDb(sum(Object.values(contributionsAt(loop, simulated, hz))) / outputDivider ** 2),
      spurs: [...passed, ...referenceSpurs(loop)].map((spur) => ({
        ...spur,
        dbc: spur.dbc + fromFeedbackDb,
      })),
    };
  }

  /** A loop that slips a cycle is taken to be lost: the slow pull-in of an ideal XOR is left out. */
  private settle(): void {
    const { roles, die, registers } = this;
    const loop = die.loopAsBuilt(roles.loopOf(registers.values));
    const forcedV = this.codeOf('dacSwitch')
      ? roles.physical('dacCode', registers.values)
      : undefined;
    const key = JSON.stringify([loop, forcedV]);
    if (key === this.settledFor) return;
    this.settledFor = key;

    if (this.lock) this.controlV = die.lockV + LEFT_OFF_BY_V;
    this.controlV = forcedV ?? this.controlV;
    const detuning = die.frequencyHz(this.controlV) / roles.targetHz - 1;
    const isClosed = forcedV === undefined && loop.detectors.length > 0;
    const captures =
      isClosed &&
      simulateEdges(loop, { referenceError: () => 0, cycles: CAPTURE_CYCLES, detuning });
    const simulated = captures ? simulateLoop(loop) : undefined;
    this.lock = simulated && { loop, simulated };
  }

  private outputHz(): number {
    const { targetHz, outputDivider } = this.roles;
    return (this.lock ? targetHz : this.die.frequencyHz(this.controlV)) / outputDivider;
  }

  private outputDbm(): number {
    if (!this.roles.findField('driverImpedance')) return MATCHED_OUTPUT_DBM;
    const sourceOhm = this.roles.physical('driverImpedance', this.registers.values);
    return MATCHED_OUTPUT_DBM + 20 * Math.log10(100 / (50 + sourceOhm));
  }

  private codeOf(role: PllRole): number {
    return this.registers.values[this.roles.field(role).name];
  }
}
