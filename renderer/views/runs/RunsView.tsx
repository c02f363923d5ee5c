import './runs.css';
import { Funnel, History, Plus, RefreshCw } from 'lucide-react';
import { useMemo, useRef, useState, type ReactElement } from 'react';
import type { RunSummary } from '@shared/contract/run';
import { filterRuns, type RunFilter } from '@shared/runs/filter';
import { count } from '@shared/text/phrases';
import { Button } from '../../controls/Button';
import { Empty, Warnings } from '../../controls/layout';
import { VirtualList } from '../../controls/VirtualList';
import { engine } from '../../host/host';
import { useBench } from '../../state/bench';
import { messageOf } from '../../state/notices';
import { useRemote } from '../../state/useRemote';
import { showRun, useWorkspace } from '../../state/workspace';
import { Comparison } from './Comparison';
import { NewRunDialog } from './NewRunDialog';
import { RunDetail } from './RunDetail';
import { RunFilters } from './RunFilters';
import { RunRow } from './RunRow';

export function RunsView(): ReactElement {
  const [filter, setFilter] = useState<RunFilter>({});
  const [showsFilters, setShowsFilters] = useState(false);
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  const [refreshes, setRefreshes] = useState(0);
  const [isStarting, setIsStarting] = useState(false);
  const lastTicked = useRef<string>(undefined);
  const version = useBench(
    ({ latestRuns, activity }) => `${Object.values(latestRuns).join()} ${activity?.procedure}`,
  );
  const { value: runs, error } = useRemote(
    'runs',
    () => engine.listRuns(),
    `${version} ${refreshes}`,
  );
  const { shown, problem } = useMemo(() => applyFilter(runs ?? [], filter), [runs, filter]);
  // What is ticked stays so under another filter, so that runs can be gathered from several.
  const chosen = useMemo(
    () => (runs ?? []).filter(({ id, run }) => run && ticked.has(id)).reverse(),
    [runs, ticked],
  );
  const selectedId = useWorkspace(({ selectedRun }) => selectedRun);
  const isFiltered = Object.values(filter).some(Boolean);
  // Another view may lead to a step of a plan, which the list leaves out.
  const selected =
    chosen.at(0) ?? (isFiltered ? shown : runs)?.find(({ id }) => id === selectedId) ?? shown.at(0);
  const readable = shown.filter(({ run }) => run).map(({ id }) => id);
  const isAllTicked = readable.length > 0 && readable.every((id) => ticked.has(id));

  function tick(id: string, isRange: boolean): void {
    const [from, to] = [
      readable.indexOf(lastTicked.current ?? selected?.id ?? id),
      readable.indexOf(id),
    ];
    const range =
      isRange && from >= 0 ? readable.slice(Math.min(from, to), Math.max(from, to) + 1) : [id];
    const next = new Set([...ticked, ...range]);
    if (!isRange && ticked.has(id)) next.delete(id);
    lastTicked.current = id;
    setTicked(next);
  }

  function show(id: string): void {
    lastTicked.current = undefined;
    setTicked(new Set());
    showRun(id);
  }

  return (
    <div className="runs">
      <aside className="side">
        <div className="row tight">
          <input
            type="search"
            aria-label="Search runs"
            placeholder="Die, note, outcome…"
            value={filter.search ?? ''}
            onChange={(event) => setFilter({ ...filter, search: event.target.value })}
          />
          <Button
            icon={Funnel}
            label="Filter"
            aria-pressed={showsFilters}
            onClick={() => {
              // A filter that is out of sight would hide runs for no visible reason.
              setFilter({ search: filter.search });
              setShowsFilters(!showsFilters);
            }}
          />
          <Button
            icon={RefreshCw}
            label="Look for new runs"
            onClick={() => setRefreshes(refreshes + 1)}
          />
          <Button icon={Plus} label="New run" onClick={() => setIsStarting(true)} />
        </div>
        {showsFilters && (
          <RunFilters
            runs={runs ?? []}
            filter={filter}
            onChange={(change) => setFilter({ ...filter, ...change })}
          />
        )}
        <Warnings messages={[error, problem]} />
        <label className="row tight faint">
          <input
            type="checkbox"
            aria-label="Select all that are listed"
            checked={isAllTicked}
            onChange={() => setTicked(new Set(isAllTicked ? [] : readable))}
          />
          {runs || error ? count(shown.length, 'run') : 'Reading the runs…'}
          {chosen.length > 0
            ? `, ${chosen.length} selected`
            : shown.length > 1 && '; tick several to compare them'}
        </label>
        <VirtualList label="Runs" items={shown} rowHeight={66} keyOf={({ id }) => id}>
          {(summary) => (
            <RunRow
              summary={summary}
              isShown={summary === selected}
              isTicked={ticked.has(summary.id)}
              onShow={() => show(summary.id)}
              onTick={(isRange) => tick(summary.id, isRange)}
            />
          )}
        </VirtualList>
      </aside>
      {chosen.length > 1 ? (
        <Comparison ids={chosen.map(({ id }) => id)} />
      ) : selected ? (
        <RunDetail key={selected.id} summary={selected} onShow={show} />
      ) : (
        runs && (
          <Empty
            icon={History}
            title={runs.length > 0 ? 'No run matches' : 'No runs yet'}
            text="Everything that you learn, program, play or record is kept here, from the window and from the terminal."
          >
            {isFiltered && <Button onClick={() => setFilter({})}>Clear the filters</Button>}
            <Button tone="primary" icon={Plus} onClick={() => setIsStarting(true)}>
              Start a run…
            </Button>
          </Empty>
        )
      )}
      {isStarting && <NewRunDialog onClose={() => setIsStarting(false)} />}
    </div>
  );
}

/** A date that is being typed may not be one yet. */
function applyFilter(
  runs: RunSummary[],
  filter: RunFilter,
): { shown: RunSummary[]; problem?: string } {
  try {
    return { shown: filterRuns(runs, filter) };
  } catch (error) {
    return { shown: [], problem: messageOf(error) };
  }
}
