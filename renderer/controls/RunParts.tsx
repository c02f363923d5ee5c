import { FileDown } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Metric, Run, RunStatus, Source } from '@shared/contract/run';
import { formatLimits, formatMetric, SOURCE_NOTES } from '@shared/contract/runText';
import { exportReport } from '../state/actions';
import { Button } from './Button';

export function StatusBadge({ status }: { status: RunStatus }): ReactElement {
  return <span className={`badge ${status}`}>{status}</span>;
}

export function SourceBadge({ source }: { source: Source }): ReactElement {
  return (
    <span className={`badge ${source}`} title={SOURCE_NOTES[source]}>
      {source}
    </span>
  );
}

export function MetricTiles({
  run,
  names,
}: {
  run: Pick<Run, 'metrics'>;
  names?: string[];
}): ReactElement {
  const metrics = Object.entries(run.metrics).filter(([name]) => names?.includes(name) ?? true);
  return (
    <dl className="tiles">
      {metrics.map(([name, metric]) => (
        <div key={name} data-metric={name}>
          <dt>
            {metric.label} {formatLimits(metric)}
          </dt>
          <MetricValue metric={metric} />
        </div>
      ))}
    </dl>
  );
}

/** What follows the number, such as "(fitted)", is set smaller. */
function MetricValue({ metric }: { metric: Metric }): ReactElement {
  const [value, remark] = formatMetric(metric).split(/(?= \(.*$)/, 2);
  if (metric.value === null) return <dd className="unknown">{formatMetric(metric)}</dd>;
  return (
    <dd>
      {value}
      <small>{remark}</small>
    </dd>
  );
}

export function ReportButtons({
  id,
  extensions = ['pdf', 'html'],
}: {
  id: string;
  extensions?: string[];
}): ReactElement {
  return (
    <div className="row tight" role="group" aria-label="Export a report">
      {extensions.map((extension) => (
        <Button key={extension} icon={FileDown} onClick={() => exportReport(id, extension)}>
          {extension.toUpperCase()}
        </Button>
      ))}
    </div>
  );
}
