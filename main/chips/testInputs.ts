// The board's relays between a function generator and the chip, as its map describes them.
import { TEST_INPUTS, type TestInput } from '@shared/converter/stimulus';
import { inputError } from '@shared/errors';
import { findRole, type Field, type FieldValues, type RegisterMap } from '@shared/registers/map';

export class TestInputs {
  /** Absent on a board that is wired by hand. */
  readonly input: Field | undefined;
  readonly channel: Field | undefined;
  readonly alone: Field | undefined;
  readonly loadOhms: number;

  constructor(private readonly map: RegisterMap) {
    this.input = findRole(map, 'testInput');
    this.channel = findRole(map, 'testChannel');
    this.alone = this.channel && findRole(map, 'testAlone');
    this.loadOhms = map.constants.testLoadOhms || Infinity;
  }

  /** The generator's level over that at the pins. */
  dividerOf(input: TestInput): number {
    return input === 'differential' ? this.map.constants.testDivider || 1 : 1;
  }

  /** `channel` is undefined for all. */
  valuesFor(input: TestInput, channel: number | undefined): FieldValues {
    const codeOf = (field: Field, name: string): number => {
      const code = field.enums?.[name];
      if (code !== undefined) return code;
      throw inputError(
        'wrong-driver',
        `${field.name} of ${this.map.chip} has no setting "${name}"; add it to the map, if the board can do that.`,
      );
    };
    return {
      ...(this.input && { [this.input.name]: codeOf(this.input, input) }),
      ...(this.alone && {
        [this.alone.name]: Number(channel !== undefined),
        [this.channel!.name]: channel ?? 0,
      }),
    };
  }

  routeOf(values: FieldValues): { input: TestInput; channel: number | undefined } {
    const { input, channel, alone } = this;
    return {
      input:
        TEST_INPUTS.find((name) => input && input.enums?.[name] === values[input.name]) ??
        'electrodes',
      channel: alone && values[alone.name] ? values[channel!.name] : undefined,
    };
  }
}
