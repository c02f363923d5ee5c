// The summing stage of Shoaran et al., section III, with each channel taken as an 8-bit code.
import type { McsConfiguration } from '@shared/neural/configuration';
import { GENERATORS, LARGEST_SUM, SUM_BITS } from '@shared/neural/mcs/format';
import { BitWriter } from '@shared/protocol/bitString';
import { ShiftRegister, type Processor } from './processor';

export const mcsProcessor: Processor<McsConfiguration> = {
  process(codes, { channels, measurements, sumShift, seeds }) {
    const [first, second] = GENERATORS.map(
      ({ taps }, index) => new ShiftRegister(taps, seeds[index]),
    );
    const serialiser = new BitWriter();
    for (let instant = 0; instant < codes[0].length; instant++) {
      for (let conversion = 0; conversion < measurements; conversion++) {
        first.step();
        second.step();
        let charge = 0;
        channels.forEach(({ enabled }, channel) => {
          if (enabled && first.cells[channel] !== second.cells[15 - channel])
            charge += codes[channel][instant];
        });
        const code = charge >> sumShift;
        serialiser.write(
          code > LARGEST_SUM ? LARGEST_SUM : code < ~LARGEST_SUM ? ~LARGEST_SUM : code,
          SUM_BITS,
        );
      }
    }
    return serialiser.finish();
  },
};
