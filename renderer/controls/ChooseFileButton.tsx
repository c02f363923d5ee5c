import { FolderOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import { engine } from '../host/host';
import { useRemote } from '../state/useRemote';
import { fillForm, useForm, useWorkspace } from '../state/workspace';
import { Button } from './Button';
import { browseFor } from './ParameterFields';

/** The next step of an empty view, for as long as its procedure lacks the file that it needs. */
export function ChooseFileButton({ procedure }: { procedure: string }): ReactElement | null {
  const { value: procedures } = useRemote('procedures', () => engine.listProcedures());
  const form = useForm(procedure);
  const file = procedures
    ?.find(({ name }) => name === procedure)
    ?.parameters.find(({ kind, required }) => required && kind === 'inputFile');
  if (!file || form[file.name]) return null;
  const choose = async (): Promise<void> => {
    const path = await browseFor(file);
    if (path) fillForm(procedure, { [file.name]: path });
  };
  return (
    <>
      <Button tone="primary" icon={FolderOpen} onClick={choose}>
        Choose a file…
      </Button>
      {file.isRecording && procedure.startsWith('neural.') && (
        <Button onClick={() => useWorkspace.setState({ neuralTab: 'live' })}>
          Make one in the Live tab
        </Button>
      )}
    </>
  );
}
