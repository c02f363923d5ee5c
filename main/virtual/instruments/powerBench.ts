import type { Drive, PowerPorts } from '../power/ports';
import { OscilloscopeModel } from './oscilloscope';
import { SourceMeterModel } from './sourceMeter';
import { SupplyModel } from './supply';

interface Variants {
  supply?: SupplyModel['plays'];
  meter?: SourceMeterModel['plays'];
  sampleRateHz?: number;
}

/** A supply, a source meter and an oscilloscope, cabled to a board's power and radio connectors. */
export function powerBench(
  ports: PowerPorts,
  seed: number,
  variants: Variants = {},
): [SupplyModel, SourceMeterModel, OscilloscopeModel] {
  const drive = (): Drive => ({ supply: supply.output, meter: meter.output });
  const supply = new SupplyModel(() => ports.solve(drive()).supply, seed, variants.supply);
  const meter = new SourceMeterModel(() => ports.solve(drive()).meter, seed, variants.meter);
  const scope = new OscilloscopeModel(() => ports.probe(drive()), seed, variants.sampleRateHz);
  return [supply, meter, scope];
}
