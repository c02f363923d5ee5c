// Any chip whose map says `driver: receiver`. Fields are found by role, never by name.
import { inputError } from '@shared/errors';
import { indices, modulo } from '@shared/math/arrays';
import {
  fieldWithRole,
  findRole,
  type Field,
  type FieldValues,
  type RegisterMap,
} from '@shared/registers/map';
import { FRONT_END_CODES, type FrontEndCodes } from '@shared/serdes/frontEnd';

const MOST_LANES = 64;
const MOST_PHASES = 256;

export type LaneRole =
  | keyof FrontEndCodes
  | 'dataTrim'
  | 'amplitudeTrim'
  | 'threshold'
  | `checker${'Start' | 'Stop' | 'Source'}`
  | 'locked'
  | 'errors'
  | 'bitsLow'
  | 'bitsHigh'
  | `correlator${'Start' | 'Done' | 'Lane' | 'Length'}`
  | 'dataOnes'
  | 'amplitudeOnes'
  | `correlation${number}`;

export function usesReceiverDriver(map: RegisterMap): boolean {
  return map.driver === 'receiver';
}

export class ReceiverDriver {
  readonly lanes: number[];
  readonly bitRateHz: number;
  readonly phase: Field;
  /** The codes of `phase` span one UI. */
  readonly phasesPerUi: number;

  constructor(readonly map: RegisterMap) {
    const { lanes, bitRateHz } = map.constants;
    const hasConstants =
      Number.isInteger(lanes) && lanes > 0 && lanes <= MOST_LANES && bitRateHz > 0;
    if (!usesReceiverDriver(map) || !hasConstants) {
      throw inputError(
        'wrong-driver',
        `${map.chip} is not a receiver: its map needs "driver: receiver" with the constants ` +
          `lanes (up to ${MOST_LANES}) and bitRateHz; see docs/formats.md.`,
      );
    }
    this.lanes = indices(lanes);
    this.bitRateHz = bitRateHz;
    this.phase = fieldWithRole(map, 'phase');
    this.phasesPerUi = this.phase.maximum - this.phase.minimum + 1;
    if (this.phasesPerUi < 4 || this.phasesPerUi > MOST_PHASES) {
      throw inputError(
        'bad-map',
        `${this.phase.name} has ${this.phasesPerUi} codes; a phase needs 4 to ${MOST_PHASES} in a UI.`,
      );
    }
  }

  get middleLane(): number {
    return (this.lanes.length - 1) >> 1;
  }

  checkLane(lane: number): number {
    if (this.lanes.includes(lane)) return lane;
    throw inputError(
      'out-of-range',
      `There is no lane ${lane}; use 0 to ${this.lanes.length - 1}.`,
    );
  }

  field(lane: number, role: LaneRole): Field {
    return fieldWithRole(this.map, `lane${lane}.${role}`);
  }

  findField(lane: number, role: LaneRole): Field | undefined {
    return findRole(this.map, `lane${lane}.${role}`);
  }

  /** Codes by role, as codes by name. */
  values(lane: number, codes: Partial<Record<LaneRole, number>>): FieldValues {
    return Object.fromEntries(
      Object.entries(codes).map(([role, code]) => [this.field(lane, role as LaneRole).name, code!]),
    );
  }

  /** The feedback taps that `fromLane` drives, from postcursor 1: the DFE's for the lane itself. */
  taps(lane: number, fromLane: number): Field[] {
    const ahead = (fromLane - lane + this.lanes.length) % this.lanes.length;
    const taps: Field[] = [];
    for (;;) {
      const number = taps.length + 1;
      const role = ahead === 0 ? `dfe${number}` : `dfxc${ahead}.tap${number}`;
      const tap = findRole(this.map, `lane${lane}.${role}`);
      if (!tap) return taps;
      taps.push(tap);
    }
  }

  transmitter(lane: number): Field | undefined {
    return findRole(this.map, `transmitter${lane}`);
  }

  /** Sends the checker's pattern into `victim`, another into `aggressors`, and silences the rest. */
  transmit(victim: number | undefined, aggressors: readonly number[]): FieldValues {
    return Object.fromEntries(
      this.lanes.flatMap((lane) => {
        const field = this.transmitter(lane);
        const pattern = lane === victim ? 'prbs11' : aggressors.includes(lane) ? 'prbs7' : 'off';
        return field ? [[field.name, enumCode(field, pattern)]] : [];
      }),
    );
  }

  /** `steps` counts from the lowest code, and may lie outside the UI. */
  phaseValue(steps: number): FieldValues {
    return { [this.phase.name]: this.phase.minimum + modulo(steps, this.phasesPerUi) };
  }
}

export function enumCode({ name, enums }: Field, wanted: string): number {
  const code = enums?.[wanted];
  if (code !== undefined) return code;
  throw inputError(
    'bad-map',
    `${name} has no enum value "${wanted}"; add it as docs/formats.md shows.`,
  );
}

/** The field's range, stretched over that of the front end's model. */
export function modelCode(
  { minimum, maximum }: Field,
  role: keyof FrontEndCodes,
  code: number,
): number {
  return (FRONT_END_CODES[role] * (code - minimum)) / Math.max(1, maximum - minimum);
}

export function voltsPerCode({ name, physical }: Field): number {
  const factor = physical && { V: 1, mV: 1e-3 }[physical.unit];
  if (factor && !physical.table && physical.offset === 0) return factor * physical.scale;
  throw inputError('bad-map', `${name} needs a scale in V or mV, with no offset; correct the map.`);
}
