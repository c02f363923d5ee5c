import { Save, WandSparkles } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Figure } from '@shared/contract/figure';
import type { StoredRun } from '@shared/contract/run';
import { Button } from '../../controls/Button';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown, type Shown } from '../../controls/ProcedurePane';
import { Segmented } from '../../controls/Segmented';
import { saveProfile } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import { fillForm } from '../../state/workspace';
import { NoReceiver, VirtualReceiverGroup } from './VirtualReceiver';

const PROCEDURE = 'serdes.calibrate';

function laneOf({ title }: Figure): string | undefined {
  return /^Lane (\d+):/.exec(title)?.[1];
}

/** The scans that follow are most likely of the lane that was calibrated. */
function handOver({ run }: StoredRun): void {
  const lanes = run.details.lanes as { lane: number }[] | undefined;
  if (lanes?.length !== 1) return;
  for (const scan of ['serdes.bathtub', 'serdes.eye']) fillForm(scan, { lane: `${lanes[0].lane}` });
}

export function CalibrateTab(): ReactElement {
  const receiver = useBench(({ connection }) => connection?.receiver);
  const shown = useShown(PROCEDURE);
  const isBusy = useIsBusy();
  const side = (
    <>
      <Group title="Calibration">
        <ParameterFields
          procedure={PROCEDURE}
          names={['lane', 'cancel', 'aggressors', 'ber']}
          placeholders={{ lane: `${receiver?.usualLane ?? 3}; or a list, or all` }}
        />
        <RunButton procedure={PROCEDURE} icon={WandSparkles} disabled={!receiver} onDone={handOver}>
          Calibrate
        </RunButton>
        <Button icon={Save} disabled={!receiver || isBusy} onClick={saveProfile}>
          Save as a profile
        </Button>
      </Group>
      <VirtualReceiverGroup />
    </>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <Steps {...shown} />
      ) : receiver ? (
        <Empty
          icon={WandSparkles}
          title="Press Calibrate"
          text="It trims the latches, finds the timing, and tunes CTLE, DFE, CTXC and DFXC in turn. Each step appears here. A lane takes about 20 s on a board."
        />
      ) : (
        <NoReceiver />
      )}
    </Workbench>
  );
}

/** The newest step comes first, so that it is in view as it grows and the result ends up on top. */
function Steps({ figures, stored }: Shown): ReactElement {
  const [chosen, setChosen] = useState<string>();
  const lanes = [...new Set(figures.map(laneOf))].filter((lane) => lane !== undefined);
  const latest = figures.map(laneOf).filter(Boolean).at(-1);
  const lane = !stored ? latest : chosen && lanes.includes(chosen) ? chosen : lanes[0];
  const options = lanes.map((each) => [each, each === lane ? `Lane ${each}` : each] as const);
  return (
    <ProcedurePane
      figures={figures.filter((figure) => (laneOf(figure) ?? lane) === lane).reverse()}
      stored={stored}
      tools={
        lanes.length > 1 && (
          <Segmented
            label="Lane"
            value={lane}
            options={options}
            onChange={setChosen}
            disabled={!stored}
          />
        )
      }
    />
  );
}
