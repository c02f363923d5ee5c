// The settings of instruments that a sweep can step, each within the limits of the chip's map.
import { inputError } from '@shared/errors';
import type { RegisterMap } from '@shared/registers/map';
import { TestInputs } from '../../chips/testInputs';
import type { InstrumentKind } from '../../instruments/kinds';
import { checkLimit } from '../limits';
import type { BoardContext } from '../procedure';

type Settings = Record<string, number>;

export interface SweptInstrument {
  /** By setting. Each needs a range or a single value. */
  units: Record<string, string>;
  check(map: RegisterMap, settings: Settings): void;
  /** Leaves the output on. */
  apply(context: BoardContext, settings: Settings): Promise<void>;
}

function dcSource(kind: 'supply' | 'sourceMeter', rail: 'Supply' | 'Core'): SweptInstrument {
  return {
    units: { voltage: 'V', limit: 'A' },
    check(map, { voltage, limit }) {
      if (voltage < 0)
        throw inputError(
          'over-limit',
          'A sweep applies no negative supply; start from 0 V or more.',
        );
      checkLimit(map, `maximum${rail}V`, 'a supply', voltage, 'V');
      checkLimit(map, `maximum${rail}A`, 'a current', limit, 'A');
    },
    async apply({ instrument }, { voltage, limit }) {
      await instrument(kind).setVoltage({ voltageV: voltage, limitA: limit });
      await instrument(kind).setOutput(true);
    },
  };
}

export const SWEPT_INSTRUMENTS: Partial<Record<InstrumentKind, SweptInstrument>> = {
  supply: dcSource('supply', 'Supply'),
  sourceMeter: dcSource('sourceMeter', 'Core'),
  functionGenerator: {
    units: { frequency: 'Hz', level: 'V' },
    check: (map, { level }) => checkLimit(map, 'maximumInputV', 'an input peak', level / 2, 'V'),
    async apply({ instrument, map, board }, { frequency, level }) {
      const inputs = new TestInputs(map);
      if (inputs.routeOf(await board.snapshot()).input === 'supply')
        checkLimit(map, 'maximumRippleV', 'a ripple peak', level / 2, 'V');
      await instrument('functionGenerator').setStimulus(
        { shape: 'sine', frequencyHz: frequency, peakToPeakV: level, offsetV: 0 },
        inputs.loadOhms,
      );
      await instrument('functionGenerator').setOutput(true);
    },
  },
  rfGenerator: {
    units: { frequency: 'Hz', power: 'dBm' },
    check(_, { power }) {
      if (power > 0)
        throw inputError('over-limit', 'A sweep applies no more than 0 dBm; lower the power.');
    },
    async apply({ instrument }, { frequency, power }) {
      await instrument('rfGenerator').setTone({ frequencyHz: frequency, powerDbm: power });
      await instrument('rfGenerator').setOutput(true);
    },
  },
};
