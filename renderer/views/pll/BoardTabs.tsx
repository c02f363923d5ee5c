import { ChartSpline, Lock, Save } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../../controls/Button';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { SeedField, VirtualButton } from '../../controls/VirtualButton';
import { saveProfile } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import { NoPll } from './VirtualPll';

export function LockTab(): ReactElement {
  const connection = useBench((bench) => (bench.connection?.pll ? bench.connection : undefined));
  const shown = useShown('pll.lock');
  const isBusy = useIsBusy();
  const side = (
    <>
      <Group title="Lock assist">
        <ParameterFields
          procedure="pll.lock"
          names={['detectors']}
          placeholders={{ detectors: 'as they are; or 1, 2 or 4' }}
        />
        <RunButton procedure="pll.lock" icon={Lock} disabled={!connection}>
          Lock the PLL
        </RunButton>
        <Button icon={Save} disabled={!connection || isBusy} onClick={saveProfile}>
          Save as a profile
        </Button>
      </Group>
      {(!connection || connection.seed !== undefined) && (
        <Group title="Virtual board">
          <SeedField />
          {connection && <VirtualButton chip="mpf-pll" isRestart />}
        </Group>
      )}
    </>
  );
  const text =
    'It opens the loop, sweeps the DAC for the tuning curve, closes the loop at the best code, and counts the output to confirm the lock.';
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} hasLead />
      ) : connection ? (
        <Empty icon={Lock} title='Press "Lock the PLL"' text={text} />
      ) : (
        <NoPll />
      )}
    </Workbench>
  );
}

export function TransferTab(): ReactElement {
  const isConnected = useBench(({ connection }) => connection?.pll ?? false);
  const shown = useShown('pll.transfer');
  const side = (
    <Group title="Stepped interferer">
      <ParameterFields
        procedure="pll.transfer"
        placeholders={{ detectors: 'as they are; or 1,2,4' }}
      />
      <RunButton procedure="pll.transfer" icon={ChartSpline} disabled={!isConnected}>
        Measure the transfer
      </RunButton>
    </Group>
  );
  const text =
    'The generator adds a tone to the reference, and the analyser reads how much of it comes through. The PLL is locked first if need be.';
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} hasLead />
      ) : isConnected ? (
        <Empty icon={ChartSpline} title='Press "Measure the transfer"' text={text} />
      ) : (
        <NoPll />
      )}
    </Workbench>
  );
}
