import { inputError } from '@shared/errors';
import { isSchemeName } from '@shared/neural/schemes';
import type { RegisterMap } from '@shared/registers/map';
import { BUILT_IN_BUNDLES, DEFAULT_BOARD } from '@shared/serdes/boards';
import type { Bundle } from '@shared/serdes/bundle';
import type { VirtualDevice } from './device';
import type { InputOpener } from './neural/fileInput';
import { NeuralDevice } from './neural/neuralDevice';
import { PllDevice } from './pll/pllDevice';
import { ReceiverDevice } from './receiver/receiverDevice';
import { RegisterFile } from './registerFile';

export interface ModelOptions {
  /** Picks the die, and the signals. */
  seed: number;
  openInput?: InputOpener;
  /** The channel in front of a receiver. */
  bundle?: Bundle;
}

/** A model for each driver that is no neural scheme. */
const MODELS = new Map<
  string | undefined,
  (map: RegisterMap, options: ModelOptions) => VirtualDevice
>([
  ['pll', (map, { seed }) => new PllDevice(map, seed)],
  [
    'receiver',
    (map, { seed, bundle }) =>
      new ReceiverDevice(map, seed, bundle ?? BUILT_IN_BUNDLES.get(DEFAULT_BOARD)!()),
  ],
]);

/** A map with no model behind it gets plain registers. */
export function createDevice(map: RegisterMap, options: ModelOptions): VirtualDevice {
  if (isSchemeName(map.driver)) return new NeuralDevice(map, options.seed, options.openInput);
  if (options.openInput) {
    throw inputError('no-input', `A virtual ${map.chip} has no signal input; leave out --input.`);
  }
  return (
    MODELS.get(map.driver)?.(map, options) ?? { chip: map.chip, registers: new RegisterFile(map) }
  );
}
