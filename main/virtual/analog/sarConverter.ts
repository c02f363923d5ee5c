import { indices, sum } from '@shared/math/arrays';
import type { Random } from '@shared/math/random';

/** Both are fitted to the 9.2 ENOB and 70 dB SFDR of Uran, "Resource Trade-Offs in Circuits and Systems", 2.3.1. */
const UNIT_CAPACITOR_MISMATCH = 0.015;
export const COMPARATOR_NOISE_LSB = 0.38;
/** Assumed. */
const OFFSET_RMS_LSB = 2;

/** A successive-approximation ADC on a binary array of mismatched unit capacitors. */
export class SarConverter {
  private readonly half: number;
  private readonly offsetLsb: number;
  private readonly capacitors: number[];
  private transitions: Float64Array | undefined;

  constructor(bits: number, die: Random) {
    this.half = 2 ** (bits - 1);
    this.offsetLsb = OFFSET_RMS_LSB * die.normal();
    this.capacitors = indices(bits).map(
      (bit) => 2 ** bit + UNIT_CAPACITOR_MISMATCH * Math.sqrt(2 ** bit) * die.normal(),
    );
  }

  /** By code, from the lowest: the least input that gives it or a higher one, in LSB from mid-scale. */
  get transitionsLsb(): Float64Array {
    return (this.transitions ??= this.findTransitions());
  }

  /** Gives signed codes. Returns whether an input lay beyond a rail. */
  convert(inputsLsb: Float64Array, noise: Random, codes: Int16Array): boolean {
    const { transitionsLsb, half } = this;
    const top = 2 * half - 1;
    let clipped = false;
    for (let at = 0; at < inputsLsb.length; at++) {
      const input = inputsLsb[at] + COMPARATOR_NOISE_LSB * noise.roughNormal();
      let code = Math.max(0, Math.min(top, Math.floor(input - transitionsLsb[half]) + half));
      while (input < transitionsLsb[code]) code--;
      while (input >= transitionsLsb[code + 1]) code++;
      codes[at] = code - half;
      if (input < transitionsLsb[1] - 1 || input > transitionsLsb[top] + 1) clipped = true;
    }
    return clipped;
  }

  private findTransitions(): Float64Array {
    const { half, offsetLsb, capacitors } = this;
    const lsbPerUnit = (2 * half) / (sum(capacitors) + 1);
    const transitionsLsb = new Float64Array(2 * half + 1).fill(Infinity);
    // The search ends on the highest code whose level is reached, so a code can go missing.
    for (let code = 2 * half - 1; code > 0; code--) {
      const units = sum(capacitors.filter((_, bit) => (code >> bit) & 1));
      transitionsLsb[code] = Math.min(
        transitionsLsb[code + 1],
        units * lsbPerUnit - half - 0.5 - offsetLsb,
      );
    }
    transitionsLsb[0] = -Infinity;
    return transitionsLsb;
  }
}
