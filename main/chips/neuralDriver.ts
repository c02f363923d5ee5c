// Any chip whose map names a compression scheme as its driver. Fields are found by role, never by name.
import { inputError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import type { NeuralConfiguration } from '@shared/neural/configuration';
import type { Scheme } from '@shared/neural/scheme';
import { codecOf, isSchemeName, SCHEMES } from '@shared/neural/schemes';
import { lineRateWarning, streamBaud } from '@shared/protocol/lineRate';
import {
  fieldWithRole,
  findRole,
  type Field,
  type FieldValues,
  type RegisterMap,
} from '@shared/registers/map';
import { physicalValue } from '@shared/registers/values';
import { listAlternatives } from '@shared/text/phrases';

export interface FrontEndFields {
  gain?: Field;
  bias?: Field;
  clipped?: Field;
}

export class NeuralDriver {
  readonly scheme: Scheme;
  readonly sampleRateHz: number;
  readonly adcRangeV: number | undefined;
  readonly channels: FrontEndFields[];

  constructor(private readonly map: RegisterMap) {
    if (!isSchemeName(map.driver)) {
      throw inputError(
        'wrong-driver',
        `${map.chip} is not a neural chip: its map needs the driver ${listAlternatives(Object.keys(SCHEMES))}; see docs/formats.md.`,
      );
    }
    const { mostChannels } = (this.scheme = SCHEMES[map.driver]);
    const { channels, sampleRateHz, adcRangeV } = map.constants;
    if (!(
      Number.isInteger(channels) &&
      channels > 0 &&
      channels <= mostChannels &&
      sampleRateHz >= 1
    )) {
      throw inputError(
        'wrong-driver',
        `The map of ${map.chip} needs the constants channels (up to ${mostChannels}) and sampleRateHz; see docs/formats.md.`,
      );
    }
    this.sampleRateHz = sampleRateHz;
    this.adcRangeV = adcRangeV > 0 ? adcRangeV : undefined;
    this.channels = indices(channels).map((channel) => ({
      gain: findRole(map, `channel${channel}.gain`),
      bias: findRole(map, `channel${channel}.bias`),
      clipped: findRole(map, `channel${channel}.clipped`),
    }));
    // Names any role that is missing.
    this.configuration({});
  }

  get windowRateHz(): number {
    return this.sampleRateHz / this.scheme.windowSamples;
  }

  /** A field that is not among the values is taken to be at reset. */
  configuration(values: FieldValues): NeuralConfiguration {
    const codeOf = (field: Field): number => values[field.name] ?? field.reset;
    const { map, scheme, sampleRateHz, adcRangeV } = this;
    const channels = this.channels.map(({ gain }) => {
      const gainDb = (gain && physicalValue(gain, codeOf(gain))) ?? 0;
      return {
        unitsPerCode: adcRangeV
          ? (1e6 * adcRangeV) / 2 ** scheme.sampleBits / 10 ** (gainDb / 20)
          : 1,
      };
    });
    const frontEnd = { sampleRateHz, unit: adcRangeV ? 'uV' : 'LSB', channels };
    return scheme.configure((role) => codeOf(fieldWithRole(map, role)), frontEnd, map);
  }

  valuesFor(roles: Record<string, number>): FieldValues {
    return Object.fromEntries(
      Object.entries(roles).map(([role, code]) => [fieldWithRole(this.map, role).name, code]),
    );
  }

  /** For the longest windows that these settings can make. */
  neededBaud(values: FieldValues): number {
    return streamBaud(codecOf(this.configuration(values)).largestDataBytes, this.windowRateHz);
  }

  lineRateWarnings(values: FieldValues, baud: number | undefined): string[] {
    const warning =
      baud && lineRateWarning(this.neededBaud(values), baud, this.scheme.slowerAdvice);
    return warning ? [warning] : [];
  }
}
