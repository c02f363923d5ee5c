import { clamp } from '@shared/math/arrays';
import type { Random } from '@shared/math/random';
import { fullScaleCode } from '@shared/neural/scaling';

/** Uran, "Resource Trade-Offs in Circuits and Systems", 2.3: 500 Hz at 30 nA, 10 kHz at 600 nA. */
const BANDWIDTH_HZ_PER_A = 500 / 30e-9;
/** The spread between dies and channels is assumed, not published. */
const OFFSET_RMS_CODES = 2;
const GAIN_ERROR_RMS = 0.01;

/** One channel's amplifier and ADC: a gain, a pole at either end, an offset, and an ideal quantiser. */
export class FrontEnd {
  private readonly offsetCodes: number;
  private readonly gainError: number;
  private filteredV = 0;
  private baselineV: number | undefined;

  constructor(
    private readonly design: { sampleRateHz: number; sampleBits: number; highPassHz: number },
    die: Random,
  ) {
    this.offsetCodes = OFFSET_RMS_CODES * die.normal();
    this.gainError = 1 + GAIN_ERROR_RMS * die.normal();
  }

  restart(): void {
    this.filteredV = 0;
    this.baselineV = undefined;
  }

  /** Returns whether the ADC reached a rail. */
  convert(volts: Float64Array, voltsPerCode: number, biasA: number, codes: Int16Array): boolean {
    const { sampleRateHz, sampleBits, highPassHz } = this.design;
    const stepOf = (cornerHz: number): number =>
      1 - Math.exp((-2 * Math.PI * cornerHz) / sampleRateHz);
    const [step, baselineStep] = [stepOf(BANDWIDTH_HZ_PER_A * biasA), stepOf(highPassHz)];
    const fullScale = fullScaleCode(sampleBits);
    this.baselineV ??= highPassHz > 0 ? volts[0] : 0;
    const codesPerVolt = this.gainError / voltsPerCode;
    let clipped = false;
    for (let index = 0; index < volts.length; index++) {
      this.filteredV += step * (volts[index] - this.filteredV);
      this.baselineV += baselineStep * (this.filteredV - this.baselineV);
      const code = Math.round((this.filteredV - this.baselineV) * codesPerVolt + this.offsetCodes);
      codes[index] = clamp(code, -fullScale - 1, fullScale);
      clipped ||= codes[index] !== code;
    }
    return clipped;
  }
}
