// The amplifier of Uran, "Resource Trade-Offs in Circuits and Systems", 2.3.1.
import type { Random } from '@shared/math/random';

/** 500 Hz at 30 nA, and 10 kHz at 600 nA. */
const BANDWIDTH_HZ_PER_A = 500 / 30e-9;
const CMRR_DB = 56;
/** Fitted to 1.9 µV below 500 Hz and 2.5 µV above, at 600 nA. Thermal noise goes as 1 / current. */
const THERMAL_V2_A_PER_HZ = 3.2e-16 * 600e-9;
const FLICKER_V2 = 5.4e-13;
/** Of the seventh power, in full scales: fitted to 1.1 % THD at 8 mVpp and 68 dB SFDR in the channel. */
const COMPRESSION = 0.0025;
const SATURATION = 1.9;
/** These are assumed, since none is published. */
const PSRR_DB = 50;
const CROSSTALK_DB = -55;
const SPREAD = { gain: 0.01, corner: 0.05, noise: 0.05, rejectionDb: 2 };

/** Low-passes a decade apart, with gains that go as 1 / √corner, add up to 1 / √f. */
const FLICKER_CORNERS_HZ = [0.1, 1, 10, 100, 1000, 10_000];

export interface Design {
  sampleRateHz: number;
  /** Zero for none. */
  highPassHz: number;
}

/** What differs between dies and channels. The last three are gains over the differential one. */
export interface AmplifierTruth {
  gainError: number;
  highPassHz: number;
  bandwidthHzPerA: number;
  thermalV2APerHz: number;
  flickerV2: number;
  commonLeak: number;
  supplyLeak: number;
  /** From either neighbour. */
  crosstalk: number;
}

/** A gain, a pole at either end, thermal and 1/f noise, and soft compression. */
export class Amplifier {
  readonly truth: AmplifierTruth;
  private readonly flicker = new Float64Array(FLICKER_CORNERS_HZ.length);
  private readonly flickerSteps: Float64Array;
  private readonly flickerGains: Float64Array;
  private filteredV = 0;
  private baselineV = 0;

  constructor(
    private readonly design: Design,
    die: Random,
  ) {
    const near = (value: number, spread: number): number => value * (1 + spread * die.normal());
    const leak = (db: number): number => 10 ** ((db + SPREAD.rejectionDb * die.normal()) / 20);
    this.truth = {
      gainError: near(1, SPREAD.gain),
      highPassHz: near(design.highPassHz, SPREAD.corner),
      bandwidthHzPerA: near(BANDWIDTH_HZ_PER_A, SPREAD.corner),
      thermalV2APerHz: near(THERMAL_V2_A_PER_HZ, SPREAD.noise),
      flickerV2: near(FLICKER_V2, 2 * SPREAD.noise),
      commonLeak: leak(-CMRR_DB),
      supplyLeak: leak(-PSRR_DB),
      crosstalk: leak(CROSSTALK_DB),
    };
    this.flickerSteps = Float64Array.from(FLICKER_CORNERS_HZ, (cornerHz) => this.stepOf(cornerHz));
    const driveV =
      Math.sqrt((this.truth.flickerV2 * design.sampleRateHz) / 2) * (Math.LN10 / Math.PI);
    this.flickerGains = Float64Array.from(
      FLICKER_CORNERS_HZ,
      (cornerHz) => driveV / Math.sqrt(cornerHz),
    );
  }

  restart(): void {
    this.filteredV = this.baselineV = 0;
    this.flicker.fill(0);
  }

  bandwidthHz(biasA: number): number {
    return this.truth.bandwidthHzPerA * biasA;
  }

  /**
   * `settledV` has been through the upper pole already, which a sampled filter cannot do for a
   * tone beyond half the rate. `nominalGain` and the output are in full scales of the ADC.
   */
  amplify(
    inputV: Float64Array,
    settledV: Float64Array,
    nominalGain: number,
    biasA: number,
    noise: Random,
    output: Float64Array,
  ): void {
    const { truth, flicker, flickerSteps, flickerGains } = this;
    const [step, baselineStep] = [
      this.stepOf(this.bandwidthHz(biasA)),
      this.stepOf(truth.highPassHz),
    ];
    // Sampling folds all of the noise bandwidth, π/2 times the corner, into the first zone.
    const thermalV2 = Number.isFinite(biasA)
      ? (truth.thermalV2APerHz * truth.bandwidthHzPerA * Math.PI) / 2
      : 0;
    const thermalV = Math.sqrt((thermalV2 * (2 - step)) / step);
    const gain = nominalGain * truth.gainError;
    let { filteredV, baselineV } = this;
    for (let at = 0; at < output.length; at++) {
      const drive = noise.roughNormal();
      let volts = inputV[at] + thermalV * noise.roughNormal();
      for (let pole = 0; pole < flicker.length; pole++) {
        volts += flicker[pole] += flickerSteps[pole] * (flickerGains[pole] * drive - flicker[pole]);
      }
      filteredV += step * (volts - filteredV);
      baselineV += baselineStep * (filteredV + settledV[at] - baselineV);
      const linear = Math.max(
        -SATURATION,
        Math.min(SATURATION, gain * (filteredV + settledV[at] - baselineV)),
      );
      const cube = linear * linear * linear;
      output[at] = linear * (1 - COMPRESSION * cube * cube);
    }
    [this.filteredV, this.baselineV] = [filteredV, baselineV];
  }

  private stepOf(cornerHz: number): number {
    return 1 - Math.exp((-2 * Math.PI * cornerHz) / this.design.sampleRateHz);
  }
}
