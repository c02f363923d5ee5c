import { z } from 'zod';
import type { Metric } from '@shared/contract/run';
import { analyseScan, type Reading } from '@shared/serdes/importedScan/analyse';
import { scanFigures } from '@shared/serdes/importedScan/figures';
import { formatNumber } from '@shared/text/quantity';
import { readEyeScan } from '../../files/eyeScans';
import { file } from '../parameters';
import { defineProcedure, metric, noMetric } from '../procedure';
import { berParameter } from './parameters';

export const scan = defineProcedure({
  name: 'serdes.scan',
  title: 'Imported eye scan',
  summary: 'Find the opening of a Vivado IBERT eye scan or bathtub from its points.',
  needsBoard: false,
  metrics: {
    eyeWidthUi: 'UI',
    eyeHeightCodes: 'codes',
    openAreaCodes: 'codes²',
    floorBer: '',
    rjUi: 'UI',
    djUi: 'UI',
  },
  parameters: z.object({
    file: file('inputFile', ['csv'], {
      label: 'Scan',
      help: "A CSV file from Vivado's Serial I/O Analyzer.",
      positional: true,
    }),
    ber: berParameter("Where the opening is read. By default the scan's own floor.").optional(),
  }),

  run(context, { file: path, ber }) {
    const eyeScan = readEyeScan(path);
    const analysis = analyseScan(eyeScan, ber);
    const { floorBer, phasesUi, rowCodes, settings } = eyeScan;
    const fitted = (label: string, valueUi: number | undefined): Metric =>
      valueUi === undefined
        ? noMetric(label, 'UI', 'too few points lie on the tails')
        : metric(label, valueUi, 'UI', 'fitted');
    analysis.warnings.forEach(context.warn);
    context.report({
      metrics: {
        eyeWidthUi: metricOf(
          `Eye width at BER ${formatNumber(analysis.ber, 3)}`,
          analysis.widthUi,
          'UI',
        ),
        eyeHeightCodes: metricOf('Eye height', analysis.heightCodes, 'codes'),
        openAreaCodes: metricOf('Open area', analysis.areaCodes, 'codes²'),
        floorBer:
          floorBer === undefined
            ? noMetric('BER at the floor', '', 'every point has errors')
            : metric('BER at the floor', floorBer, '', 'atMost'),
        rjUi: fitted('Random jitter, rms', analysis.jitter?.randomUi),
        djUi: fitted('Deterministic jitter, dual-Dirac', analysis.jitter?.deterministicUi),
      },
      details: {
        ber: analysis.ber,
        columns: phasesUi.length,
        rows: rowCodes.length,
        stepUi: phasesUi[1] - phasesUi[0],
        header: settings,
      },
      figures: scanFigures(eyeScan, analysis),
    });
    return Promise.resolve();
  },
});

function metricOf(label: string, reading: Reading, unit: string): Metric {
  return reading.value === null
    ? noMetric(label, unit, reading.reason)
    : metric(label, reading.value, unit, reading.qualifier);
}
