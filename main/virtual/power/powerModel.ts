import { clamp, indices, sum } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { fieldWithRole, type FieldValues, type RegisterMap } from '@shared/registers/map';
import { enumName, physicalValue } from '@shared/registers/values';
import { bitRateOf, compressedChannels } from '@shared/wireless/dataRate';
import { across, link, regulator, type Terminals } from './circuits';
import { drawPowerDie, type PowerDie } from './die';
import type { Drive, PowerPorts, Signal } from './ports';

const LINK_HZ = 8e6;
const SHUNT_OHMS = 100;
const COIL_LAG_RAD = 0.5;
/** The mean of sin⁵ over a cycle, of which only the positive half conducts. */
const HALF_WAVE_MEAN = 8 / (15 * Math.PI);
const PULSE_EDGE_S = 0.5e-9;
/** The pattern of bits repeats after these. */
const PATTERN_BITS = 256;

/** The power receiver, the core's consumption and the transmitter, behind the board's test switches. */
export class PowerModel implements PowerPorts {
  readonly die: PowerDie;
  private readonly random: Random;

  constructor(
    private readonly map: RegisterMap,
    private readonly registers: { readonly values: FieldValues },
    seed: number,
  ) {
    this.die = drawPowerDie(seed);
    this.random = new Random(seed, 'radio');
  }

  solve(drive: Drive): Terminals {
    const route = this.setting('power.route');
    if (route === 'regulator') return regulator(this.die, drive);
    if (route === 'link') return link(this.die, drive);
    const supply = across(drive.supply);
    if (route !== 'core') return { supply, meter: across(drive.meter) };
    // Bias currents are steady, while switched capacitance draws in proportion to the voltage.
    const ohms = 1 / this.switchedWAtOneVolt();
    const meter = across(drive.meter, -this.amplifierA() * ohms, ohms);
    return { supply, meter: { ...meter, voltageV: Math.max(0, meter.voltageV) } };
  }

  probe(drive: Drive): Signal[] {
    if (this.setting('power.route') === 'link') return this.linkSignals(drive);
    return this.setting('radio.enable') === 'on' ? [this.pulses()] : [];
  }

  private setting(role: string): string | undefined {
    const field = fieldWithRole(this.map, role);
    return enumName(field, this.registers.values[field.name]);
  }

  private amplifierA(): number {
    const biases = indices(this.map.constants.channels).map((channel) => {
      const field = fieldWithRole(this.map, `channel${channel}.bias`);
      return physicalValue(field, this.registers.values[field.name]) ?? 0;
    });
    return sum(biases);
  }

  private switchedWAtOneVolt(): number {
    const { map, die } = this;
    const compressed = compressedChannels(map, this.registers.values);
    const sentHz = this.setting('radio.enable') === 'on' ? bitRateOf(map, compressed) : 0;
    return (
      map.constants.channels * die.converterW +
      compressed * die.compressorW +
      sentHz * die.energyPerBitJ
    );
  }

  /** The voltage and the shunt of the driving coil, and then of the rectifier's input. */
  private linkSignals(drive: Drive): Signal[] {
    const { supply, meter, coilW, rectifierW } = link(this.die, drive);
    if (supply.voltageV === 0) return [];
    const coilA = (2 * coilW) / (supply.voltageV * Math.cos(COIL_LAG_RAD));
    const inputV = meter.voltageV + this.die.rectifierDropV;
    const inputA = rectifierW / (inputV * HALF_WAVE_MEAN);
    const sine = (timeS: number, lagRad = 0): number =>
      Math.sin(2 * Math.PI * LINK_HZ * timeS - lagRad);
    return [
      (timeS) => supply.voltageV * sine(timeS),
      (timeS) => SHUNT_OHMS * coilA * sine(timeS, COIL_LAG_RAD),
      (timeS) => inputV * sine(timeS),
      (timeS) => SHUNT_OHMS * inputA * Math.max(0, sine(timeS)) ** 4,
    ];
  }

  /** On-off keying: the oscillator runs for each 1, with raised-cosine edges. */
  private pulses(): Signal {
    const { map, random } = this;
    const { pulseV, pulseWidthS, carrierHz } = this.die;
    const bitRateHz = bitRateOf(map, compressedChannels(map, this.registers.values));
    const bits = indices(PATTERN_BITS).map((bit) => bit === 0 || random.normal() > 0);
    return (timeS) => {
      const bit = Math.round(timeS * bitRateHz);
      const fromCentreS = timeS - bit / bitRateHz;
      const edge = clamp((pulseWidthS / 2 - Math.abs(fromCentreS)) / PULSE_EDGE_S, -0.5, 0.5);
      if (edge === -0.5 || !bits.at(bit % PATTERN_BITS)) return 0;
      const envelope = (1 + Math.sin(Math.PI * edge)) / 2;
      return pulseV * envelope * Math.cos(2 * Math.PI * carrierHz * fromCentreS);
    };
  }
}
