import { z } from 'zod';
import type { Outline } from '@shared/contract/figure';
import type { Metric } from '@shared/contract/run';
import type { Prediction } from '@shared/contract/serdesDetails';
import { inputError } from '@shared/errors';
import { clamp, indices } from '@shared/math/arrays';
import { USUAL_BERS, USUAL_ROWS_EACH_SIDE } from '@shared/serdes/benchTime';
import { centreOf } from '@shared/serdes/opening';
import { ScanGrid } from '@shared/serdes/scanGrid';
import * as scanned from '@shared/serdes/scannedEye';
import { formatRatio } from '@shared/text/quantity';
import { voltsPerCode } from '../../chips/receiver/driver';
import type { Lane } from '../../chips/receiver/lane';
import { quantity } from '../parameters';
import { defineProcedure, metric, noMetric } from '../procedure';
import { measureLevel } from './calibration/levels';
import { RECEIVER_PROCEDURE } from './common';
import {
  checkLaneScan,
  laneScanParameters,
  unlockedMetric,
  widthMetric,
  withLaneScan,
} from './laneScan';
import { berParameter } from './parameters';

/** Past the main cursor, half of one symbol's samples are already lost. */
const REACH_OF_LEVEL = 1.1;

export const eye = defineProcedure({
  ...RECEIVER_PROCEDURE,
  needsBoard: true,
  name: 'serdes.eye',
  title: 'Eye scan',
  summary: 'Count the errors of a lane at each phase and threshold, and test a mask.',
  metrics: {
    eyeHeightMv: 'mV',
    eyeWidthUi: 'UI',
    unlockedPoints: '',
    bitsTested: 'bit',
    roundTrips: '',
    benchTimeS: 's',
    maskMarginPercent: '%',
  },
  parameters: z.object({
    ...laneScanParameters,
    ber: berParameter('The ratio of the innermost contour, with 95 % confidence.').default(
      USUAL_BERS.eye,
    ),
    step: quantity('V', [1e-4, 0.5], {
      label: 'Threshold step',
      help: `Between rows; unless given, about ${2 * USUAL_ROWS_EACH_SIDE + 1} rows span the signal.`,
    }).optional(),
    maskWidth: quantity('UI', [0.001, 1], {
      label: 'Mask width',
      help: 'Of a diamond round the sampling point, which the contour must clear.',
    }).optional(),
    maskHeight: quantity('V', [1e-4, 2], {
      label: 'Mask height',
      help: 'Of that diamond, peak to peak.',
    }).optional(),
  }),

  check(parameters, setting) {
    if (!parameters.maskWidth !== !parameters.maskHeight) {
      throw inputError('bad-parameter', 'A mask has a width and a height; give both, or neither.');
    }
    checkLaneScan(parameters, setting);
  },

  async run(context, parameters) {
    const { ber, step, maskWidth, maskHeight } = parameters;
    const mask =
      maskWidth && maskHeight ? { widthUi: maskWidth, heightMv: 1000 * maskHeight } : undefined;
    await withLaneScan(context, parameters, async (scan) => {
      const { lane } = scan;
      const thresholds = await chooseThresholds(lane, step);
      const stepMv = 1000 * voltsPerCode(lane.field('threshold'));
      const thresholdsMv = thresholds.map((code) => Number((code * stepMv).toPrecision(9)));
      const grid = new ScanGrid(thresholds.length, lane.driver.phasesPerUi, ber, parameters.scan);
      await scan.run(grid, thresholds, (view) => {
        const { phasesUi, counts, isComplete } = view;
        const result: scanned.ScannedEye = { phasesUi, thresholdsMv, counts, ber };
        const middle = counts[(counts.length - 1) / 2];
        const opening = scanned.rowOpening(result);
        const width = widthMetric(middle, opening, ber, isComplete);
        const outlines = [
          ...(isComplete ? scanned.berContours(result) : []),
          ...predictedOutline(scan.prediction, ber, centreOf(middle, phasesUi, opening)),
          ...(mask ? [scanned.maskOutline(mask)] : []),
        ];
        const height = heightMetric(result, width);
        if (height.qualifier) {
          context.warn(
            'The rows are too far apart, or too few, to find the top of the eye; its height and any mask margin are lower bounds.',
          );
        }
        context.report({
          metrics: {
            eyeHeightMv: height,
            eyeWidthUi: width,
            ...(mask && { maskMarginPercent: maskMetric(result, mask, height) }),
            unlockedPoints: unlockedMetric(view),
          },
          details: {
            phases: view.phaseCodes,
            phasesUi,
            thresholdsMv,
            bits: counts.map((line) => line.map((count) => count?.bits ?? 0)),
            errors: counts.map((line) =>
              line.map((count) => (count && count.status !== 'unlocked' ? count.errors : null)),
            ),
          },
          figures: [scanned.eyeFigure(`Eye of lane ${lane.index}`, result, outlines)],
        });
      });
    });
  },
});

