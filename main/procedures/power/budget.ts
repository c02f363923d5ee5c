import { z } from 'zod';
import type { Run } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { formatQuantity } from '@shared/text/quantity';
import { budgetFindings, type Implant } from '@shared/wireless/budget';
import { quantity, texts, wholeNumber } from '../parameters';
import { defineProcedure } from '../procedure';

const PAPER = 'Uran et al.';

/** By option: the budget's input, which is also the metric of a run that measures it. */
const INPUTS = {
  sampleRate: ['sampleRateHz', 'Sample rate', 'S/s', 20e3, PAPER],
  frontEnd: ['frontEndW', 'Front end, a channel', 'W', 0.661e-6, `Derived from ${PAPER}`],
  compressor: ['compressorW', 'Compressor, a channel', 'W', 1.83e-6, PAPER],
  energyPerBit: ['energyPerBitJ', 'Energy drawn a bit', 'J', 10.3e-12, 'Uran, 3.2'],
  receiver: ['receiverW', 'Power and command receiver', 'W', 355e-6, PAPER],
  regulator: ['regulatorPercent', 'Regulator efficiency', '%', 100, 'Counted in the receiver'],
  rectifier: ['rectifierPercent', 'Rectifier efficiency', '%', 71, PAPER],
  link: ['linkPercent', 'Link efficiency', '%', 55, "Aprile, 4.3.3: another chip's link"],
} as const;
type Option = keyof typeof INPUTS;
const OPTIONS = Object.keys(INPUTS) as Option[];
const RANGES: Record<string, [number, number]> = {
  'S/s': [1, 1e9],
  W: [1e-15, 10],
  J: [1e-18, 1e-3],
  '%': [1, 100],
};
const MEASURING = ['power.modes', 'power.link'];

function parameterOf(option: Option): z.ZodOptional<z.ZodType<number>> {
  const [, label, unit, value] = INPUTS[option];
  const help = `${label}. Unless given or measured, ${formatQuantity(value, unit)}.`;
  return quantity(unit, RANGES[unit], { label, help }).optional();
}

const shape = Object.fromEntries(OPTIONS.map((option) => [option, parameterOf(option)]));

function checkMeasured(run: Run): Run {
  const values = Object.values(run.metrics).map(({ value }) => value);
  if (MEASURING.includes(run.procedure) && values.length > 0 && !values.includes(null)) return run;
  throw inputError(
    'bad-run',
    `Run ${run.id} is no complete measurement for a budget; name one of power modes or power link.`,
  );
}

export const implantBudget = defineProcedure({
  name: 'power.budget',
  title: 'Implant power budget',
  summary: "Add up an implant's power, raw against compressed, from measured runs or the papers.",
  needsBoard: false,
  metrics: {
    rawW: 'W',
    compressedW: 'W',
    compressionOverheadPercent: '%',
    breakEvenJ: 'J',
    featureVectorJ: 'J',
    deliveredPercent: '%',
  },
  parameters: z.object({
    measured: texts({
      label: 'Measured runs',
      help: 'A run of power modes or power link, whose figures replace the published ones.',
      placeholder: 'run',
    }).optional(),
    channels: wholeNumber([1, 1e6], { label: 'Channels', help: 'Of the implant.' }).default(16),
    ...(shape as Record<Option, ReturnType<typeof parameterOf>>),
  }),

  run(context, { measured = [], channels, ...given }) {
    const runs = measured.map((id) => checkMeasured(context.loadRun(id.trim())));
    const inputs = OPTIONS.map((option) => {
      const [key, label, unit, published, source] = INPUTS[option];
      const run = runs.filter(({ metrics }) => key in metrics).at(-1);
      const value = given[option] ?? run?.metrics[key].value ?? published;
      const found = run ? `Run ${run.id} (${run.source})` : source;
      const row = [label, formatQuantity(value, unit), option in given ? 'Given' : found];
      return { key, value, row };
    });
    const values = Object.fromEntries(inputs.map(({ key, value }) => [key, value]));
    context.markSimulated();
    context.report(budgetFindings({ channels, ...values } as Implant));
    const rows = inputs.map(({ row }) => row);
    context.report({
      figures: [{ kind: 'table', title: 'Inputs', columns: ['Input', 'Value', 'Source'], rows }],
    });
    return Promise.resolve();
  },
});
