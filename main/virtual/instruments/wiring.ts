import type { VirtualDevice } from '../device';
import type { InstrumentFaults } from '../faults';
import { AnalyserModel } from './analyser';
import { FunctionGeneratorModel } from './functionGenerator';
import { GeneratorModel } from './generator';
import { VirtualInstrument, type InstrumentModel } from './instrument';
import { powerBench } from './powerBench';

/** The instruments that a device has connectors for, cabled to it. */
export function instrumentsAround(
  device: VirtualDevice,
  seed: number,
  faults?: InstrumentFaults,
): VirtualInstrument[] {
  const models: InstrumentModel[] = [];
  if (device.clockOutput) {
    const generator = new GeneratorModel();
    models.push(
      new AnalyserModel(() => device.clockOutput?.(generator.output), seed, faults),
      generator,
    );
  }
  if (device.connectGenerator) {
    const source = new FunctionGeneratorModel();
    device.connectGenerator((loadOhms) => source.outputInto(loadOhms));
    models.push(source);
  }
  if (device.power) models.push(...powerBench(device.power, seed));
  return models.map((model) => new VirtualInstrument(model, seed));
}
