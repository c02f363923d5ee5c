// Equations 1 to 9 of Shoaran et al., "A Novel Compressive Sensing Architecture for High-Density
// Biological Signal Recording". The transmitter's area is not counted.
import type { Budget } from './constants';

export const ARCHITECTURES = {
  conventional: 'Conventional',
  tdm: 'Time-multiplexed',
  acs: 'Analog CS',
  dcs: 'Digital CS',
  mcs: 'Multichannel CS',
};

export type Architecture = keyof typeof ARCHITECTURES;

export interface Cost {
  /** In watts, for the whole array. */
  power: { frontEnds: number; converters: number; encoders: number; transmitter: number };
  powerW: number;
  areaMm2: number;
}

/** Undefined where multichannel CS would take less than one measurement. */
export function costOf(architecture: Architecture, budget: Budget): Cost | undefined {
  if (architecture === 'mcs' && budget.channels < budget.compression) return undefined;
  const power = {
    frontEnds: budget.channels * budget.frontEndPower,
    ...powerOf(architecture, budget),
  };
  const areaUm2 = budget.channels * budget.frontEndArea + areaOf(architecture, budget);
  const powerW = power.frontEnds + power.converters + power.encoders + power.transmitter;
  return { power, powerW, areaMm2: areaUm2 / 1e6 };
}

function powerOf(architecture: Architecture, budget: Budget): Omit<Cost['power'], 'frontEnds'> {
  const { channels, compression, measurements, bits, sampleRate } = budget;
  const converterW = budget.stepEnergy * 2 ** bits * sampleRate;
  const transmitterW = budget.bitEnergy * bits * sampleRate;
  const [converters, transmitter] = [channels * converterW, channels * transmitterW];
  switch (architecture) {
    case 'conventional':
    case 'tdm':
      return { converters, encoders: 0, transmitter };
    case 'acs':
      return {
        converters: converters / compression,
        encoders: channels * measurements * budget.integratorPower,
        transmitter: transmitter / compression,
      };
    case 'dcs':
      return { converters, encoders: 0, transmitter: transmitter / compression };
    case 'mcs': {
      // In equation 4, N multiplies only the front end and the ADC: N·√N(1/CR + 1/N) is one ADC
      // with √N times the steps, converting 1 + N/CR times a sample.
      const conversions = 1 + channels / compression;
      const wordBits = bits + Math.log2(Math.sqrt(channels));
      return {
        converters: Math.sqrt(channels) * conversions * converterW,
        encoders: conversions * budget.summingPower,
        transmitter: (wordBits / bits) * conversions * transmitterW,
      };
    }
  }
}

/** In µm², without the front ends. */
function areaOf(architecture: Architecture, budget: Budget): number {
  const { channels, measurements, capacitorArea, amplifierArea } = budget;
  const converter = 4 * capacitorArea * 2 ** (budget.bits / 2);
  switch (architecture) {
    case 'conventional':
      return channels * converter;
    case 'tdm':
      return converter;
    case 'acs':
      return channels * measurements * (converter + 4 * capacitorArea + amplifierArea);
    case 'dcs':
      return channels * (converter + measurements * budget.accumulatorArea);
    case 'mcs':
      return channels ** 0.25 * converter + 2 * (channels + 1) * capacitorArea + amplifierArea;
  }
}
