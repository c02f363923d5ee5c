// Any chip whose map says `driver: pll`. Fields are found by role, never by name.
import { inputError } from '../errors';
import { indices } from '../math/arrays';
import {
  fieldWithRole,
  findRole,
  type Field,
  type FieldValues,
  type RegisterMap,
} from '../registers/map';
import { physicalValue } from '../registers/values';
import { DETECTOR_PHASES, detectorsFor, type Loop } from './loop';

export type PllRole =
  | 'pumpCurrent'
  | 'bias'
  | 'resistance'
  | 'capacitance'
  | 'dacCode'
  | 'dacSwitch'
  | 'driverImpedance'
  | 'monitor'
  | 'count'
  | `counter${'Start' | 'Done' | 'Gate'}`;

const CONSTANTS = ['referenceHz', 'divider', 'outputDivider', 'vcoHzPerV', 'c2F', 'delayS'];

/** What a PLL's registers mean. */
export class PllRegisters {
  readonly referenceHz: number;
  /** Of the VCO, in lock. */
  readonly targetHz: number;
  readonly outputDivider: number;
  readonly detectors: Field[];

  constructor(readonly map: RegisterMap) {
    const { constants } = map;
    if (map.driver !== 'pll' || !CONSTANTS.every((name) => constants[name] > 0)) {
      throw inputError(
        'wrong-driver',
        `${map.chip} is not a PLL: its map needs "driver: pll" with the constants ${CONSTANTS.join(', ')}; see docs/formats.md.`,
      );
    }
    this.referenceHz = constants.referenceHz;
    this.targetHz = constants.referenceHz * constants.divider;
    this.outputDivider = constants.outputDivider;
    this.detectors = indices(DETECTOR_PHASES).map((phase) =>
      fieldWithRole(map, `detector${phase}`),
    );
  }

  field(role: PllRole): Field {
    return fieldWithRole(this.map, role);
  }

  findField(role: PllRole): Field | undefined {
    return findRole(this.map, role);
  }

  /** Codes by role, as codes by name. */
  values(codes: Partial<Record<PllRole, number>>): FieldValues {
    return Object.fromEntries(
      Object.entries(codes).map(([role, code]) => [this.field(role as PllRole).name, code]),
    );
  }

  /** M detectors, evenly spread; none for 0. */
  detectorValues(count: number): FieldValues {
    const chosen = detectorsFor(count);
    return Object.fromEntries(
      this.detectors.map(({ name }, phase) => [name, Number(chosen.includes(phase))]),
    );
  }

  /** The names of the fields that shape the loop. */
  get loopFields(): string[] {
    const roles = ['pumpCurrent', 'bias', 'resistance', 'capacitance'] as const;
    return [...roles.flatMap((role) => this.findField(role) ?? []), ...this.detectors].map(
      ({ name }) => name,
    );
  }

  /** In the field's unit. A field that `values` lacks is at reset. */
  physical(role: PllRole, values: FieldValues): number {
    const field = this.field(role);
    const value = physicalValue(field, values[field.name] ?? field.reset);
    if (value !== undefined) return value;
    throw inputError(
      'bad-map',
      `${field.name} needs a unit with a scale or table; correct the map.`,
    );
  }

  /** The loop as designed: no die's mismatch. */
  loopOf(values: FieldValues): Loop {
    const { referenceHz, divider, vcoHzPerV, c2F, delayS, nominalBiasA } = this.map.constants;
    const bias =
      this.findField('bias') && nominalBiasA ? this.physical('bias', values) / nominalBiasA : 1;
    return {
      referenceHz,
      divider,
      vcoHzPerV,
      c2F,
      delayS,
      detectors: this.detectors.flatMap(({ name, reset }, phase) =>
        (values[name] ?? reset) ? [phase] : [],
      ),
      currentA: bias * this.physical('pumpCurrent', values),
      resistanceOhm: this.physical('resistance', values),
      c1F: this.physical('capacitance', values),
    };
  }
}
