import type { LineFigure } from '@shared/contract/figure';
import { formatQuantity } from '@shared/text/quantity';
import type { TuningPoint } from './locking';

export function tuningFigures(
  curve: TuningPoint[],
  targetHz: number,
  chosen?: TuningPoint,
): LineFigure[] {
  const x = { label: 'Control voltage', unit: 'V' };
  const guides = chosen
    ? [{ axis: 'x' as const, value: chosen.controlV, label: `Code ${chosen.code}` }]
    : [];
  const between = curve.slice(1).map((point, index) => [curve[index], point]);
  return [
    {
      kind: 'line',
      title: 'Tuning curve',
      x,
      y: { label: 'VCO frequency', unit: 'Hz' },
      series: [
        {
          label: 'Counted',
          style: 'points',
          x: curve.map(({ controlV }) => controlV),
          y: curve.map(({ frequencyHz }) => frequencyHz),
        },
      ],
      guides: [{ axis: 'y', value: targetHz, label: formatQuantity(targetHz, 'Hz') }, ...guides],
    },
    {
      kind: 'line',
      title: 'VCO gain',
      x,
      y: { label: 'K_VCO', unit: 'GHz/V' },
      series: [
        {
          label: 'Between neighbouring points',
          style: 'line',
          x: between.map(([a, b]) => (a.controlV + b.controlV) / 2),
          y: between.map(
            ([a, b]) => (b.frequencyHz - a.frequencyHz) / (b.controlV - a.controlV) / 1e9,
          ),
        },
      ],
      guides,
    },
  ];
}
