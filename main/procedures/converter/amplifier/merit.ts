import { z } from 'zod';
import {
  energyAreaFigure,
  noiseEfficiency,
  powerEfficiency,
  USUAL_TEMPERATURE_K,
  waldenJ,
} from '@shared/converter/amplifier/merit';
import type { Metric } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { quantity } from '../../parameters';
import { defineProcedure, metric, noMetric } from '../../procedure';

const optional = (
  unit: string,
  range: [number, number],
  label: string,
  help: string,
): z.ZodType<number | undefined> => quantity(unit, range, { label, help }).optional();

export const MERIT_PARAMETERS = {
  noise: optional('V', [1e-12, 1], 'Noise', 'Input-referred RMS, over the bandwidth.'),
  current: optional('A', [1e-15, 10], 'Current', 'Of one amplifier.'),
  bandwidth: optional('Hz', [1e-3, 1e11], 'Bandwidth', 'Between the half-power corners.'),
  supply: optional('V', [1e-3, 100], 'Supply', 'Of the amplifier, for the PEF.'),
  temperature: quantity('K', [1, 1000], {
    label: 'Temperature',
    help: 'In kelvin, for the NEF.',
  }).default(USUAL_TEMPERATURE_K),
  power: optional('W', [1e-15, 1000], 'Power', 'Of the converter or the channel.'),
  enob: optional('', [0.1, 32], 'ENOB', 'Of the same.'),
  sampleRate: optional(
    'S/s',
    [1e-3, 1e13],
    'Sample rate',
    'For an oversampling converter, twice its bandwidth.',
  ),
  area: optional('', [1e-9, 1000], 'Area in mm²', 'Of the same, for the energy-area figure.'),
};

export const figuresOfMerit = defineProcedure({
  name: 'amplifier.merit',
  title: 'Figures of merit',
  summary: "Work out NEF, PEF, Walden's figure and the energy-area figure from your own numbers.",
  needsBoard: false,
  metrics: { nef: '', pef: '', waldenFj: 'fJ', energyAreaFjMm2: 'fJ·mm²' },
  parameters: z.object(MERIT_PARAMETERS),

  check({ noise, current, bandwidth, power, enob, sampleRate }) {
    if ((noise && current && bandwidth) || (power && enob && sampleRate)) return;
    throw inputError(
      'bad-parameter',
      'No figure follows from these; give noise, current and bandwidth, or power, ENOB and sample rate.',
    );
  },

  run(
    { report },
    { noise, current, bandwidth, supply, temperature, power, enob, sampleRate, area },
  ) {
    const figure = (
      label: string,
      value: number | undefined,
      unit: string,
      needs: string,
    ): Metric => (value ? metric(label, value, unit) : noMetric(label, unit, `it needs ${needs}`));
    const nef =
      noise && current && bandwidth && noiseEfficiency(noise, current, bandwidth, temperature);
    const waldenFj = power && enob && sampleRate && 1e15 * waldenJ(power, enob, sampleRate);
    const [ofNef, ofWalden] = ['noise, current and bandwidth', 'power, ENOB and sample rate'];
    report({
      figures: waldenFj && area ? [energyAreaFigure(area, waldenFj)] : [],
      metrics: {
        nef: figure('NEF', nef, '', ofNef),
        pef: figure(
          'PEF',
          nef && supply && powerEfficiency(nef, supply),
          '',
          nef ? 'the supply' : ofNef,
        ),
        waldenFj: figure("Walden's figure, a conversion step", waldenFj, 'fJ', ofWalden),
        energyAreaFjMm2: figure(
          'Energy-area figure',
          waldenFj && area && waldenFj * area,
          'fJ·mm²',
          waldenFj ? 'the area' : ofWalden,
        ),
      },
    });
    return Promise.resolve();
  },
});
