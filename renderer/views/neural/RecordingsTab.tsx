import { AudioWaveform, FolderOpen } from 'lucide-react';
import { useMemo, useState, type ReactElement, type SyntheticEvent } from 'react';
import type { OpenedRecording } from '@shared/contract/api';
import { RECORDING_EXTENSIONS } from '@shared/formats/extensions';
import { GAP_ANNOTATION, type Annotation, type Span } from '@shared/formats/recording';
import { FACT_NAMES, flagOf, pathOfRecording } from '@shared/formats/recordings/facts';
import { count } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Empty, Group, Warnings, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { RecordingFacts } from '../../controls/RecordingFacts';
import { SourceBadge } from '../../controls/RunParts';
import { VirtualList } from '../../controls/VirtualList';
import { engine, host } from '../../host/host';
import { TracePlot } from '../../plots/TracePlot';
import type { Range } from '../../plots/viewport';
import { fileName, runProcedure } from '../../state/actions';
import { useIsBusy } from '../../state/bench';
import { useRemote } from '../../state/useRemote';
import { fillForm, showRecording, useForm, useWorkspace } from '../../state/workspace';
import { ChannelPages, lanesFrom } from './ChannelPages';
import { ExportPanel } from './ExportPanel';
import { recordingSource } from './recordingSource';

const EVENT_VIEW_SAMPLES = 4000;

async function chooseRecording(): Promise<void> {
  const path = await host.chooseFile({
    title: 'Open a recording',
    purpose: 'open',
    extensions: RECORDING_EXTENSIONS,
  });
  if (path) showRecording(path);
}

export function RecordingsTab(): ReactElement {
  const path = useWorkspace(({ viewedRecording }) => viewedRecording);
  const { value: recording, error } = useRemote(path, () => engine.openRecording(path!));
  if (recording) return <Viewer key={recording.path} recording={recording} />;
  // Such an error names options, which are the fields beside it.
  const needsFacts = FACT_NAMES.some((name) => error?.includes(flagOf(name)));
  const title = error
    ? needsFacts
      ? 'Fill in what the file does not say, on the right'
      : 'That file could not be opened'
    : path
      ? `Opening ${fileName(pathOfRecording(path))}…`
      : 'No recording is open';
  const empty = (
    <Empty
      icon={AudioWaveform}
      title={title}
      text={
        error ??
        'Open or drop an EDF, BrainVision, Intan, WAV, NumPy, MATLAB, CSV or raw file, or record one in the Live tab.'
      }
    >
      <Button tone="primary" icon={FolderOpen} onClick={chooseRecording}>
        Open a recording…
      </Button>
    </Empty>
  );
  if (!path || !error) return empty;
  return <Workbench side={<StatedFacts key={path} recording={path} />}>{empty}</Workbench>;
}

/** They take effect together, since reading a long file again at each key would be slow. */
function StatedFacts({ recording }: { recording: string }): ReactElement | null {
  const [draft, setDraft] = useState(recording);
  const path = pathOfRecording(recording);
  const { value: open = {} } = useRemote(path, () => engine.openFacts(path));
  if (Object.keys(open).length === 0 && path === recording) return null;
  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    showRecording(draft);
  }
  return (
    <Group title="What the file does not say">
      <form className="stack" onSubmit={submit}>
        <RecordingFacts recording={draft} onChange={setDraft} />
        <Button type="submit" disabled={draft === recording}>
          Apply
        </Button>
      </form>
    </Group>
  );
}