/** Codes from below to above the signal, with 0 in the middle. */
async function chooseThresholds(lane: Lane, stepV: number | undefined): Promise<number[]> {
  const field = lane.field('threshold');
  const highest = Math.min(field.maximum, -field.minimum);
  if (highest < 1) {
    throw inputError(
      'bad-map',
      `${field.name} must be signed, for an eye has two halves; correct the map.`,
    );
  }
  const hasCorrelator = lane.driver.findField(lane.index, 'correlatorStart');
  const levelV = hasCorrelator ? (await measureLevel(lane)).meanV : Infinity;
  const reach = clamp(
    (REACH_OF_LEVEL * levelV) / voltsPerCode(field),
    Math.min(8, highest),
    highest,
  );
  const stride = clamp(
    Math.round(stepV ? stepV / voltsPerCode(field) : reach / USUAL_ROWS_EACH_SIDE),
    1,
    highest,
  );
  const eachSide = Math.min(Math.ceil(reach / stride), Math.floor(highest / stride), 128);
  return indices(2 * eachSide + 1).map((row) => (row - eachSide) * stride);
}

/** A scan that gives no width gives no other figure, for the same reason. */
function heightMetric(result: scanned.ScannedEye, width: Metric): Metric {
  const label = `Eye height at ${formatRatio(result.ber)}, peak to peak`;
  if (width.reason) return noMetric(label, 'mV', width.reason);
  const openings = scanned.columnOpenings(result).filter((opening) => opening !== undefined);
  const [tallest] = openings.sort((a, b) => b.to - b.from - (a.to - a.from));
  return metric(
    label,
    tallest ? tallest.to - tallest.from : 0,
    'mV',
    tallest?.isBound ? 'atLeast' : undefined,
  );
}

function maskMetric(result: scanned.ScannedEye, mask: scanned.Mask, height: Metric): Metric {
  const label = 'Mask margin';
  const margin = height.reason
    ? noMetric(label, '%', height.reason)
    : metric(label, 100 * scanned.maskMargin(result, mask), '%', height.qualifier);
  return { ...margin, limits: { minimum: 0 } };
}

/** The predicted contour nearest to the scan's own ratio, centred on the measured eye. */
function predictedOutline(
  prediction: Prediction | undefined,
  ber: number,
  centreUi: number,
): Outline[] {
  const decadesOff = (contour: { ber: number }): number => Math.abs(Math.log10(contour.ber / ber));
  const [nearest] = [...(prediction?.contours ?? [])].sort((a, b) => decadesOff(a) - decadesOff(b));
  if (!nearest) return [];
  const paths = nearest.paths.map((path) =>
    path.map(([ui, mv]): [number, number] => [ui + centreUi, mv]),
  );
  return [
    {
      label: `Predicted ${formatRatio(nearest.ber)}: ${prediction!.title}`,
      style: 'dashed',
      paths,
    },
  ];
}
