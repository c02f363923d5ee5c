import type { ReactElement } from 'react';
import { sequencyOf, sequencyOrder } from '@shared/math/hadamard';
import { ROWS_KEPT, WINDOW_SAMPLES, type ChannelMode } from '@shared/neural/cht';
import { energyFigure, rowsInOrder, type RowOrder } from '@shared/neural/energyFigure';
import { Segmented } from '../../controls/Segmented';
import { HeatMap } from '../../plots/HeatMap';
import { PlotCard } from '../../plots/PlotCard';
import { changeSettings, useSettings } from '../../state/settings';
import type { Luts } from './useLuts';

const NO_ENERGY = new Array<number>(WINDOW_SAMPLES).fill(0);
const SEQUENCIES = NO_ENERGY.map((_, row) => sequencyOf(row, WINDOW_SAMPLES));

interface LutGridProps {
  luts: Luts;
  selected: number;
  onSelect: (channel: number) => void;
}

/** Every channel's 64 rows, coloured by energy. A click puts a row in the LUT or takes it out. */
export function LutGrid({
  luts: { settings, pending, learned, edit },
  selected,
  onSelect,
}: LutGridProps): ReactElement {
  const order = useSettings(({ rowOrder }) => rowOrder);
  const rowAt = rowsInOrder(order, WINDOW_SAMPLES);
  const channels = settings.map(({ rows }, channel) => {
    const name = learned?.details.channelNames.at(channel);
    const energy = learned?.details.energy.at(channel) ?? NO_ENERGY;
    return { label: name ? `${channel}: ${name}` : `ch${channel}`, energy, rows };
  });
  const figure = energyFigure(channels, order);

  function toggle(position: number, channel: number): void {
    const [row, { rows }] = [rowAt[position], settings[channel]];
    const toggled = sequencyOrder(WINDOW_SAMPLES).filter(
      (other) => rows.includes(other) !== (other === row),
    );
    edit((index) => (index === channel ? { rows: toggled } : undefined));
    onSelect(channel);
  }

  const orderSwitch = (
    <Segmented<RowOrder>
      label="Row order"
      value={order}
      options={[
        ['sequency', 'Sequency'],
        ['natural', 'Natural'],
      ]}
      onChange={(rowOrder) => changeSettings({ rowOrder })}
    />
  );
  return (
    <PlotCard
      title={learned ? 'Energy of each Hadamard row' : 'Hadamard rows in each LUT'}
      simulated={learned?.stored.run.source === 'simulated'}
      figure={() => figure}
      tools={orderSwitch}
    >
      <HeatMap
        figure={figure}
        selectedRow={selected}
        describeColumn={(position) =>
          `Natural row ${rowAt[position]}, sequency ${SEQUENCIES[rowAt[position]]}`
        }
        onCellClick={toggle}
        rowHeader={(channel) => (
          <button
            type="button"
            className="lut-channel clipped"
            aria-pressed={channel === selected}
            onClick={() => onSelect(channel)}
          >
            {channels[channel].label}
          </button>
        )}
        rowFooter={(channel) => (
          <>
            <Segmented<ChannelMode>
              label={`Mode of channel ${channel}`}
              value={settings[channel].mode}
              options={[
                ['cht', 'CHT'],
                ['raw', 'Raw'],
              ]}
              onChange={(mode) => edit((index) => (index === channel ? { mode } : undefined))}
            />
            {settings[channel].rows.length !== ROWS_KEPT ? (
              <b className="lut-count">{`${settings[channel].rows.length}/${ROWS_KEPT}`}</b>
            ) : (
              pending[channel] && <span className="changed-dot" title="Not on the board yet" />
            )}
          </>
        )}
      />
    </PlotCard>
  );
}
