import { z } from 'zod';
import { DETECTOR_COUNTS } from '@shared/pll/loop';
import { PllRegisters } from '@shared/pll/registers';
import { fieldNamed, type FieldValues } from '@shared/registers/map';
import { describeCode } from '@shared/registers/values';
import { formatQuantity } from '@shared/text/quantity';
import { writeProfile } from '../../files/profiles';
import { quantity } from '../parameters';
import { defineProcedure, type ProcedureContext } from '../procedure';
import { detectorCounts, PLL_PROCEDURE } from './common';
import { reportDesign, DESIGN_METRICS } from './design';
import { lockAndReport, profileParameter, LOCK_METRICS } from './lock';

const parameters = z.object({
  bandwidth: quantity('Hz', [1e3, 1e11], {
    label: 'Bandwidth',
    help: 'The least; up to a tenth more will do.',
    placeholder: 'frequency',
  }),
  peaking: quantity('dB', [0, 40], { label: 'Peaking limit', help: 'The most.' }).default(2.5),
  detectors: detectorCounts('Which M may be used. Unless given, the most that will do.').optional(),
  out: profileParameter,
});

/** Reports the best setting. Resolves with it only if it meets the goal. */
async function findSetting(
  context: ProcedureContext,
  given: z.output<typeof parameters>,
  present: FieldValues,
): Promise<FieldValues | undefined> {
  const { map, signal } = context;
  const {
    bandwidth: bandwidthHz,
    peaking: peakingDb,
    detectors = [...DETECTOR_COUNTS].reverse(),
  } = given;
  const goal = { bandwidthHz, peakingDb, detectorCounts: detectors };
  const onProgress = (fraction: number): void =>
    context.progress('Searching the settings', fraction);
  const proposal = await context.jobs.run(
    'proposeLoop',
    { map, present, goal },
    { signal, onProgress },
  );
  if (proposal) {
    const values = { ...present, ...proposal.values };
    const rows = Object.entries(values).map(([name, code]) => [
      name,
      code,
      describeCode(fieldNamed(map, name), code),
    ]);
    const title = proposal.meetsGoal ? 'Proposed registers' : 'Nearest registers';
    context.report({
      details: { values },
      figures: [{ kind: 'table', title, columns: ['Field', 'Value', 'Meaning'], rows }],
    });
    await reportDesign(context, new PllRegisters(map).loopOf(values));
    if (proposal.meetsGoal) return values;
  }
  const wanted = `${formatQuantity(bandwidthHz, 'Hz')} with at most ${formatQuantity(peakingDb, 'dB')} of peaking`;
  context.report({
    failures: [
      `No setting at this bias gives ${wanted}, so none was taken; ask for another bandwidth, or allow more peaking.`,
    ],
  });
  return undefined;
}

export const proposeLoop = defineProcedure({
  ...PLL_PROCEDURE,
  name: 'pll.propose',
  title: 'Loop proposal',
  summary: 'Find register values for a bandwidth and a peaking limit, with no board.',
  needsBoard: false,
  metrics: DESIGN_METRICS,
  parameters,

  async run(context, given) {
    const { map, profile } = context;
    const present = new PllRegisters(map).loopFields.map(
      (name) => [name, profile?.values[name] ?? Number(fieldNamed(map, name).reset)] as const,
    );
    context.markSimulated();
    const values = await findSetting(context, given, Object.fromEntries(present));
    if (!values) return;
    writeProfile(context.output('profile', 'profile.yaml'), { values }, map);
    if (given.out) writeProfile(context.output('out', given.out), { values }, map);
  },
});

export const tune = defineProcedure({
  ...PLL_PROCEDURE,
  name: 'pll.tune',
  title: 'Loop tuning',
  summary: 'Find register values for a bandwidth and a peaking limit, program them, and lock.',
  needsBoard: true,
  metrics: { ...DESIGN_METRICS, ...LOCK_METRICS },
  parameters,

  async run(context, given) {
    const { chip } = context.board;
    const values = await findSetting(
      context,
      given,
      await chip.read(new PllRegisters(context.map).loopFields),
    );
    if (!values) return;
    await chip.write(values, 'loop tuning');
    await lockAndReport(context, undefined, given.out);
  },
});
