import type { ReactElement } from 'react';
import type { SweepDetails } from '@shared/contract/campaign';
import type { Run } from '@shared/contract/run';
import { Labelled } from '../../controls/layout';
import { useLatestRun } from '../../state/useRemote';
import { fillForm, useForm } from '../../state/workspace';

/** A procedure names its metrics only by running, so the offers come from its latest run or sweep. */
export function MetricField({ measure, sweep }: { measure: string; sweep?: Run }): ReactElement {
  const { metric = '' } = useForm('sweep');
  const measured = Object.entries(useLatestRun(measure)?.run.metrics ?? {});
  const swept = sweep?.details as Partial<SweepDetails> | undefined;
  const labels = {
    ...Object.fromEntries(measured.map(([name, { label }]) => [name, label])),
    ...(swept?.measure === measure && swept.metricLabels),
  };
  return (
    <Labelled label="Metric" hint="The one to plot. Measure or sweep once to get a list of them.">
      <input
        list="metrics"
        aria-label="Metric"
        placeholder={Object.keys(labels).at(0) ?? 'its first'}
        value={metric}
        onChange={({ target }) => fillForm('sweep', { metric: target.value })}
      />
      <datalist id="metrics">
        {Object.entries(labels).map(([name, label]) => (
          <option key={name} value={name} label={label} />
        ))}
      </datalist>
    </Labelled>
  );
}
