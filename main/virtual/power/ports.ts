// Where a supply, a source meter and an oscilloscope meet a virtual board.
import type { Reading } from '../../instruments/benchKinds';

/** An output that is on. */
export interface Forced {
  quantity: 'voltage' | 'current';
  level: number;
  /** Of the other quantity. */
  limit: number;
}

export interface Drive {
  supply?: Forced;
  meter?: Forced;
}

export interface Terminal extends Reading {
  isLimited: boolean;
}

/** Volts against time, with a rising edge near 0 s. */
export type Signal = (timeS: number) => number;

export interface PowerPorts {
  solve(drive: Drive): Record<keyof Drive, Terminal>;
  /** By the oscilloscope's channel. Each call is another stretch of time. */
  probe(drive: Drive): Signal[];
}
