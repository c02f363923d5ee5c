import type { VirtualDevice } from '../device';
import type { InstrumentFaults } from '../faults';
import { AnalyserModel } from './analyser';
import { GeneratorModel } from './generator';
import { VirtualInstrument } from './instrument';

/** The instruments that a device has connectors for, cabled to it. */
export function instrumentsAround(
  device: VirtualDevice,
  seed: number,
  faults?: InstrumentFaults,
): VirtualInstrument[] {
  if (!device.clockOutput) return [];
  const generator = new GeneratorModel();
  const analyser = new AnalyserModel(() => device.clockOutput?.(generator.output), seed, faults);
  return [analyser, generator].map((model) => new VirtualInstrument(model, seed));
}
