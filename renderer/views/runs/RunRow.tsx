import type { ReactElement } from 'react';
import type { RunSummary } from '@shared/contract/run';
import { formatMetric } from '@shared/contract/runText';
import { SourceBadge, StatusBadge } from '../../controls/RunParts';

interface RunRowProps {
  summary: RunSummary;
  isShown: boolean;
  isTicked: boolean;
  onShow: () => void;
  onTick: (isRange: boolean) => void;
}

export function RunRow({
  summary: { id, status, run },
  isShown,
  isTicked,
  onShow,
  onTick,
}: RunRowProps): ReactElement {
  const headline = Object.values(run?.metrics ?? {}).at(0);
  return (
    <div className="run-entry">
      <input
        type="checkbox"
        aria-label={`Select ${id}`}
        checked={isTicked}
        disabled={!run}
        readOnly
        onClick={({ shiftKey }) => onTick(shiftKey)}
      />
      <button
        type="button"
        className="list-row run-row"
        aria-current={isShown || isTicked}
        onClick={({ shiftKey, ctrlKey, metaKey }) =>
          run && (shiftKey || ctrlKey || metaKey) ? onTick(shiftKey) : onShow()
        }
      >
        <span className="row tight">
          <b className="clipped">{run?.title ?? id}</b>
          <span className="spacer" />
          {run?.source === 'simulated' && <SourceBadge source={run.source} />}
          <StatusBadge status={status} />
        </span>
        <span className="clipped">{headline && `${headline.label} ${formatMetric(headline)}`}</span>
        <span className="faint clipped">
          {run &&
            [new Date(run.startedAt).toLocaleString('sv'), run.chip, run.die]
              .filter(Boolean)
              .join(' · ')}
        </span>
      </button>
    </div>
  );
}
