import { Scale } from 'lucide-react';
import type { ReactElement } from 'react';
import { ChooseFileButton } from '../../controls/ChooseFileButton';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { useForm } from '../../state/workspace';

const PROCEDURE = 'neural.compare';
const ACTION = 'Compare the schemes';

export function CompareTab(): ReactElement {
  const shown = useShown(PROCEDURE);
  // Until another is chosen, it is the recording of the Learn tab.
  const { file: learned = '' } = useForm('neural.learn');
  const { file } = useForm(PROCEDURE);
  const side = (
    <Group title="Recording and encoders">
      <ParameterFields
        procedure={PROCEDURE}
        placeholders={{ file: learned, channels: 'the first signals', testWindows: 'automatic' }}
      />
      <RunButton procedure={PROCEDURE} icon={Scale} parameters={{ file: file || learned }}>
        {ACTION}
      </RunButton>
    </Group>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} metrics={[]} />
      ) : (
        <Empty
          icon={Scale}
          title={ACTION}
          text="Choose a recording, to see what each way of compressing it keeps and costs. No board is needed."
        >
          {!learned && <ChooseFileButton procedure={PROCEDURE} />}
        </Empty>
      )}
    </Workbench>
  );
}
