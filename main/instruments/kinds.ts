// What a procedure may ask for. It names a kind, never a model.
import type { Stimulus } from '@shared/converter/stimulus';
import type { PhaseNoiseTrace, Tone } from '@shared/pll/signals';
import type { Oscilloscope, SourceMeter, Supply } from './benchKinds';

export interface PhaseNoiseAnalyser {
  /** Finds the carrier and takes one sweep. The instrument may widen the range of offsets. */
  measure(range: { fromHz: number; toHz: number }, signal: AbortSignal): Promise<PhaseNoiseTrace>;
}

export interface RfGenerator {
  /** Resolves once the tone has settled. */
  setTone(tone: Tone): Promise<void>;
  /** Goes on only after `setTone`, and off by itself when the run ends. */
  setOutput(isOn: boolean): Promise<void>;
}

export interface FunctionGenerator {
  /** The levels are those across `loadOhms`. Unless only the frequency changes, the output goes off. */
  setStimulus(stimulus: Stimulus, loadOhms: number): Promise<void>;
  /** Goes on only after `setStimulus`, and off by itself when the run ends. */
  setOutput(isOn: boolean): Promise<void>;
}

export interface InstrumentKinds {
  supply: Supply;
  sourceMeter: SourceMeter;
  oscilloscope: Oscilloscope;
  functionGenerator: FunctionGenerator;
  phaseNoiseAnalyser: PhaseNoiseAnalyser;
  rfGenerator: RfGenerator;
}

export type InstrumentKind = keyof InstrumentKinds;

/** As they read inside a sentence. */
export const KIND_NAMES: Record<InstrumentKind, string> = {
  supply: 'supply',
  sourceMeter: 'source meter',
  oscilloscope: 'oscilloscope',
  functionGenerator: 'function generator',
  phaseNoiseAnalyser: 'phase-noise analyser',
  rfGenerator: 'RF generator',
};
