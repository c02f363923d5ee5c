import type { z } from 'zod';
import { inputError } from '@shared/errors';
import { modeCode, modeRole } from '@shared/neural/chtScheme';
import { rowRoles } from '@shared/neural/lut';
import type { DeployedDetector, Detector } from '@shared/neural/seizure/detector';
import type { FieldValues, RegisterMap } from '@shared/registers/map';
import { NeuralDriver } from '../../../chips/neuralDriver';
import { readDetector } from '../../../files/seizures/detectors';
import { file } from '../../parameters';
import type { BoardContext } from '../../procedure';

function checkMap(map: RegisterMap): void {
  if (new NeuralDriver(map).configuration({}).scheme === 'cht') return;
  throw inputError(
    'wrong-driver',
    `${map.chip} does not send the Hadamard coefficients that a seizure detector reads; use cht16.`,
  );
}

export const CHT_CHIP = { defaultChip: 'cht16', checkMap };

export function detectorParameter(help: string, positional = false): z.ZodType<string> {
  return file('inputFile', ['json'], {
    label: 'Seizure detector',
    help: `A model that "neural seizure" saved. ${help}`.trim(),
    positional,
  });
}

/** The LUTs and modes with which the chip sends the detector's features. */
export function detectorValues(map: RegisterMap, { channels }: Detector): FieldValues {
  checkMap(map);
  const driver = new NeuralDriver(map);
  if (channels.length > driver.channels.length) {
    throw inputError(
      'bad-channels',
      `The detector reads ${channels.length} channels and ${map.chip} has ${driver.channels.length}; train it for this chip.`,
    );
  }
  const roles: Record<string, number> = {};
  channels.forEach(({ rows }, channel) =>
    Object.assign(roles, rowRoles(channel, rows), {
      [modeRole(channel)]: modeCode(map, channel, 'cht'),
    }),
  );
  return driver.valuesFor(roles);
}

export async function deployDetector(
  { board, map, warn }: BoardContext,
  path: string,
): Promise<DeployedDetector> {
  const detector = readDetector(path);
  await board.program(detectorValues(map, detector), `detector ${detector.name}`, warn);
  return (board.detector = detector);
}
