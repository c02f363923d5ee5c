import { Circle, Flag, Square } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { formatMetric, problemsOf } from '@shared/contract/runText';
import { Button } from '../../controls/Button';
import { Group, Warnings } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { engine } from '../../host/host';
import { runProcedure } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import { attempt } from '../../state/notices';
import { useLatestRun } from '../../state/useRemote';
import { showRecording, showRun, useForm } from '../../state/workspace';

const PROCEDURE = 'neural.record';

export function RecordPanel(): ReactElement {
  const isRecording = useBench(({ activity }) => activity?.procedure === PROCEDURE);
  return <Group title="Record">{isRecording ? <WhileRecording /> : <BeforeRecording />}</Group>;
}

function BeforeRecording(): ReactElement {
  const { seconds, out } = useForm(PROCEDURE);
  const decoder = useBench(({ live }) => (live.decoder === 'learned' ? live.decoder : undefined));
  const isBusy = useIsBusy();
  const latest = useLatestRun(PROCEDURE);
  return (
    <>
      <ParameterFields
        procedure={PROCEDURE}
        names={['seconds', 'out']}
        placeholders={{ seconds: 'until stopped', out: "in the run's folder" }}
      />
      <Button
        tone="danger"
        icon={Circle}
        disabled={isBusy}
        onClick={() => runProcedure(PROCEDURE, { seconds, out, decoder })}
      >
        Record to EDF+
      </Button>
      {latest?.run.metrics.durationS && (
        <>
          <p className="hint">
            {formatMetric(latest.run.metrics.durationS)} went to {latest.paths.recording}
          </p>
          <Warnings messages={problemsOf(latest.run)} />
          <div className="row tight">
            <Button onClick={() => showRecording(latest.paths.recording)}>
              Open the recording
            </Button>
            <Button onClick={() => showRun(latest.run.id)}>Show its run</Button>
          </div>
        </>
      )}
    </>
  );
}

function WhileRecording(): ReactElement {
  const [text, setText] = useState('');
  return (
    <>
      <form
        className="row tight"
        onSubmit={(event) => {
          event.preventDefault();
          void attempt(() => engine.mark(text.trim() || 'mark'));
        }}
      >
        <input
          aria-label="Event text"
          placeholder="Event text"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <Button type="submit" icon={Flag}>
          Mark
        </Button>
      </form>
      <Button tone="danger" icon={Square} onClick={() => engine.finish()}>
        Stop recording
      </Button>
    </>
  );
}
