import { Save, X } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { OpenedStudy } from '@shared/contract/api';
import type { Span } from '@shared/formats/recording';
import { count } from '@shared/text/phrases';
import { Button } from '../../../controls/Button';
import { Warnings } from '../../../controls/layout';
import { Segmented } from '../../../controls/Segmented';
import { engine } from '../../../host/host';
import { TracePlot } from '../../../plots/TracePlot';
import type { Range } from '../../../plots/viewport';
import { saveAs } from '../../../state/actions';
import { useRemote } from '../../../state/useRemote';
import { ChannelPages, lanesFrom } from '../ChannelPages';
import { recordingSource } from '../recordingSource';
import { labelsOf, setLabels } from './study';

export function LabelEditor({ study }: { study: OpenedStudy }): ReactElement {
  const [chosen, setChosen] = useState<string>();
  const [isMarking, setMarking] = useState(false);
  const file = study.files.find(({ name }) => name === chosen) ?? study.files[0];
  return (
    <>
      <header className="row wrapping">
        <select
          aria-label="Recording shown"
          value={file.name}
          onChange={({ target }) => setChosen(target.value)}
        >
          {study.files.map(({ name, seizures }) => (
            <option key={name} value={name}>
              {seizures.length > 0 ? `${name} (${count(seizures.length, 'seizure')})` : name}
            </option>
          ))}
        </select>
        <Segmented
          label="Dragging"
          value={isMarking}
          options={[
            [false, 'Drag to pan'],
            [true, 'Drag to mark a seizure'],
          ]}
          onChange={setMarking}
        />
        <div className="spacer" />
        <Button
          icon={Save}
          onClick={() =>
            saveAs('Save the labels', 'labels.csv', (path) =>
              engine.saveLabels(path, labelsOf(study)),
            )
          }
        >
          Save the labels…
        </Button>
      </header>
      <LabelledTraces key={file.path} study={study} file={file} isMarking={isMarking} />
    </>
  );
}

interface LabelledTracesProps {
  study: OpenedStudy;
  file: OpenedStudy['files'][number];
  isMarking: boolean;
}

function LabelledTraces({
  study,
  file: { name, path, seizures },
  isMarking,
}: LabelledTracesProps): ReactElement {
  const { value: recording, error } = useRemote(path, () => engine.openRecording(path));
  const [first, setFirst] = useState(0);
  const [initial, setInitial] = useState<Range>();
  const source = useMemo(
    () =>
      recording?.channels.length && recording.durationS > 0
        ? { ...recordingSource(recording, lanesFrom(first, recording.channels.length)), initial }
        : undefined,
    [recording, first, initial],
  );
  const marking = useMemo(() => {
    const onMarked = ({ startS, endS }: Span): void =>
      setLabels([...labelsOf(study), { file: name, startS: Math.max(0, startS), endS }]);
    return { spans: seizures, onMarked: isMarking ? onMarked : undefined };
  }, [study, name, seizures, isMarking]);

  return (
    <>
      <Warnings messages={[error]} />
      <div className="row wrapping" role="group" aria-label="Seizures of this recording">
        {seizures.length === 0 && <span className="hint">No seizure is labelled here.</span>}
        {seizures.map(({ startS, endS }) => {
          const text = `${startS.toFixed(2)} to ${endS.toFixed(2)} s`;
          return (
            <div key={startS} className="row tight">
              <Button onClick={() => setInitial([2 * startS - endS, 2 * endS - startS])}>
                {text}
              </Button>
              <Button
                icon={X}
                tone="quiet"
                label={`Remove ${text}`}
                onClick={() =>
                  setLabels(
                    labelsOf(study).filter(
                      (label) => label.file !== name || label.startS !== startS,
                    ),
                  )
                }
              />
            </div>
          );
        })}
      </div>
      {recording && source && (
        <TracePlot
          title={name}
          simulated={recording.simulated}
          source={source}
          marking={marking}
          tools={
            <ChannelPages
              channelCount={recording.channels.length}
              first={first}
              onChange={setFirst}
            />
          }
        />
      )}
    </>
  );
}
