import { z } from 'zod';
import {
  BUDGET_CONSTANTS,
  CONSTANT_NAMES,
  DEFAULT_BUDGET,
  parseConstant,
  type Basis,
  type ConstantName,
} from '@shared/neural/budget/constants';
import { budgetFindings, constantsTable, budgetMetrics } from '@shared/neural/budget/findings';
import { parsedText } from '../parameters';
import { defineProcedure } from '../procedure';

const BASES: Record<Basis, string> = { stated: '', derived: 'Derived. ', assumed: 'Assumed. ' };

function parameterOf(name: ConstantName): z.ZodDefault<z.ZodType<number>> {
  const { label, unit, value, basis, source } = BUDGET_CONSTANTS[name];
  const words = { label, unit, help: `${label}. ${BASES[basis]}${source}`, placeholder: 'value' };
  return parsedText((typed) => parseConstant(name, typed), words).default(value);
}

const shape = Object.fromEntries(CONSTANT_NAMES.map((name) => [name, parameterOf(name)]));

/** Every set of constants gives the same metrics. */
const BUDGET_METRICS = Object.fromEntries(
  Object.entries(budgetMetrics(DEFAULT_BUDGET)).map(([name, { unit }]) => [name, unit]),
);

export const budget = defineProcedure({
  name: 'neural.budget',
  title: 'Power and area',
  summary:
    "Estimate the power and area of Shoaran's five recording architectures, and the power of Park's spike compressor.",
  needsBoard: false,
  metrics: BUDGET_METRICS,
  parameters: z.object(shape as Record<ConstantName, ReturnType<typeof parameterOf>>),

  run(context, constants) {
    const { metrics, arrayFigures, spikeFigures, warnings } = budgetFindings(constants);
    context.markSimulated();
    warnings.forEach(context.warn);
    context.report({
      metrics,
      figures: [...arrayFigures, ...spikeFigures, constantsTable(constants)],
    });
    return Promise.resolve();
  },
});
