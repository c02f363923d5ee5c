// Channel 1 of a Trueform function generator.
import type { Stimulus } from '@shared/converter/stimulus';
import { checkRange, switchOutput, type Driver, type Source } from '../driver';
import type { FunctionGenerator } from '../kinds';
import type { Scpi } from '../scpi';

const OUTPUT_OHMS = 50;
/** Into an open circuit. */
const PEAK_TO_PEAK_RANGE_V = [2e-3, 20] as const;
const SHAPES = {
  sine: { name: 'SIN', highestHz: 30e6 },
  triangle: { name: 'TRI', highestHz: 200e3 },
};
const SETTLES_WITHIN_S = 10;

export const keysight33500: Driver = {
  kind: 'functionGenerator',
  title: 'Keysight 33500 and 33600',
  maker: /keysight|agilent/i,
  model: /^33[56]\d\d[A-Z]/i,
  open: (scpi) => new Generator(scpi),
};

class Generator implements FunctionGenerator, Source {
  /** Until it is set, it holds whatever its last user left. */
  private stimulus: (Stimulus & { loadOhms: number }) | undefined;

  constructor(private readonly scpi: Scpi) {}

  async setStimulus(stimulus: Stimulus, loadOhms: number): Promise<void> {
    const { scpi, stimulus: before } = this;
    const { shape, frequencyHz, peakToPeakV, offsetV } = stimulus;
    const share = 1 / (1 + OUTPUT_OHMS / loadOhms);
    const [least, most] = PEAK_TO_PEAK_RANGE_V.map((volts) => volts * share);
    checkRange(scpi, 'a frequency', frequencyHz, [1e-6, SHAPES[shape].highestHz], 'Hz');
    checkRange(scpi, 'a peak-to-peak level', peakToPeakV, [least, most], 'V');
    checkRange(
      scpi,
      'an offset',
      offsetV,
      [(peakToPeakV - most) / 2, (most - peakToPeakV) / 2],
      'V',
    );
    await scpi.clearStatus();
    const next = { ...stimulus, loadOhms };
    const isSameLevel =
      before &&
      (['shape', 'peakToPeakV', 'offsetV', 'loadOhms'] as const).every(
        (key) => before[key] === next[key],
      );
    this.stimulus = undefined;
    if (!isSameLevel) {
      // The levels on the way from one setting to the next were never checked.
      await this.setOutput(false);
      for (const command of [
        // Modulation, sweeps and bursts go off with this.
        ...(before ? [] : ['*RST']),
        `OUTP1:LOAD ${Number.isFinite(loadOhms) ? loadOhms : 'INF'}`,
        `SOUR1:FUNC ${SHAPES[shape].name}`,
        'SOUR1:VOLT:UNIT VPP',
        'SOUR1:VOLT:OFFS 0',
        `SOUR1:VOLT ${Number(peakToPeakV.toPrecision(4))}`,
        `SOUR1:VOLT:OFFS ${Number(offsetV.toPrecision(4))}`,
      ])
        await scpi.set(command);
    }
    await scpi.complete(`SOUR1:FREQ ${frequencyHz.toFixed(6)}`, SETTLES_WITHIN_S);
    this.stimulus = next;
  }

  async setOutput(isOn: boolean): Promise<void> {
    if (isOn && !this.stimulus)
      throw new Error('an output was switched on before its level was set');
    await switchOutput(this.scpi, 'OUTP1', isOn, SETTLES_WITHIN_S);
  }

  makeSafe(): Promise<void> {
    this.stimulus = undefined;
    return this.setOutput(false);
  }
}
