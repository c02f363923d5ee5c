import type { Findings } from '../../contract/findings';

/** The oscilloscope's input. */
export const LOAD_OHMS = 50;

export interface RadioOptions {
  mask: 'uwb' | 'medradio';
  intervalS: number;
  /** What the transmitter is meant to give. */
  carrierHz?: number;
  bitRateHz?: number;
  /** The share of bits that send a pulse. */
  onesShare: number;
  /** From the oscilloscope's input to EIRP. */
  gainDb: number;
}

export interface MaskCheck extends Required<Omit<Findings, 'details'>> {
  warnings: string[];
  carrierHz: number;
}