function Viewer({ recording }: { recording: OpenedRecording }): ReactElement {
  const { path, format, durationS, channels, gaps, simulated, warnings } = recording;
  const [first, setFirst] = useState(0);
  const [initial, setInitial] = useState<Range>();
  const source = useMemo(() => {
    const lanes = lanesFrom(first, channels.length);
    return lanes.length > 0 && durationS > 0
      ? { ...recordingSource(recording, lanes), initial }
      : undefined;
  }, [recording, channels, durationS, first, initial]);

  function goTo({ onsetS, durationS: lengthS }: Annotation): void {
    const marginS = Math.max(
      lengthS / 4,
      EVENT_VIEW_SAMPLES / 2 / (channels.at(first)?.rateHz ?? 1),
    );
    setInitial([onsetS - marginS, onsetS + lengthS + marginS]);
  }
  function learnFromIt(): void {
    fillForm('neural.learn', { file: path, channels: '' });
    useWorkspace.setState({ neuralTab: 'learn' });
  }

  const pages = (
    <ChannelPages
      channelCount={channels.length}
      first={first}
      onChange={(channel) => {
        setFirst(channel);
        setInitial(undefined);
      }}
    />
  );
  const side = (
    <>
      <Group title="File">
        <p className="hint" title={path}>
          {format}, {formatQuantity(durationS, 's')}, {count(channels.length, 'channel')}{' '}
          {simulated && <SourceBadge source="simulated" />}
        </p>
        <div className="row tight">
          <Button icon={FolderOpen} onClick={chooseRecording}>
            Open another…
          </Button>
          <Button onClick={learnFromIt}>Learn from it</Button>
        </div>
        <p className="hint">The wheel zooms, dragging pans, and a double click shows all.</p>
      </Group>
      <StatedFacts recording={path} />
      <Events
        noun="event"
        annotations={recording.annotations.filter(({ text }) => text !== GAP_ANNOTATION)}
        onChoose={goTo}
      />
      {gaps.length > 0 && <Events noun="gap" annotations={gaps.map(describeGap)} onChoose={goTo} />}
      {source && <ExportPanel recording={path} />}
      {recording.hasStream && <DecodeAgain path={path} />}
    </>
  );
  return (
    <Workbench side={side}>
      <Warnings messages={warnings} />
      {source ? (
        <TracePlot
          title={fileName(pathOfRecording(path))}
          simulated={simulated}
          source={source}
          tools={pages}
        />
      ) : (
        <Empty
          icon={AudioWaveform}
          title="This file holds no samples"
          text="Its annotations, if any, are on the right."
        />
      )}
    </Workbench>
  );
}

function describeGap({ startS, endS }: Span): Annotation {
  return {
    onsetS: startS,
    durationS: endS - startS,
    text: `No data for ${formatQuantity(endS - startS, 's')}`,
  };
}

interface EventsProps {
  noun: string;
  annotations: Annotation[];
  onChoose: (event: Annotation) => void;
}

function Events({ noun, annotations, onChoose }: EventsProps): ReactElement {
  return (
    <Group title={count(annotations.length, noun)}>
      {annotations.length > 0 && (
        <div className="event-list" style={{ height: Math.min(8, annotations.length) * 26 + 2 }}>
          <VirtualList label={`List of ${noun}s`} items={annotations} rowHeight={26}>
            {(event) => (
              <button
                type="button"
                className="list-row"
                title={event.text}
                onClick={() => onChoose(event)}
              >
                <span className="mono faint">{event.onsetS.toFixed(3)} s</span>
                <span className="clipped">{event.text}</span>
              </button>
            )}
          </VirtualList>
        </div>
      )}
    </Group>
  );
}

function DecodeAgain({ path }: { path: string }): ReactElement {
  const form = useForm('neural.decode');
  const isBusy = useIsBusy();
  async function decode(): Promise<void> {
    const stored = await runProcedure('neural.decode', { ...form, file: path });
    if (stored?.run.outcome === 'done') showRecording(stored.paths.recording);
  }
  return (
    <Group title="Decode again">
      <ParameterFields
        procedure="neural.decode"
        names={['decoder', 'decoderFrom', 'out']}
        placeholders={{ decoderFrom: 'the one loaded while recording', out: "in the run's folder" }}
      />
      <Button disabled={isBusy} onClick={decode}>
        Decode from the coefficients
      </Button>
    </Group>
  );
}
