import { indices } from '../../math/arrays';
import { climb, finishClimb, type Move } from '../../math/climb';
import { multiply, polar } from '../../math/complex';
import { BUNDLE_LANES, type Bundle } from '../bundle';
import { peakPosition } from '../cursors';
import { FRONT_END_CODES, FrontEnd, LARGEST_CURSOR_V, type FrontEndCodes } from '../frontEnd';
import { PulseGrid, SAMPLES_PER_UI } from '../pulseGrid';
import { bestEye, type EyeConditions, type Pulses } from '../statisticalEye';

export interface LinkDesign {
  bundle: Bundle;
  lane: number;
  /** The lanes that transmit besides. */
  aggressors: number[];
  rateHz: number;
  amplitudeV: number;
}

const MOVES: Move<keyof FrontEndCodes>[] = [
  { leftGain: 1 },
  { rightGain: 1 },
  { ctleResistor: 2 },
  { ctleCapacitor: 2 },
  { ctleResistor: 1 },
  { ctleCapacitor: 1 },
  { ctleResistor: 1, ctleCapacitor: -1 },
];

function pulsesOf({ lane, aggressors }: LinkDesign, byLane: Float64Array[]): Pulses {
  return {
    victim: byLane[lane],
    aggressors: aggressors.map((other) => byLane[other]).filter((pulse) => pulse.length > 0),
    samplesPerUi: SAMPLES_PER_UI,
    stride: 1,
  };
}

/** As they leave the channel. */
export function barePulses(design: LinkDesign): Pulses {
  const { bundle, lane, rateHz, amplitudeV } = design;
  const grid = new PulseGrid(rateHz);
  const byLane = indices(BUNDLE_LANES).map((fromLane) => {
    const response = bundle.response(lane, fromLane);
    if (!response) return new Float64Array(0);
    return grid.toPulse(grid.sampleSymbol(response, bundle.delayS)).map((v) => v * amplitudeV);
  });
  return pulsesOf(design, byLane);
}

/** A channel with the receiver's front end, as designed: no die's mismatch. */
export class Link {
  private readonly frontEnd: FrontEnd;

  constructor(readonly design: LinkDesign) {
    this.frontEnd = new FrontEnd(design.bundle, design.lane, design.rateHz, design.amplitudeV);
  }

  pulses(codes: FrontEndCodes): Pulses {
    return pulsesOf(this.design, this.frontEnd.pulses(codes));
  }

  /** The codes with the most margin. Those in `fixed` stay. */
  tune(fixed: Partial<FrontEndCodes>, conditions: EyeConditions): FrontEndCodes {
    const start = { ...FRONT_END_CODES, leftGain: 0, rightGain: 0, ...fixed };
    const moves = MOVES.filter((move) => Object.keys(move).every((role) => !(role in fixed)));
    const settle = (codes: FrontEndCodes): FrontEndCodes =>
      'forwardGain' in fixed ? codes : this.withLinearGain(codes);
    if (moves.length === 0) return settle(start);
    const marginOf = (codes: FrontEndCodes): number =>
      bestEye(this.pulses(settle(codes)), conditions).marginV;
    return settle(finishClimb(climb(start, FRONT_END_CODES, moves), marginOf));
  }

  /** The crosstalk into the victim arrives this much later, and what the CTXC makes of it does not. */
  skewed(skewS: number): Link {
    const { bundle, lane } = this.design;
    const response: Bundle['response'] = (toLane, fromLane) => {
      const path = bundle.response(toLane, fromLane);
      if (!path || toLane !== lane || fromLane === lane) return path;
      return (frequencyHz) =>
        multiply(path(frequencyHz), polar(1, -2 * Math.PI * frequencyHz * skewS));
    };
    return new Link({ ...this.design, bundle: { ...bundle, response } });
  }

  private withLinearGain(codes: FrontEndCodes): FrontEndCodes {
    const highest = FRONT_END_CODES.forwardGain;
    const { victim } = this.pulses({ ...codes, forwardGain: highest });
    const steps = Math.floor(((highest + 1) * LARGEST_CURSOR_V) / victim[peakPosition(victim)]);
    return { ...codes, forwardGain: Math.max(0, Math.min(highest, steps - 1)) };
  }
}
