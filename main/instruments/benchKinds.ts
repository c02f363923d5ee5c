// The kinds of instrument that power a chip, load it and look at it.

export interface Reading {
  voltageV: number;
  /** Out of the instrument, so negative where it is a load. */
  currentA: number;
}

export interface DcSource {
  /** Goes on only after a level and its limit are set, and off by itself when the run ends. */
  setOutput(isOn: boolean): Promise<void>;
  /** Throws while the limit is reached, since the reading is then the instrument's, not the chip's. */
  measure(): Promise<Reading>;
}

export interface Supply extends DcSource {
  setVoltage(level: { voltageV: number; limitA: number }): Promise<void>;
}

/** A change between voltage and current switches its output off. */
export interface SourceMeter extends Supply {
  setCurrent(level: { currentA: number; limitV: number; isFourWire: boolean }): Promise<void>;
}

export interface CaptureSettings {
  /** From channel 1 on. `rangeV` is the height of the screen, which is centred on 0 V. */
  channels: { rangeV: number; isFiftyOhms: boolean }[];
  spanS: number;
  /** A rising edge on channel 1. */
  triggerV: number;
}

export interface Capture {
  intervalS: number;
  channels: { volts: Float64Array; isClipped: boolean }[];
}

export interface Oscilloscope {
  /** One acquisition, at the highest rate that its memory allows. */
  capture(settings: CaptureSettings, signal: AbortSignal): Promise<Capture>;
}
