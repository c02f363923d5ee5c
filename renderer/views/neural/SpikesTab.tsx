import { Upload, Zap } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../../controls/Button';
import { ChooseFileButton } from '../../controls/ChooseFileButton';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { VirtualButton } from '../../controls/VirtualButton';
import { runProcedure } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import { afterTuning, TUNE } from './TuneTab';

const PROCEDURE = 'neural.spikes';
const HEADLINE_METRICS = [
  'spikes',
  'spikeRateHz',
  'recoveryErrorPercent',
  'effectiveCompressionRatio',
  'crowdedWindows',
];

export function SpikesTab(): ReactElement {
  const shown = useShown(PROCEDURE);
  const onChip = useBench(({ connection }) =>
    connection?.neural?.scheme === 'spike' ? connection.neural.thresholdFactor : undefined,
  );
  const isBusy = useIsBusy();
  const run = shown?.stored?.run.outcome === 'done' ? shown.stored.run : undefined;
  const thresholdFactor = run?.details.thresholdFactor as number | undefined;

  async function program(): Promise<void> {
    const { file, channels } = run!.parameters as { file: string; channels?: string };
    const stored = await runProcedure(TUNE, { file, channels, thresholdFactor });
    if (stored) afterTuning(stored, file, channels);
  }

  const side = (
    <>
      <Group title="1 · Detect in a recording">
        <ParameterFields
          procedure={PROCEDURE}
          names={['file', 'channels', 'thresholdFactor', 'decoder']}
          placeholders={{
            file: 'or drop one here',
            channels: 'the first signal',
            thresholdFactor: '32',
          }}
        />
        <RunButton procedure={PROCEDURE} icon={Zap}>
          Detect spikes
        </RunButton>
        <p className="hint">
          Noise crosses a low threshold. Choose a factor where the count has stopped falling
          steeply.
        </p>
      </Group>
      <Group title="2 · Program">
        {onChip === undefined ? (
          <VirtualButton chip="spike-cs" />
        ) : (
          <>
            <p className="hint">The board holds the factor {onChip}.</p>
            <Button icon={Upload} disabled={isBusy || !run} onClick={program}>
              {run ? `Program the factor ${thresholdFactor}` : 'Program the factor'}
            </Button>
          </>
        )}
      </Group>
    </>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} metrics={HEADLINE_METRICS} />
      ) : (
        <Empty
          icon={Zap}
          title="Find the spikes in a recording"
          text="Detects, aligns, compresses and recovers them as spike-cs would, and counts the detections at every threshold factor."
        >
          <ChooseFileButton procedure={PROCEDURE} />
        </Empty>
      )}
    </Workbench>
  );
}
