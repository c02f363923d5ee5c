import { useMemo, type ReactElement } from 'react';
import type { RunSummary } from '@shared/contract/run';
import { STATUSES, type RunFilter } from '@shared/runs/filter';
import { Labelled } from '../../controls/layout';

const MOST_SUGGESTED = 200;

interface RunFiltersProps {
  runs: readonly RunSummary[];
  filter: RunFilter;
  onChange: (change: RunFilter) => void;
}

export function RunFilters({ runs, filter, onChange }: RunFiltersProps): ReactElement {
  const [dies, chips] = useMemo(
    () =>
      (['die', 'chip'] as const).map((key) => [
        ...new Set(runs.flatMap(({ run }) => run?.[key] ?? [])),
      ]),
    [runs],
  );
  const bind = (
    key: Exclude<keyof RunFilter, 'steps'>,
  ): { value: string; onChange: (event: { target: { value: string } }) => void } => ({
    value: filter[key] ?? '',
    onChange: (event) => onChange({ [key]: event.target.value }),
  });
  const choice = (key: 'chip' | 'outcome', options: readonly string[]): ReactElement => (
    <select {...bind(key)}>
      <option value="">any</option>
      {options.map((option) => (
        <option key={option}>{option}</option>
      ))}
    </select>
  );
  return (
    <div className="pairs" role="group" aria-label="Filters">
      <Labelled label="Of chip">{choice('chip', chips.slice().sort())}</Labelled>
      <Labelled label="Outcome">{choice('outcome', STATUSES)}</Labelled>
      <Labelled label="From">
        <input type="date" max="9999-12-31" {...bind('since')} />
      </Labelled>
      <Labelled label="To">
        <input type="date" max="9999-12-31" {...bind('until')} />
      </Labelled>
      <Labelled label="Of die" hint="A whole id; * stands for anything.">
        <input list="run-dies" placeholder="W3-17 or W3-*" {...bind('die')} />
      </Labelled>
      <label className="row tight run-steps">
        <input
          type="checkbox"
          checked={filter.steps ?? false}
          onChange={(event) => onChange({ steps: event.target.checked })}
        />
        Steps of plans
      </label>
      <datalist id="run-dies">
        {dies.slice(0, MOST_SUGGESTED).map((die) => (
          <option key={die} value={die} />
        ))}
      </datalist>
    </div>
  );
}
