import type { ReactElement } from 'react';
import { sequencyOf } from '@shared/math/hadamard';
import { WINDOW_SAMPLES, type ChannelMode } from '@shared/neural/cht';
import type { RowOrder } from '@shared/neural/energyFigure';
import { parseRows, presetBandHz, ROW_PRESETS } from '@shared/neural/presets';
import { formatQuantity } from '@shared/text/quantity';
import { Group, Labelled } from '../../controls/layout';
import { Segmented } from '../../controls/Segmented';
import { TypedInput } from '../../controls/TypedInput';
import { useBench } from '../../state/bench';
import type { Luts } from './useLuts';

const LEARNED = 'learned';

export function LutEditor({
  luts: { settings, learned, edit },
  channel,
}: {
  luts: Luts;
  channel: number;
}): ReactElement {
  const sampleRateHz = useBench(({ connection }) => connection?.neural?.sampleRateHz);
  const { rows } = settings[channel];
  const rowsOf = (name: string, index: number): number[] | undefined =>
    name === LEARNED
      ? learned?.details.rows.at(index)
      : ROW_PRESETS.find((preset) => preset.name === name)?.rows;
  const inForce = [...(learned ? [LEARNED] : []), ...ROW_PRESETS.map(({ name }) => name)].find(
    (name) =>
      settings.every(
        (setting, index) => (rowsOf(name, index) ?? setting.rows).join() === setting.rows.join(),
      ),
  );
  const rowsInput = (order: RowOrder, label: string, shown: number[]): ReactElement => (
    <Labelled label={`Channel ${channel}, ${label}`}>
      <TypedInput
        key={channel}
        label={`Rows of the selected channel, ${label}`}
        text={shown.join(' ')}
        parse={(typed) => parseRows(typed, order)}
        onCommit={(parsed) => edit((index) => (index === channel ? { rows: parsed } : undefined))}
      />
    </Labelled>
  );

  return (
    <Group title="2 · Adjust">
      <Labelled label="Rows of all channels">
        <select
          value={inForce ?? ''}
          onChange={({ target }) =>
            edit((index) => ({ rows: rowsOf(target.value, index) ?? settings[index].rows }))
          }
        >
          {!inForce && <option value="">edited</option>}
          {learned && <option value={LEARNED}>learned</option>}
          {ROW_PRESETS.map((preset) => (
            <option key={preset.name} value={preset.name}>
              {preset.name}
              {sampleRateHz &&
                ` (${presetBandHz(preset, sampleRateHz)
                  .map((edgeHz) => formatQuantity(edgeHz, 'Hz', 3))
                  .join(' to ')})`}
            </option>
          ))}
        </select>
      </Labelled>
      <Segmented<ChannelMode>
        label="Mode of all channels"
        value={
          settings.every(({ mode }) => mode === settings[0].mode) ? settings[0].mode : undefined
        }
        options={[
          ['cht', 'All CHT'],
          ['raw', 'All raw'],
        ]}
        onChange={(mode) => edit(() => ({ mode }))}
      />
      {rowsInput('natural', 'natural indices', rows)}
      {rowsInput(
        'sequency',
        'sequencies',
        rows.map((row) => sequencyOf(row, WINDOW_SAMPLES)),
      )}
    </Group>
  );
}
