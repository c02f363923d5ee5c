import { z } from 'zod';
import { bathtubFigure, countsTable, onQScale, type Bathtub } from '@shared/serdes/bathtubFigures';
import { USUAL_BERS } from '@shared/serdes/benchTime';
import { centreOf, openingOf, wallsOf } from '@shared/serdes/opening';
import { ScanGrid } from '@shared/serdes/scanGrid';
import { defineProcedure } from '../procedure';
import { describeCount, jitterMetrics, lowestBerMetric } from './bathtubFindings';
import { RECEIVER_PROCEDURE } from './common';
import {
  checkLaneScan,
  laneScanParameters,
  unlockedMetric,
  widthMetric,
  withLaneScan,
} from './laneScan';
import { berParameter } from './parameters';

export const bathtub = defineProcedure({
  ...RECEIVER_PROCEDURE,
  needsBoard: true,
  check: checkLaneScan,
  name: 'serdes.bathtub',
  title: 'Bathtub curve',
  summary: 'Count the errors of a lane at each phase, and fit its jitter.',
  metrics: {
    eyeWidthUi: 'UI',
    lowestBer: '',
    rjPs: 'ps',
    djPs: 'ps',
    tjPs: 'ps',
    unlockedPoints: '',
    bitsTested: 'bit',
    roundTrips: '',
    benchTimeS: 's',
  },
  parameters: z.object({
    ...laneScanParameters,
    ber: berParameter('The ratio at which the width is confirmed, with 95 % confidence.').default(
      USUAL_BERS.bathtub,
    ),
  }),

  run: (context, parameters) =>
    withLaneScan(context, parameters, async (scan) => {
      const { ber } = parameters;
      const { driver, index } = scan.lane;
      const grid = new ScanGrid(1, driver.phasesPerUi, ber, parameters.scan);
      await scan.run(grid, undefined, (view) => {
        const { phasesUi, phaseCodes, isComplete } = view;
        const [counts] = view.counts;
        const walls = wallsOf(counts, phasesUi);
        const opening = openingOf(counts, phasesUi, ber);
        const predicted = scan.prediction && {
          title: scan.prediction.title,
          ...scan.prediction.bathtub,
        };
        const centreUi = centreOf(counts, phasesUi, opening);
        const prediction = predicted && {
          ...predicted,
          phasesUi: predicted.phasesUi.map((ui) => ui + centreUi),
        };
        const curve: Bathtub = { phasesUi, counts, ber, walls, prediction };
        const figure = bathtubFigure(`Bathtub of lane ${index}`, curve);
        context.report({
          metrics: {
            eyeWidthUi: widthMetric(counts, opening, ber, isComplete),
            lowestBer: lowestBerMetric(counts),
            ...jitterMetrics(walls, ber, driver.bitRateHz),
            unlockedPoints: unlockedMetric(view),
          },
          details: {
            points: counts.flatMap((count, at) =>
              count
                ? [{ phase: phaseCodes[at], phaseUi: phasesUi[at], ...describeCount(count) }]
                : [],
            ),
          },
          figures: [figure, onQScale('On the Q scale', figure), countsTable('Counts', curve)],
        });
      });
    }),
});
