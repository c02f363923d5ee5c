import { clamp } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import type { Loop } from '@shared/pll/loop';

/** Standard deviations between dies. None is published. */
const SPREAD = { centreV: 0.05, vcoGain: 0.01, resistance: 0.005, current: 0.005 };
/** Half the supply (Uran, 5.1.2). */
const CENTRE_V = 0.6;
/** The ring runs from this far below its target to as far above. */
const TUNING_REACH = 0.9;

/** What no register shows of one PLL. */
export class PllDie {
  /** The control voltage at which the VCO is on target. */
  readonly lockV: number;
  readonly vcoHzPerV: number;
  private readonly resistance: number;
  private readonly current: number;

  constructor(
    seed: number,
    private readonly targetHz: number,
    designedHzPerV: number,
  ) {
    const random = new Random(seed, 'pll die');
    const draw = (spread: number): number => spread * clamp(random.normal(), -3, 3);
    this.lockV = CENTRE_V + draw(SPREAD.centreV);
    this.vcoHzPerV = designedHzPerV * (1 + draw(SPREAD.vcoGain));
    this.resistance = 1 + draw(SPREAD.resistance);
    this.current = 1 + draw(SPREAD.current);
  }

  /** A current-starved ring flattens out towards both rails. */
  frequencyHz(controlV: number): number {
    const reachHz = TUNING_REACH * this.targetHz;
    return (
      this.targetHz + reachHz * Math.tanh((this.vcoHzPerV * (controlV - this.lockV)) / reachHz)
    );
  }

  loopAsBuilt(designed: Loop): Loop {
    return {
      ...designed,
      vcoHzPerV: this.vcoHzPerV,
      resistanceOhm: this.resistance * designed.resistanceOhm,
      currentA: this.current * designed.currentA,
    };
  }
}
