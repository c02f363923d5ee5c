import type { ReactElement } from 'react';
import {
  FACT_NAMES,
  FACTS,
  splitRecordingName,
  withFacts,
  type FactName,
} from '@shared/formats/recordings/facts';
import { engine } from '../host/host';
import { useLatestAnswer } from '../state/useRemote';
import { Labelled } from './layout';

interface RecordingFactsProps {
  /** The path, with the facts stated so far. */
  recording: string;
  onChange: (recording: string) => void;
}

/** A field for each thing that the file does not say of itself; none for most. */
export function RecordingFacts({ recording, onChange }: RecordingFactsProps): ReactElement | null {
  const { path, typed } = splitRecordingName(recording);
  // Of what is typed, only the variable bears on what else is open.
  const asked = withFacts(path, { variable: typed.variable });
  const { value: open = {} } = useLatestAnswer(path ? asked : undefined, () =>
    engine.openFacts(asked),
  );
  const names = FACT_NAMES.filter((name) => path && (open[name] ?? typed[name]));
  if (names.length === 0) return null;
  return (
    <div className="pairs">
      {names.map((name) => (
        <FactField
          key={name}
          name={name}
          choices={open[name] ?? []}
          value={typed[name] ?? ''}
          onChange={(value) => onChange(withFacts(recording, { [name]: value }))}
        />
      ))}
    </div>
  );
}

interface FactFieldProps {
  name: FactName;
  choices: readonly string[];
  value: string;
  onChange: (value: string) => void;
}

function FactField({ name, choices, value, onChange }: FactFieldProps): ReactElement {
  const { label, help, otherwise } = FACTS[name];
  const shared = {
    value,
    'aria-label': label,
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
  };
  return (
    <Labelled label={label} hint={help}>
      {choices.length > 0 ? (
        <select {...shared}>
          <option value="">{otherwise}</option>
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input {...shared} placeholder={otherwise} />
      )}
    </Labelled>
  );
}
