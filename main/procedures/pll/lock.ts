import { z } from 'zod';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import { PllRegisters } from '@shared/pll/registers';
import { checkProfilePath, writeProfile } from '../../files/profiles';
import { file } from '../parameters';
import { defineProcedure, metric, noMetric, type BoardContext } from '../procedure';
import { detectorCounts, onlyCount, PLL_PROCEDURE } from './common';
import { lockPll } from './locking';
import { tuningFigures } from './tuningFigures';
import { presentDetectors } from './whileLocked';

export const profileParameter = file(
  'outputFile',
  YAML_EXTENSIONS,
  { label: 'Profile', help: 'Where to save the settings.' },
  checkProfilePath,
).optional();

export const LOCK_METRICS = {
  frequencyErrorPpm: 'ppm',
  resolutionPpm: 'ppm',
  dacCode: '',
  vcoGainGhzPerV: 'GHz/V',
  roundTrips: '',
};

export const lock = defineProcedure({
  ...PLL_PROCEDURE,
  name: 'pll.lock',
  title: 'PLL lock',
  summary: "Find the lock-assist DAC's code, close the loop, and confirm the lock by counting.",
  needsBoard: true,
  metrics: LOCK_METRICS,
  parameters: z.object({
    detectors: detectorCounts('M: 1, 2 or 4. As the registers are unless given.').optional(),
    out: profileParameter,
  }),
  check: ({ detectors }) => void onlyCount(detectors),
  run: async (context, { detectors, out }) =>
    void (await lockAndReport(context, onlyCount(detectors), out)),
});

/** Resolves with whether it locked. Only then is there a profile. */
export async function lockAndReport(
  context: BoardContext,
  count: number | undefined,
  out: string | undefined,
): Promise<boolean> {
  const { chip } = context.board;
  const registers = new PllRegisters(context.map);
  const tripsBefore = chip.bridge.statistics.roundTrips;
  const detectors = count
    ? registers.detectorValues(count)
    : await presentDetectors(chip, registers);
  context.progress('Sweeping the DAC');
  const { curve, found, failure } = await lockPll(context, detectors, (soFar) =>
    context.report({ figures: tuningFigures(soFar, registers.targetHz) }),
  );
  const reason = 'the VCO never reaches its target';
  const [errorLabel, codeLabel, gainLabel] = ['Frequency error', 'DAC code', 'K_VCO at the target'];
  context.report({
    metrics: {
      frequencyErrorPpm: found
        ? metric(errorLabel, found.check.errorPpm, 'ppm')
        : noMetric(errorLabel, 'ppm', reason),
      ...(found && {
        resolutionPpm: metric("The counter's resolution", found.check.resolutionPpm, 'ppm'),
      }),
      dacCode: found ? metric(codeLabel, found.point.code) : noMetric(codeLabel, '', reason),
      vcoGainGhzPerV: found?.vcoHzPerV
        ? metric(gainLabel, found.vcoHzPerV / 1e9, 'GHz/V', 'fitted')
        : noMetric(gainLabel, 'GHz/V', reason),
      roundTrips: metric('Round trips', chip.bridge.statistics.roundTrips - tripsBefore),
    },
    details: { locked: !failure, curve },
    figures: tuningFigures(curve, registers.targetHz, found?.point),
    failures: failure ? [failure] : [],
  });
  if (failure) return false;
  const values = { ...(await chip.read(registers.loopFields)), ...found?.values };
  const profile = { values, simulated: chip.bridge.identity.virtual };
  writeProfile(context.output('profile', 'profile.yaml'), profile, context.map);
  if (out) writeProfile(context.output('out', out), profile, context.map);
  return true;
}
