import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { pathOfRecording } from '@shared/formats/recordings/facts';
import { Button } from '../../controls/Button';
import { Group } from '../../controls/layout';
import { ParameterFields, ParameterPairs } from '../../controls/ParameterFields';
import { host } from '../../host/host';
import { fileName, runProcedure } from '../../state/actions';
import { useIsBusy } from '../../state/bench';
import { notify } from '../../state/notices';
import { useForm } from '../../state/workspace';

const PROCEDURE = 'neural.export';

export function ExportPanel({ recording }: { recording: string }): ReactElement {
  const form = useForm(PROCEDURE);
  const isBusy = useIsBusy();
  async function exportAs(extension: string): Promise<void> {
    const stem = fileName(pathOfRecording(recording)).replace(/\.[^.]*$/, '');
    const out = await host.chooseFile({
      title: 'Export traces',
      purpose: 'save',
      extensions: [extension],
      suggestedName: `${stem}-traces.${extension}`,
    });
    if (!out) return;
    const stored = await runProcedure(PROCEDURE, { ...form, file: recording, out });
    if (stored?.run.outcome === 'done') notify('success', `Saved ${fileName(out)}.`);
  }
  return (
    <Group title="Export">
      <ParameterFields
        procedure={PROCEDURE}
        names={['channels']}
        placeholders={{ channels: 'every signal' }}
      />
      <ParameterPairs
        procedure={PROCEDURE}
        names={['from', 'to']}
        placeholders={{ from: 'the start', to: 'the end' }}
      />
      <div className="row tight">
        <Button icon={Download} disabled={isBusy} onClick={() => exportAs('csv')}>
          As CSV…
        </Button>
        <Button icon={Download} disabled={isBusy} onClick={() => exportAs('npy')}>
          As NumPy…
        </Button>
      </div>
    </Group>
  );
}
