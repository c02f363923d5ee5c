import { useMemo, type ReactElement } from 'react';
import type { LineFigure } from '@shared/contract/figure';
import { indices } from '@shared/math/arrays';
import { WINDOW_SAMPLES } from '@shared/neural/cht';
import { energyDb, rowAxisLabel, rowsInOrder } from '@shared/neural/energyFigure';
import { LinePlot } from '../../plots/LinePlot';
import { useSettings } from '../../state/settings';
import type { Luts } from './useLuts';

export function ChannelEnergy({
  luts: { settings, learned },
  channel,
}: {
  luts: Luts;
  channel: number;
}): ReactElement {
  const order = useSettings(({ rowOrder }) => rowOrder);
  const energy = learned?.details.energy.at(channel);
  const { rows } = settings[channel];
  const figure = useMemo((): LineFigure | undefined => {
    if (!energy) return undefined;
    const rowAt = rowsInOrder(order, WINDOW_SAMPLES);
    const x = indices(WINDOW_SAMPLES);
    const y = rowAt.map((row) => energyDb(energy[row]));
    return {
      kind: 'line',
      title: `Channel ${channel}`,
      x: { label: rowAxisLabel(order), unit: '', categories: x.map(String) },
      y: { label: 'Share of energy', unit: 'dB' },
      series: [
        { label: 'All 64 rows', style: 'line', x, y },
        {
          label: 'In the LUT',
          style: 'points',
          x,
          y: y.map((value, at) => (rows.includes(rowAt[at]) ? value : null)),
        },
      ],
    };
  }, [energy, rows, order, channel]);
  if (!figure) {
    return (
      <p className="hint">
        Click a cell to put its row in the LUT. Learn from a recording to see where the energy is.
      </p>
    );
  }
  return (
    <LinePlot figure={figure} simulated={learned?.stored.run.source === 'simulated'} height={200} />
  );
}
