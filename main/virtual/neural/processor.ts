import type { NeuralConfiguration } from '@shared/neural/configuration';

/**
 * A chip's digital path, cycle by cycle. It shares no arithmetic with the reference encoder, so
 * that their agreement in playback means something.
 */
export interface Processor<Configuration = NeuralConfiguration> {
  /** One window of codes in, and a window's data out, unless the pipeline is still filling. */
  process(codes: readonly Int16Array[], configuration: Configuration): Uint8Array | undefined;
}

/** Sets a read-only field, where the map has one with this role. */
export type StatusWriter = (role: string, code: number) => void;

/** A Fibonacci shift register, in which tap n is cell n − 1. */
export class ShiftRegister {
  readonly cells: Uint8Array;

  constructor(
    private readonly taps: readonly number[],
    seed = 0,
  ) {
    this.cells = Uint8Array.from({ length: taps[0] }, (_, cell) =>
      cell < 31 ? (seed >> cell) & 1 : 0,
    );
  }

  /** Returns the bit that enters: the one given, or else the feedback. */
  step(bit = this.taps.filter((tap) => this.cells[tap - 1]).length % 2): number {
    this.cells.copyWithin(1, 0)[0] = bit;
    return bit;
  }
}
