import { clamp } from '@shared/math/arrays';
import type { Random } from '@shared/math/random';
import { FULL_SCALE_CODE } from '@shared/neural/cht';

/** Uran, "Resource Trade-Offs in Circuits and Systems", 2.3: 500 Hz at 30 nA, 10 kHz at 600 nA. */
const BANDWIDTH_HZ_PER_A = 500 / 30e-9;
/** The spread between dies and channels is assumed, not published. */
const OFFSET_RMS_CODES = 2;
const GAIN_ERROR_RMS = 0.01;

/** One channel's amplifier and ADC: a gain, a single pole, an offset, and an ideal quantiser. */
export class FrontEnd {
  private readonly offsetCodes: number;
  private readonly gainError: number;
  private filteredV = 0;

  constructor(
    private readonly sampleRateHz: number,
    die: Random,
  ) {
    this.offsetCodes = OFFSET_RMS_CODES * die.normal();
    this.gainError = 1 + GAIN_ERROR_RMS * die.normal();
  }

  restart(): void {
    this.filteredV = 0;
  }

  /** Returns whether the ADC reached a rail. */
  convert(volts: Float64Array, voltsPerCode: number, biasA: number, codes: Int16Array): boolean {
    const step = 1 - Math.exp((-2 * Math.PI * BANDWIDTH_HZ_PER_A * biasA) / this.sampleRateHz);
    const codesPerVolt = this.gainError / voltsPerCode;
    let clipped = false;
    for (let index = 0; index < volts.length; index++) {
      this.filteredV += step * (volts[index] - this.filteredV);
      const code = Math.round(this.filteredV * codesPerVolt + this.offsetCodes);
      codes[index] = clamp(code, -FULL_SCALE_CODE - 1, FULL_SCALE_CODE);
      clipped ||= codes[index] !== code;
    }
    return clipped;
  }
}
