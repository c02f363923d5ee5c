import { Play, Upload } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../../../controls/Button';
import { Group } from '../../../controls/layout';
import { ParameterFields } from '../../../controls/ParameterFields';
import { RunButton } from '../../../controls/ProcedurePane';
import { VirtualButton } from '../../../controls/VirtualButton';
import { useBench } from '../../../state/bench';
import { fillForm, useForm, useWorkspace } from '../../../state/workspace';
import { useScheme } from '../chip';
import { DEPLOY } from './study';

interface DeployPanelProps {
  /** A recording to try it on. */
  example: string | undefined;
  onDeployed: () => void;
}

export function DeployPanel({ example, onDeployed }: DeployPanelProps): ReactElement {
  const { detector } = useForm(DEPLOY);
  const isRunning = useBench(({ connection }) => connection?.detector?.isRunning);
  const scheme = useScheme();
  function playBack(): void {
    fillForm('neural.playback', {
      detector,
      rows: 'learned',
      channels: '',
      ...(example && { file: example }),
    });
    useWorkspace.setState({ neuralTab: 'playback' });
  }
  return (
    <Group title="3 · Deploy">
      <ParameterFields
        procedure={DEPLOY}
        names={['detector']}
        placeholders={{ detector: 'train one, or choose one' }}
      />
      {scheme === 'cht' ? (
        <RunButton procedure={DEPLOY} icon={Upload} disabled={!detector} onDone={onDeployed}>
          Program the LUTs and detect
        </RunButton>
      ) : (
        <VirtualButton chip="cht16" />
      )}
      <div className="row tight">
        <Button icon={Play} disabled={!detector} onClick={playBack}>
          Play back…
        </Button>
        <Button disabled={!isRunning} onClick={() => useWorkspace.setState({ neuralTab: 'live' })}>
          Watch it live
        </Button>
      </div>
    </Group>
  );
}
