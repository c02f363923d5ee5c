import { FolderOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ParameterDescription } from '@shared/contract/procedure';
import { formatDefault } from '@shared/contract/runText';
import { pathOfRecording } from '@shared/formats/recordings/facts';
import { engine, host } from '../host/host';
import { useRemote } from '../state/useRemote';
import { fillForm, useForm } from '../state/workspace';
import { Button } from './Button';
import { Labelled } from './layout';
import { RecordingFacts } from './RecordingFacts';

interface ParameterFieldsProps {
  procedure: string;
  /** By default all of them. */
  names?: string[];
  /** What an empty field means, by parameter. */
  placeholders?: Record<string, string>;
  /** What it means in the optional fields that `placeholders` leaves out. */
  otherwise?: string;
  /** Fewer than the declaration has, by parameter. The first stands for an empty field. */
  choices?: Record<string, readonly string[]>;
}

/** Form fields from a procedure's declaration, the same one that gives its command. */
export function ParameterFields({
  procedure,
  names,
  placeholders,
  otherwise,
  choices,
}: ParameterFieldsProps): ReactElement {
  const { value: procedures } = useRemote('procedures', () => engine.listProcedures());
  const form = useForm(procedure);
  const parameters = procedures?.find(({ name }) => name === procedure)?.parameters ?? [];
  return (
    <>
      {parameters
        .filter(({ name }) => names?.includes(name) ?? true)
        .map((parameter) => {
          const Field = parameter.isRecording ? RecordingField : ParameterField;
          return (
            <Field
              key={parameter.name}
              parameter={
                choices?.[parameter.name]
                  ? { ...parameter, choices: choices[parameter.name], required: true }
                  : parameter
              }
              placeholder={placeholders?.[parameter.name] || meaningOfEmpty(parameter, otherwise)}
              value={form[parameter.name] ?? formatDefault(parameter)}
              onChange={(value) => fillForm(procedure, { [parameter.name]: value })}
            />
          );
        })}
    </>
  );
}

/** Two to a row. */
export function ParameterPairs(props: ParameterFieldsProps): ReactElement {
  return (
    <div className="pairs">
      <ParameterFields {...props} />
    </div>
  );
}

interface ParameterFieldProps {
  parameter: ParameterDescription;
  placeholder: string;
  value: string;
  onChange: (value: string) => void;
}

/** The form holds path and facts as one string. Another path starts without the facts. */
function RecordingField(props: ParameterFieldProps): ReactElement {
  return (
    <>
      <ParameterField {...props} value={pathOfRecording(props.value)} />
      <RecordingFacts recording={props.value} onChange={props.onChange} />
    </>
  );
}

export function browseFor({
  label,
  kind,
  extensions = [],
}: ParameterDescription): Promise<string | undefined> {
  const purpose = kind === 'outputFile' ? 'save' : kind === 'inputFolder' ? 'folder' : 'open';
  const suggestedName = purpose === 'save' ? `untitled.${extensions[0]}` : undefined;
  return host.chooseFile({ title: label, purpose, extensions, suggestedName });
}

function meaningOfEmpty(
  { required, choices, kind }: ParameterDescription,
  otherwise = 'optional',
): string {
  if (choices) return 'automatic';
  if (!required) return otherwise;
  return kind === 'inputFile' ? 'choose a file' : kind === 'inputFolder' ? 'choose a folder' : '';
}

/** The end of a long path is where its name is. */
function showEnd(input: HTMLElement | null): void {
  if (input && input !== document.activeElement) input.scrollLeft = input.scrollWidth;
}

function ParameterField({
  parameter,
  placeholder,
  value,
  onChange,
}: ParameterFieldProps): ReactElement {
  const { label, help, kind, unit, choices, extensions } = parameter;
  const shared = {
    value,
    'aria-label': label,
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
  };
  async function browse(): Promise<void> {
    const path = await browseFor(parameter);
    if (path) onChange(kind === 'inputFiles' ? `${value}\n${path}`.trim() : path);
  }
  return (
    <Labelled label={unit ? `${label} (${unit})` : label} hint={help}>
      {choices ? (
        <select {...shared}>
          {!parameter.required && parameter.defaultValue === undefined && (
            <option value="">{placeholder}</option>
          )}
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <div className="row tight">
          {kind === 'texts' || kind === 'inputFiles' ? (
            <textarea
              {...shared}
              ref={extensions && ((area) => showEnd(area))}
              rows={2}
              wrap="off"
              placeholder={`${parameter.placeholder}, one to a line`}
            />
          ) : (
            <input
              {...shared}
              ref={extensions && ((input) => showEnd(input))}
              placeholder={placeholder}
            />
          )}
          {extensions && (
            <Button
              icon={FolderOpen}
              label={`Browse for ${label.toLowerCase()}`}
              onClick={browse}
            />
          )}
        </div>
      )}
    </Labelled>
  );
}
