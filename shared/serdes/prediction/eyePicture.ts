// A predicted eye and bathtub, as figures and for laying over a measurement.
import type { LineFigure, SurfaceFigure } from '../../contract/figure';
import type { Prediction } from '../../contract/serdesDetails';
import { indices } from '../../math/arrays';
import { qOfTail } from '../../math/gaussian';
import { formatRatio } from '../../text/quantity';
import { contoursOf } from '../contours';
import { openingOfEye, type EyeConditions, type SampledEye } from '../statisticalEye';

const PHASES = 32;
const ROWS_EACH_SIDE = 24;
const CONTOUR_BERS = [1e-3, 1e-6, 1e-8, 1e-9, 1e-12];
/** The convolution says nothing useful below this. */
const LOWEST_BER = 1e-20;
const PHASE_AXIS = { label: 'Phase from the middle of the eye', unit: 'UI' };

export interface EyePicture {
  widthUi: number;
  eye: SurfaceFigure;
  bathtub: LineFigure;
  prediction: Omit<Prediction, 'title'>;
}

export function pictureOf(sampled: SampledEye, conditions: EyeConditions): EyePicture {
  const { slicer, position } = sampled;
  const { ber, sensitivityV } = conditions;
  const { samplesPerUi } = slicer.input;
  const [from, to] = openingOfEye(sampled, conditions) ?? [0, 0];
  const middle = position + Math.round((samplesPerUi * (from + to)) / 2);
  const phasesUi = indices(PHASES + 1).map((step) => step / PHASES - 0.5);
  const topV = 1.1 * Math.max(slicer.instantAt(position).signalV, sensitivityV, 1e-3);
  const stepMv = Number(((1000 * topV) / ROWS_EACH_SIDE).toPrecision(2));
  const upperHalf = indices(ROWS_EACH_SIDE + 1).map((row) =>
    phasesUi.map((phaseUi) => {
      const ratio = slicer.errorRatio(
        middle + phaseUi * samplesPerUi,
        (row * stepMv) / 1000,
        sensitivityV,
      );
      return Number(Math.min(0.5, Math.max(LOWEST_BER, ratio)).toPrecision(3));
    }),
  );
  const cells = [...upperHalf.slice(1).reverse(), ...upperHalf];
  const rows = cells.map((_, row) => Number(((row - ROWS_EACH_SIDE) * stepMv).toPrecision(6)));
  const qs = cells.map((line) => line.map(qOfTail));
  const contours = [...new Set([ber, ...CONTOUR_BERS])].map((level) => ({
    ber: level,
    paths: contoursOf(qs, qOfTail(level), phasesUi, rows),
  }));
  const lowest = 10 ** (Math.floor(Math.log10(ber)) - 2);
  return {
    widthUi: to - from,
    prediction: { ber, bathtub: { phasesUi, ber: upperHalf[0] }, contours },
    eye: {
      kind: 'surface',
      title: 'Predicted eye',
      x: PHASE_AXIS,
      y: { label: 'Threshold', unit: 'mV' },
      value: { label: 'Bit error ratio', unit: '', scale: 'log', range: [lowest, 1] },
      columns: phasesUi,
      rows,
      cells,
      outlines: [
        { label: `Predicted ${formatRatio(ber)}`, style: 'dashed', paths: contours[0].paths },
      ],
    },
    bathtub: {
      kind: 'line',
      title: 'Predicted bathtub',
      x: PHASE_AXIS,
      y: { label: 'Bit error ratio', unit: '', scale: 'log', range: [lowest, 1] },
      series: [{ label: 'Prediction', style: 'dashed', x: phasesUi, y: upperHalf[0] }],
      guides: [{ axis: 'y', value: ber, label: `Target ${formatRatio(ber)}` }],
    },
  };
}
