import { ChartSpline, Eye, type LucideIcon } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { ConnectionState } from '@shared/contract/api';
import { expectedScanTimeS, USUAL_BERS, USUAL_ROWS_EACH_SIDE } from '@shared/serdes/benchTime';
import { formatDuration, parseQuantity } from '@shared/text/quantity';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { useBench } from '../../state/bench';
import { useForm, type FormValues } from '../../state/workspace';
import { NoReceiver, VirtualReceiverGroup } from './VirtualReceiver';

type Kind = keyof typeof USUAL_BERS;

export function BathtubTab(): ReactElement {
  return (
    <ScanTab
      kind="bathtub"
      icon={ChartSpline}
      action="Measure the bathtub"
      text="The error ratio at each phase, with the eye's width and its random and deterministic jitter."
      metrics={['eyeWidthUi', 'lowestBer', 'rjPs', 'djPs', 'tjPs', 'benchTimeS']}
    />
  );
}

export function EyeTab(): ReactElement {
  return (
    <ScanTab
      kind="eye"
      icon={Eye}
      action="Scan the eye"
      text="The error ratio at each phase and threshold, with contours and a mask test."
      metrics={['eyeHeightMv', 'eyeWidthUi', 'maskMarginPercent', 'bitsTested', 'benchTimeS']}
      more={['step', 'maskWidth', 'maskHeight']}
    />
  );
}

interface ScanTabProps {
  kind: Kind;
  icon: LucideIcon;
  action: string;
  text: string;
  metrics: string[];
  more?: string[];
}

function ScanTab({ kind, icon, action, text, metrics, more = [] }: ScanTabProps): ReactElement {
  const procedure = `serdes.${kind}`;
  const receiver = useBench(({ connection }) => connection?.receiver);
  const prediction = useBench(({ latestRuns }) => latestRuns['serdes.predict']);
  const [overlays, setOverlays] = useState(false);
  const shown = useShown(procedure);
  const expectedS = expectedTimeS(kind, useForm(procedure), receiver);
  const side = (
    <>
      <Group title="Scan">
        <ParameterFields
          procedure={procedure}
          names={['lane', 'aggressors', 'ber', 'scan', ...more]}
          placeholders={{ lane: `${receiver?.usualLane ?? 3}`, step: 'to suit the signal' }}
        />
        <label className="row tight">
          <input
            type="checkbox"
            checked={overlays}
            disabled={!prediction}
            onChange={(event) => setOverlays(event.target.checked)}
          />
          Overlay the last prediction
        </label>
        {!prediction && <p className="hint">"Run the studies" under Predict makes one.</p>}
        <RunButton
          procedure={procedure}
          icon={icon}
          disabled={!receiver}
          parameters={{ overlay: overlays ? prediction : '' }}
        >
          {action}
        </RunButton>
        {expectedS !== undefined && (
          <p className="hint" data-testid="expected-time">
            Expected bench time: about {formatDuration(expectedS)}.
          </p>
        )}
      </Group>
      <VirtualReceiverGroup />
    </>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} metrics={metrics} hasLead />
      ) : receiver ? (
        <Empty icon={icon} title={`Calibrate, then press "${action}"`} text={text} />
      ) : (
        <NoReceiver />
      )}
    </Workbench>
  );
}

function expectedTimeS(
  kind: Kind,
  form: FormValues,
  receiver: ConnectionState['receiver'],
): number | undefined {
  try {
    const ber = form.ber ? parseQuantity(form.ber) : USUAL_BERS[kind];
    if (!receiver || ber <= 0) return undefined;
    return expectedScanTimeS({
      rows: kind === 'eye' ? 2 * USUAL_ROWS_EACH_SIDE + 1 : 1,
      columns: receiver.phasesPerUi,
      ber,
      mode: form.scan === 'full' ? 'full' : 'adaptive',
      bitRateHz: receiver.bitRateHz,
    });
  } catch {
    // The ratio is half typed. Starting the scan would say what is wrong with it.
    return undefined;
  }
}
