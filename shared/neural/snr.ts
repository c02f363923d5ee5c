export type Snr = { valueDb: number } | { valueDb: null; reason: string };

/** SNR = 20 log₁₀(‖x‖ / ‖x − x̂‖), gathered a window at a time. */
export class SnrMeter {
  private signalEnergy = 0;
  private errorEnergy = 0;
  private windowCount = 0;

  /** `mean` is the level that the signal is measured from. */
  add(original: Float64Array, reconstruction: Float64Array, mean: number): void {
    this.windowCount++;
    let signalEnergy = 0;
    let errorEnergy = 0;
    for (let index = 0; index < original.length; index++) {
      const level = original[index] - mean;
      const error = original[index] - reconstruction[index];
      signalEnergy += level * level;
      errorEnergy += error * error;
    }
    this.signalEnergy += signalEnergy;
    this.errorEnergy += errorEnergy;
  }

  result(): Snr {
    const { signalEnergy, errorEnergy } = this;
    if (this.windowCount === 0) return { valueDb: null, reason: 'no test window arrived' };
    if (signalEnergy === 0) return { valueDb: null, reason: 'the signal is flat' };
    // Below this, the error is the rounding of the arithmetic and says nothing about the chip.
    if (errorEnergy < 1e-24 * signalEnergy) {
      return { valueDb: null, reason: 'the reconstruction is exact' };
    }
    return { valueDb: 10 * Math.log10(signalEnergy / errorEnergy) };
  }
}

/** The mean in decibels over the channels that have an SNR. */
export function meanSnr(channels: readonly Snr[]): Snr {
  const values = channels.flatMap(({ valueDb }) => valueDb ?? []);
  if (values.length === 0) return channels[0];
  return { valueDb: values.reduce((a, b) => a + b) / values.length };
}

export function formatSnr(valueDb: number | null): string {
  return valueDb === null ? 'no SNR' : `${valueDb.toFixed(2)} dB`;
}
