import { useState, type ReactElement } from 'react';
import { Dialog } from '../../controls/Dialog';
import { Labelled, Warnings } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { engine } from '../../host/host';
import { runProcedure } from '../../state/actions';
import { useBench } from '../../state/bench';
import { changeSettings, useSettings } from '../../state/settings';
import { useRemote } from '../../state/useRemote';
import { showRun, useForm } from '../../state/workspace';

/** Any procedure, through the form that its declaration gives. */
export function NewRunDialog({ onClose }: { onClose: () => void }): ReactElement {
  const { value: procedures = [] } = useRemote('procedures', () => engine.listProcedures());
  const [name, setName] = useState('reg.test');
  const form = useForm(name);
  const operator = useSettings((settings) => settings.operator);
  const procedure = procedures.find((candidate) => candidate.name === name);
  const lacksBoard = useBench(({ connection }) => !connection) && procedure?.needsBoard;

  async function start(): Promise<void> {
    onClose();
    const stored = await runProcedure(name, form);
    if (stored) showRun(stored.run.id);
  }

  return (
    <Dialog
      title="New run"
      action="Run"
      actionDisabled={lacksBoard}
      onAction={() => void start()}
      onCancel={onClose}
    >
      <Labelled label="Procedure">
        <select value={name} onChange={(event) => setName(event.target.value)}>
          {procedures.map((candidate) => (
            <option key={candidate.name} value={candidate.name}>
              {candidate.title}
            </option>
          ))}
        </select>
      </Labelled>
      <p className="hint">{procedure?.summary}</p>
      <ParameterFields procedure={name} />
      <Labelled label="Operator">
        <input
          value={operator}
          placeholder="your user name"
          onChange={(event) => changeSettings({ operator: event.target.value })}
        />
      </Labelled>
      <Warnings
        messages={[
          lacksBoard ? 'This needs a board; connect one in the bar at the top.' : undefined,
        ]}
      />
    </Dialog>
  );
}
