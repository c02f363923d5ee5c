import { z } from 'zod';
import type { OpenedPlan, PlanDetails } from '@shared/contract/campaign';
import type { Run } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import { quote } from '@shared/text/phrases';
import { choice, file, text } from '../parameters';
import { defineProcedure, type Procedure, type Setting } from '../procedure';
import { virtualChannelParameters } from '../serdes/common';
import { PlanFile } from './planFile';
import { PlanRun } from './runPlan';

const NAME = 'plan';

export interface Plans {
  procedure: Procedure;
  /** Checked against the setting's chip. */
  describe(path: string, settingFor: (chip: string | undefined) => Setting): OpenedPlan;
}

const detailsOf = ({ details }: Run): Partial<PlanDetails> => details;
const isUnfinished = (run: Run): boolean =>
  [undefined, 'error', 'cancelled'].includes(detailsOf(run).verdict);

function latestRunOf({ sha256 }: PlanFile, setting: Setting): Run | undefined {
  for (const run of setting.runsOf(NAME)) if (detailsOf(run).planSha256 === sha256) return run;
  return undefined;
}

function runToResume(plan: PlanFile, name: string, setting: Setting): Run {
  const run = name === 'latest' ? latestRunOf(plan, setting) : setting.loadRun(name);
  if (!run || detailsOf(run).planSha256 !== plan.sha256) {
    throw inputError(
      'bad-resume',
      `${run ? `${run.id} is no run` : 'There is no run'} of this plan as it is now; start it afresh.`,
    );
  }
  if (isUnfinished(run)) return run;
  throw inputError(
    'bad-resume',
    `${run.id} reached its end, so there is nothing to resume; start the plan afresh.`,
  );
}

export function plansOver(procedures: readonly Procedure[], sweep: Procedure): Plans {
  const open = (path: string): PlanFile => new PlanFile(path, procedures, sweep);
  // Found before this run is stored, or it would be the latest itself.
  const resumed = new WeakMap<object, Run>();

  const procedure = defineProcedure({
    name: NAME,
    command: 'run',
    title: 'Test plan',
    summary: 'Check a whole plan, run its steps against their limits, and clean up.',
    needsBoard: true,
    metrics: { finishedSteps: '' },
    virtualChannel: virtualChannelParameters,
    parameters: z.object({
      plan: file('inputFile', YAML_EXTENSIONS, {
        label: 'Plan',
        help: 'See docs/plans.md, and examples/ for one of each chip.',
        positional: true,
      }),
      resume: text({
        label: 'Resume',
        help: 'Go on from an unfinished run of this plan: its id, or latest.',
        placeholder: 'run',
      }).optional(),
      prompts: choice(['ask', 'skip'], {
        label: 'Prompts',
        help: 'With nobody to ask, they are skipped only on a virtual board.',
      }).default('ask'),
    }),

    specialise({ plan }) {
      const { title, chip, instruments } = open(plan);
      return { title, defaultChip: chip, instruments };
    },

    check(parameters, setting) {
      const plan = open(parameters.plan);
      plan.check(setting);
      if (parameters.resume) resumed.set(parameters, runToResume(plan, parameters.resume, setting));
    },

    async run(context, parameters) {
      const plan = open(parameters.plan);
      const { operator, board, die } = context;
      const earlier = resumed.get(parameters);
      if (
        earlier &&
        (earlier.die !== die || earlier.board?.virtual !== board.chip.bridge.identity.virtual)
      ) {
        throw inputError(
          'bad-resume',
          `${earlier.id} was for ${earlier.die ? `the die ${quote(earlier.die)}` : 'an unnamed die'} on a ${earlier.board?.virtual ? 'virtual' : 'real'} board; resume it with the same.`,
        );
      }
      const hasPrompts = plan.plan.steps.some(
        ({ prompt, isCleanup }) => prompt !== undefined && !isCleanup,
      );
      const asks = parameters.prompts === 'ask' && operator.ask !== undefined;
      if (hasPrompts && !asks) {
        if (parameters.prompts === 'ask' && !board.chip.bridge.identity.virtual) {
          throw inputError(
            'no-operator',
            'This plan has prompts, and there is no terminal to ask on; run it in one, or add --prompts skip.',
          );
        }
        context.warn("The plan's prompts were skipped.");
      }
      await new PlanRun(context, plan, asks).run(earlier);
    },
  });

  return {
    procedure,
    describe(path, settingFor) {
      const plan = open(path);
      const setting = settingFor(plan.chip);
      plan.check(setting);
      const latest = latestRunOf(plan, setting);
      const steps = plan.plan.steps.map((step) => ({
        id: step.id,
        title: plan.titleOf(step),
        isCleanup: step.isCleanup,
        limits: Object.entries(step.limits).map(([name, { minimum, maximum }]) =>
          minimum === maximum
            ? `${name} = ${minimum}`
            : `${name} ${[minimum && `≥ ${minimum}`, maximum && `≤ ${maximum}`].filter(Boolean).join(', ')}`,
        ),
      }));
      return {
        title: plan.title,
        description: plan.plan.description,
        chip: plan.chip,
        steps,
        unfinishedRun: latest && isUnfinished(latest) ? latest.id : undefined,
      };
    },
  };
}
