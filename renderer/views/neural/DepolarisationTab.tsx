import { Circle, FileChartLine, FlaskConical, Waves } from 'lucide-react';
import type { ReactElement } from 'react';
import { EXAMPLE } from '@shared/neural/depolarisation/generator';
import { Button } from '../../controls/Button';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { runProcedure } from '../../state/actions';
import { useIsBusy } from '../../state/bench';
import { fillForm, useForm, useWorkspace } from '../../state/workspace';
import { emptied, useScheme } from './chip';

const PROCEDURE = 'neural.depolarisation';
const OF_BOARD = ['seconds'];
const OF_FILE = ['file', 'channels', 'bits'];
const PLACEHOLDERS = {
  file: 'or drop one here',
  channels: 'the first signals',
  bits: '10',
  seconds: '10 min',
  rows: 'low-pass',
};

async function tryExample(): Promise<void> {
  const stored = await runProcedure('neural.example-cortex', {});
  if (stored?.run.outcome !== 'done') return;
  fillForm(PROCEDURE, { file: stored.paths.recording, channels: '' });
  // The pitch stays out of the form, where it would outlast the example.
  await runProcedure(PROCEDURE, {
    ...useWorkspace.getState().forms[PROCEDURE],
    ...emptied(OF_BOARD),
    pitch: EXAMPLE.pitchMm,
  });
}

export function DepolarisationTab(): ReactElement {
  const shown = useShown(PROCEDURE);
  const hasBoard = useScheme() === 'cht';
  const isBusy = useIsBusy();
  const { file } = useForm(PROCEDURE);
  const fields = (names: string[]): ReactElement => (
    <ParameterFields procedure={PROCEDURE} names={names} placeholders={PLACEHOLDERS} />
  );
  const example = (
    <Button icon={FlaskConical} disabled={isBusy} onClick={tryExample}>
      Try a generated recording
    </Button>
  );
  const side = (
    <>
      <Group title="From a file">
        {fields(OF_FILE)}
        <RunButton
          procedure={PROCEDURE}
          icon={FileChartLine}
          disabled={!file?.trim()}
          parameters={emptied(OF_BOARD)}
        >
          Search the file
        </RunButton>
        {shown && example}
      </Group>
      {hasBoard && (
        <Group title="From the board">
          {fields(OF_BOARD)}
          <RunButton procedure={PROCEDURE} icon={Circle} parameters={emptied(OF_FILE)}>
            Record and search
          </RunButton>
        </Group>
      )}
      <Group title="Detector">{fields(['rows', 'rise', 'fall', 'shortest', 'pitch'])}</Group>
    </>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} hasLead />
      ) : (
        <Empty
          icon={Waves}
          title="Find spreading depolarisations"
          text="Looks for a rise of low-sequency energy with a fall of high-sequency energy, in 8 coefficients a window. It has been tested on generated events only, and is not a medical device."
        >
          {example}
        </Empty>
      )}
    </Workbench>
  );
}
