import { z } from 'zod';
import { inputError } from '@shared/errors';
import { detectorsFor, type Loop } from '@shared/pll/loop';
import { PllRegisters } from '@shared/pll/registers';
import { formatQuantity } from '@shared/text/quantity';
import { quantity } from '../parameters';
import { defineProcedure, type ProcedureContext } from '../procedure';
import { detectorCounts, onlyCount, PLL_PROCEDURE } from './common';

const part = (
  unit: string,
  range: [number, number],
  label: string,
): z.ZodOptional<z.ZodType<number>> =>
  quantity(unit, range, {
    label,
    help: `${label}, in place of the map's or the profile's.`,
  }).optional();

/** What the design map leaves fixed. */
export const fixedParts = {
  c1: part('F', [1e-13, 1e-6], 'C₁'),
  c2: part('F', [0, 1e-7], 'C₂'),
  kvco: part('Hz/V', [1e6, 1e12], 'K_VCO'),
  delay: part('s', [0, 1e-7], 'Loop delay'),
};

type Parts = Partial<Record<keyof typeof fixedParts | 'current' | 'resistance', number>>;

/** The registers at reset, then the profile, then the options. */
export function loopFrom({ map, profile }: ProcedureContext, parts: Parts, count?: number): Loop {
  const loop = new PllRegisters(map).loopOf(profile?.values ?? {});
  return {
    ...loop,
    detectors: count ? detectorsFor(count) : loop.detectors,
    currentA: parts.current ?? loop.currentA,
    resistanceOhm: parts.resistance ?? loop.resistanceOhm,
    c1F: parts.c1 ?? loop.c1F,
    c2F: parts.c2 ?? loop.c2F,
    vcoHzPerV: parts.kvco ?? loop.vcoHzPerV,
    delayS: parts.delay ?? loop.delayS,
  };
}

export async function reportDesign(context: ProcedureContext, loop: Loop): Promise<void> {
  const { warnings, metrics, figures } = await context.jobs.run('designLoop', loop, {
    signal: context.signal,
  });
  warnings.forEach(context.warn);
  const rows = [
    ['Detectors, M', loop.detectors.length],
    ['Current of each', formatQuantity(loop.currentA, 'A')],
    ['R₁', formatQuantity(loop.resistanceOhm, 'Ω')],
    ['C₁', formatQuantity(loop.c1F, 'F')],
    ['C₂', formatQuantity(loop.c2F, 'F')],
    ['K_VCO', formatQuantity(loop.vcoHzPerV, 'Hz/V')],
    ['Loop delay', formatQuantity(loop.delayS, 's')],
  ];
  context.report({
    metrics,
    details: { loop },
    figures: [...figures, { kind: 'table', title: 'Loop', columns: ['Part', 'Value'], rows }],
  });
}

export const DESIGN_METRICS = {
  bandwidthHz: 'Hz',
  peakingDb: 'dB',
  phaseMarginDegrees: '°',
  rmsJitterPs: 'ps',
  spurDbc: 'dBc',
};

export const design = defineProcedure({
  ...PLL_PROCEDURE,
  name: 'pll.design',
  title: 'Loop design',
  summary:
    "Predict a loop's transfer, phase margin, noise and spurs, in the s domain and edge by edge.",
  needsBoard: false,
  metrics: DESIGN_METRICS,
  parameters: z.object({
    detectors: detectorCounts('M: 1, 2 or 4.').optional(),
    current: part('A', [1e-8, 1e-1], 'Current of each detector'),
    resistance: part('Ω', [1, 1e6], 'R₁'),
    ...fixedParts,
  }),

  run(context, parts) {
    const loop = loopFrom(context, parts, onlyCount(parts.detectors));
    if (loop.detectors.length === 0)
      throw inputError('bad-parameter', 'The profile has no detector on; name how many.');
    context.markSimulated();
    return reportDesign(context, loop);
  },
});
