// The analogue path of one lane (Aprile, 7.1.2 and 7.1.3): CTXC, two CTLE stages, and an integrator.
import { indices } from '../math/arrays';
import { divide, multiply, type Complex } from '../math/complex';
import { PUBLISHED_RATE_HZ } from './boards';
import { BUNDLE_LANES, type Bundle, type Response } from './bundle';
import { PulseGrid, sinc, type Spectrum } from './pulseGrid';

const DIFFERENTIATOR_S = 972 * 30e-15;
const FORWARD_GAIN = 10 ** (3.9 / 20);
const ADDER_POLE_HZ = 4.19e9;
const LEAST_CTLE_GAIN = 10 ** (-3.7 / 20);

/** Not published. They meet the published 17 dB of peaking and −3.7 dB at the highest codes. */
const FITTED = {
  degeneration: 3.4,
  lowestZeroHz: 0.705e9,
  outputPoleHz: 6e9,
  outputPoleWithNegativeCHz: 9e9,
  crossGain: 2 * FORWARD_GAIN,
};

/** The highest code of each setting. */
export const FRONT_END_CODES = {
  forwardGain: 15,
  leftGain: 15,
  rightGain: 15,
  ctleResistor: 16,
  ctleCapacitor: 15,
  ctleNegativeC: 1,
};

/** Left is the lane numbered one lower. */
export type FrontEndCodes = typeof FRONT_END_CODES;

export const FRONT_END_ROLES = Object.keys(FRONT_END_CODES) as (keyof FrontEndCodes)[];

/** The largest cursor that the DFE is taken to be linear for. The amplitude latch reaches past it. */
export const LARGEST_CURSOR_V = 0.2;

/** How a die differs from the design, as factors. */
export interface FrontEndMismatch {
  gain: number;
  crossGain: number;
  timeConstant: number;
}

const NOMINAL: FrontEndMismatch = { gain: 1, crossGain: 1, timeConstant: 1 };

const onePlusJ = (im: number): Complex => ({ re: 1, im });

/** Both stages: a differential pair whose source resistor a capacitor bypasses. */
export function ctleResponse(codes: FrontEndCodes, timeConstant = 1): Response {
  const resistance = codes.ctleResistor / FRONT_END_CODES.ctleResistor;
  const capacitance = (codes.ctleCapacitor + 3) / (FRONT_END_CODES.ctleCapacitor + 3);
  const degeneration = 1 + (FITTED.degeneration - 1) * resistance;
  const gain = (Math.sqrt(LEAST_CTLE_GAIN) * FITTED.degeneration) / degeneration;
  const outputPoleHz = codes.ctleNegativeC ? FITTED.outputPoleWithNegativeCHz : FITTED.outputPoleHz;
  return (frequencyHz) => {
    const ofZero = (frequencyHz * timeConstant * resistance * capacitance) / FITTED.lowestZeroHz;
    const poles = multiply(onePlusJ(ofZero / degeneration), onePlusJ(frequencyHz / outputPoleHz));
    const stage = divide({ re: gain, im: gain * ofZero }, poles);
    return multiply(stage, stage);
  };
}

/** One lane's front end at the end of a bundle. At another bit rate, its frequencies scale along. */
export class FrontEnd {
  private readonly grid: PulseGrid;
  /** By transmitter: what reaches the adder's forward, left and right inputs. */
  private readonly inputs: (Spectrum | undefined)[][];
  private readonly toDesignHz: number;

  constructor(
    bundle: Bundle,
    readonly lane: number,
    rateHz: number,
    /** The transmitters send ± this. */
    amplitudeV: number,
    private readonly mismatch = NOMINAL,
  ) {
    this.grid = new PulseGrid(rateHz);
    this.toDesignHz = PUBLISHED_RATE_HZ / rateHz;
    const input = (toLane: number, fromLane: number): Spectrum | undefined => {
      const path = toLane >= 0 && toLane < BUNDLE_LANES && bundle.response(toLane, fromLane);
      if (!path) return undefined;
      return this.grid.sampleSymbol((frequencyHz) => {
        const designHz = frequencyHz * this.toDesignHz;
        const ofCorner = 2 * Math.PI * designHz * DIFFERENTIATOR_S * mismatch.timeConstant;
        const branch =
          toLane === lane ? onePlusJ(0) : divide({ re: 0, im: ofCorner }, onePlusJ(ofCorner));
        const integrated = { re: amplitudeV * sinc(frequencyHz / rateHz / 2), im: 0 };
        return divide(
          multiply(path(frequencyHz), branch, integrated),
          onePlusJ(designHz / ADDER_POLE_HZ),
        );
      }, bundle.delayS);
    };
    this.inputs = indices(BUNDLE_LANES).map((fromLane) =>
      [lane, lane - 1, lane + 1].map((toLane) => input(toLane, fromLane)),
    );
  }

  /** By transmitter, the pulse at the slicer. */
  pulses(codes: FrontEndCodes): Float64Array[] {
    const { gain, crossGain, timeConstant } = this.mismatch;
    const crossStep = (crossGain * FITTED.crossGain) / FRONT_END_CODES.leftGain;
    const gains = [
      (FORWARD_GAIN * (codes.forwardGain + 1)) / (FRONT_END_CODES.forwardGain + 1),
      crossStep * codes.leftGain,
      crossStep * codes.rightGain,
    ];
    const response = ctleResponse(codes, timeConstant);
    const ctle = this.grid.sample((frequencyHz) => response(frequencyHz * this.toDesignHz));
    return this.inputs.map((branches) => {
      if (!branches.some(Boolean)) return new Float64Array(0);
      const spectrum = new Float64Array(ctle.length);
      branches.forEach((branch, index) => {
        const weight = gain * gains[index];
        for (let re = 0, im = 1; branch && re < ctle.length; re += 2, im += 2) {
          spectrum[re] += weight * (branch[re] * ctle[re] - branch[im] * ctle[im]);
          spectrum[im] += weight * (branch[re] * ctle[im] + branch[im] * ctle[re]);
        }
      });
      return this.grid.toPulse(spectrum);
    });
  }
}
