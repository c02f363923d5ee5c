import { chtScheme } from './chtScheme';
import type { NeuralConfiguration, SchemeName } from './configuration';
import { lbcsScheme } from './lbcs/scheme';
import { mcsScheme } from './mcs/scheme';
import type { Codec, Scheme } from './scheme';
import { spikeScheme } from './spike/scheme';

/** By the driver that a map names. */
export const SCHEMES: Record<SchemeName, Scheme> = {
  cht: chtScheme,
  lbcs: lbcsScheme,
  mcs: mcsScheme,
  spike: spikeScheme,
};

export function isSchemeName(driver: string | undefined): driver is SchemeName {
  return driver !== undefined && Object.hasOwn(SCHEMES, driver);
}

export function codecOf(configuration: NeuralConfiguration): Codec {
  return SCHEMES[configuration.scheme].codec(configuration);
}
