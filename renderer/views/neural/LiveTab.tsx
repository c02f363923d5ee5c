import { Binary, Pause, Play } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactElement } from 'react';
import type { DecoderKind } from '@shared/neural/decoders';
import type { Scheme } from '@shared/neural/scheme';
import { SCHEMES } from '@shared/neural/schemes';
import { formatInFileUnit, formatQuantity } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Empty, Group, Labelled, Warnings, Workbench } from '../../controls/layout';
import { Segmented } from '../../controls/Segmented';
import { engine } from '../../host/host';
import { TracePlot } from '../../plots/TracePlot';
import type { TraceSource } from '../../plots/tracePlotter';
import { useBench, useIsBusy } from '../../state/bench';
import { attempt } from '../../state/notices';
import { changeSettings, useSettings } from '../../state/settings';
import { useWorkspace } from '../../state/workspace';
import { NoBoard } from '../NoBoard';
import { RecordPanel } from './RecordPanel';
import { DetectorPanel } from './seizures/DetectorPanel';

const SPANS_S = [0.02, 0.05, 0.2, 0.5, 1, 2, 5, 10];
const LANE_SPANS = [50, 100, 200, 500, 1000, 2000, 5000, 20_000];
const HELD_S = 10;

export function LiveTab(): ReactElement {
  const connection = useBench((bench) => bench.connection);
  if (!connection) return <NoBoard />;
  if (connection.neural)
    return (
      <LiveTraces
        key={connection.id}
        unit={connection.neural.unit}
        scheme={SCHEMES[connection.neural.scheme]}
        simulated={connection.board.virtual}
      />
    );
  return (
    <Empty
      icon={Binary}
      title={`${connection.board.chip} streams no traces`}
      text="Its map names no neural driver."
    >
      <Button onClick={() => useWorkspace.setState({ view: 'registers' })}>
        Show its registers
      </Button>
    </Empty>
  );
}

function LiveTraces({
  unit,
  scheme,
  simulated,
}: {
  unit: string;
  scheme: Scheme;
  simulated: boolean;
}): ReactElement {
  const spanS = useSettings((settings) => settings.liveSpanS);
  const problem = useBench((bench) => bench.live.problem);
  const [laneSpan, setLaneSpan] = useState<number | undefined>(
    unit === 'uV' ? 1000 : scheme.sampleBits > 8 ? 500 : 50,
  );
  /** Where the picture ended when it was held. */
  const [heldAtS, setHeldAtS] = useState<number>();
  // The engine may still be holding a picture from before a reload or a change of view.
  useEffect(() => void attempt(() => engine.freezeLive(false)), []);

  const source = useMemo((): TraceSource => {
    if (heldAtS === undefined)
      return { fetch: (_, columns) => engine.liveTraces({ spanS, columns }) };
    return {
      bounds: [Math.max(0, heldAtS - HELD_S), heldAtS],
      initial: [heldAtS - spanS, heldAtS],
      narrowestS: 0.001,
      fetch: (range, columns) =>
        engine.liveTraces({ spanS: range![1] - range![0], endS: range![1], columns }),
    };
  }, [spanS, heldAtS]);

  async function toggleHold(): Promise<void> {
    const holds = heldAtS === undefined;
    await engine.freezeLive(holds);
    setHeldAtS(holds ? (await engine.liveTraces({ spanS, columns: 1 }))?.endS : undefined);
  }

  const side = (
    <>
      <Group title="Display">
        <div className="row">
          <Labelled label="Time span">
            <select
              value={spanS}
              onChange={(event) => changeSettings({ liveSpanS: Number(event.target.value) })}
            >
              {SPANS_S.map((span) => (
                <option key={span} value={span}>
                  {formatQuantity(span, 's')}
                </option>
              ))}
            </select>
          </Labelled>
          <Labelled label="Lane height">
            <select
              value={laneSpan ?? ''}
              onChange={(event) => setLaneSpan(Number(event.target.value) || undefined)}
            >
              <option value="">Fit each</option>
              {LANE_SPANS.map((span) => (
                <option key={span} value={span}>
                  {formatInFileUnit(span, unit)}
                </option>
              ))}
            </select>
          </Labelled>
        </div>
        <Button icon={heldAtS === undefined ? Pause : Play} onClick={() => attempt(toggleHold)}>
          {heldAtS === undefined ? 'Hold to zoom and pan' : 'Follow the stream'}
        </Button>
      </Group>
      <StreamSettings learns={scheme.decoders.includes('learned')} />
      <DetectorPanel />
      <RecordPanel />
    </>
  );
  return (
    <Workbench side={side}>
      <Warnings messages={[problem]} />
      <TracePlot
        title={heldAtS === undefined ? 'Live traces' : 'Live traces, held'}
        simulated={simulated}
        source={source}
        laneSpan={laneSpan}
      />
    </Workbench>
  );
}

function StreamSettings({ learns }: { learns: boolean }): ReactElement {
  const { running, decoder } = useBench((bench) => bench.live);
  const learned = useBench((bench) => bench.connection?.learnedDecoder);
  const isBusy = useIsBusy();
  return (
    <Group title="Stream">
      <Segmented
        label="Stream"
        value={running}
        options={[
          [true, 'On'],
          [false, 'Off'],
        ]}
        disabled={isBusy}
        onChange={(on) => void attempt(() => engine.setLive({ running: on }))}
      />
      {learns && (
        <>
          <Segmented<DecoderKind>
            label="Decoder"
            value={decoder}
            options={[
              ['linear', 'Linear decoder'],
              ['learned', 'Learned decoder'],
            ]}
            disabled={isBusy || !learned}
            onChange={(kind) => void attempt(() => engine.setLive({ decoder: kind }))}
          />
          <p className="hint">
            {learned
              ? `The learned decoder was fitted to ${learned.trainedOn} at ${formatQuantity(learned.sampleRateHz, 'S/s')}, and suits signals like it.`
              : 'For the learned decoder, learn from a recording and program the result, or apply its profile.'}
          </p>
        </>
      )}
    </Group>
  );
}
