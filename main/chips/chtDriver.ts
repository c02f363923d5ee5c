// Any chip whose map says `driver: cht`. Fields are found by role, never by name.
import { inputError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { neededBaud, ROWS_KEPT, SAMPLE_BITS, type ChannelSetting } from '@shared/neural/cht';
import { MOST_CHANNELS, type ChtConfiguration } from '@shared/neural/configuration';
import { lineRateWarning } from '@shared/protocol/lineRate';
import { fieldWithRole, findRole } from '@shared/registers/map';
import type { Field, FieldValues, RegisterMap } from '@shared/registers/map';
import { physicalValue } from '@shared/registers/values';

export interface ChtChannelFields {
  mode: Field;
  rows: Field[];
  gain?: Field;
  bias?: Field;
  clipped?: Field;
}

export function usesChtDriver(map: RegisterMap): boolean {
  return map.driver === 'cht';
}

export class ChtDriver {
  readonly sampleRateHz: number;
  readonly adcRangeV: number | undefined;
  readonly channels: ChtChannelFields[];

  constructor(map: RegisterMap) {
    const { channels, sampleRateHz, adcRangeV } = map.constants;
    const hasConstants =
      Number.isInteger(channels) && channels > 0 && channels <= MOST_CHANNELS && sampleRateHz >= 1;
    if (!usesChtDriver(map) || !hasConstants) {
      throw inputError(
        'wrong-driver',
        `${map.chip} is not a CHT chip: its map needs "driver: cht" with the constants channels ` +
          `(up to ${MOST_CHANNELS}) and sampleRateHz; see docs/formats.md.`,
      );
    }
    this.sampleRateHz = sampleRateHz;
    this.adcRangeV = adcRangeV > 0 ? adcRangeV : undefined;
    this.channels = indices(channels).map((channel) => ({
      mode: fieldWithRole(map, `channel${channel}.mode`),
      rows: indices(ROWS_KEPT).map((slot) => fieldWithRole(map, `channel${channel}.row${slot}`)),
      gain: findRole(map, `channel${channel}.gain`),
      bias: findRole(map, `channel${channel}.bias`),
      clipped: findRole(map, `channel${channel}.clipped`),
    }));
  }

  configuration(values: FieldValues): ChtConfiguration {
    const codeOf = (field: Field): number => values[field.name] ?? field.reset;
    const { sampleRateHz, adcRangeV } = this;
    return {
      sampleRateHz,
      unit: adcRangeV ? 'uV' : 'LSB',
      channels: this.channels.map(({ mode, rows, gain }) => {
        const gainDb = (gain && physicalValue(gain, codeOf(gain))) ?? 0;
        return {
          mode: codeOf(mode) === chtCode(mode) ? 'cht' : 'raw',
          rows: rows.map(codeOf),
          unitsPerCode: adcRangeV ? (1e6 * adcRangeV) / 2 ** SAMPLE_BITS / 10 ** (gainDb / 20) : 1,
        };
      }),
    };
  }

  /** The field values for these settings, by channel. What is left out stays as it is. */
  valuesFor(settings: readonly (Partial<ChannelSetting> | undefined)[]): FieldValues {
    const values: FieldValues = {};
    this.channels.forEach((fields, channel) => {
      const { mode, rows } = settings[channel] ?? {};
      const cht = chtCode(fields.mode);
      if (mode)
        values[fields.mode.name] = mode === 'cht' ? cht : (fields.mode.enums?.raw ?? 1 - cht);
      rows?.forEach((row, slot) => (values[fields.rows[slot].name] = row));
    });
    return values;
  }

  lineRateWarnings(values: FieldValues, baud: number | undefined): string[] {
    const modes = this.configuration(values).channels.map(({ mode }) => mode);
    const warning = lineRateWarning(neededBaud(modes, this.sampleRateHz), baud);
    return warning ? [warning] : [];
  }
}

function chtCode(modeField: Field): number {
  return modeField.enums?.cht ?? 1;
}
