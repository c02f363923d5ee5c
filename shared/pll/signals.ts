export interface Tone {
  frequencyHz: number;
  powerDbm: number;
}

/** One line beside a carrier, on one side. */
export interface Spur {
  offsetHz: number;
  dbc: number;
}

/** A clock as a model knows it. */
export interface ClockSignal extends Tone {
  /** L(f), without the spurs. */
  noiseDbcPerHz(offsetHz: number): number;
  spurs: Spur[];
}

/** L(f) as an analyser or a file gives it, spurs and all. */
export interface PhaseNoiseTrace {
  name: string;
  /** Ascending, and positive. */
  offsetsHz: number[];
  levelsDbcPerHz: number[];
  /** Of the clock that was measured, where that is known. */
  carrierHz?: number;
}
