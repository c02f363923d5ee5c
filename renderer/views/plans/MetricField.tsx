import type { ReactElement } from 'react';
import type { MetricUnits } from '@shared/contract/procedure';
import { Labelled } from '../../controls/layout';
import { fillForm, useForm } from '../../state/workspace';

/** It offers the procedure's metrics, and takes others: a field's name, or a supply's current. */
export function MetricField({ units }: { units: MetricUnits }): ReactElement {
  const { metric = '' } = useForm('sweep');
  return (
    <Labelled label="Metric" hint="The one to plot. Every metric goes into the run's table.">
      <input
        list="metrics"
        aria-label="Metric"
        placeholder={Object.keys(units).at(0) ?? 'its first'}
        value={metric}
        onChange={({ target }) => fillForm('sweep', { metric: target.value })}
      />
      <datalist id="metrics">
        {Object.entries(units).map(([name, unit]) => (
          <option key={name} value={name} label={unit ?? undefined} />
        ))}
      </datalist>
    </Labelled>
  );
}
