import type { ReactElement } from 'react';
import { NOT_A_MEDICAL_DEVICE } from '@shared/neural/seizure/detector';
import { Group, Warnings } from '../../../controls/layout';
import { useBench, useEngineLink } from '../../../state/bench';

/** Nothing until a detector has been deployed. */
export function DetectorPanel(): ReactElement | null {
  const detector = useBench(({ connection }) => connection?.detector);
  const score = useEngineLink(({ health }) => health?.seizureScore ?? undefined);
  if (!detector) return null;
  const { name, threshold, isRunning, warnings } = detector;
  return (
    <Group title="Seizure detector">
      {isRunning ? (
        <>
          <label className="labelled">
            <span>
              {score === undefined ? 'No score yet' : `Mean score ${score.toFixed(2)}`}; an alarm at{' '}
              {threshold}
            </span>
            <meter value={score ?? 0} low={threshold} high={threshold} optimum={0} />
          </label>
          <p className="hint">
            Alarms of {name} are marked on the traces and in recordings. {NOT_A_MEDICAL_DEVICE}
          </p>
          <Warnings messages={warnings} />
        </>
      ) : (
        <Warnings
          messages={[
            `Stopped: the LUTs no longer hold the rows of ${name}. Deploy it again in the Seizures tab.`,
          ]}
        />
      )}
    </Group>
  );
}
