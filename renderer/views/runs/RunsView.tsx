import './runs.css';
import { History, Plus, RefreshCw } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { RunSummary } from '@shared/contract/run';
import { formatMetric } from '@shared/contract/runText';
import { Button } from '../../controls/Button';
import { Empty, Warnings } from '../../controls/layout';
import { SourceBadge, StatusBadge } from '../../controls/RunParts';
import { VirtualList } from '../../controls/VirtualList';
import { engine } from '../../host/host';
import { useBench } from '../../state/bench';
import { useRemote } from '../../state/useRemote';
import { showRun, useWorkspace } from '../../state/workspace';
import { NewRunDialog } from './NewRunDialog';
import { RunDetail } from './RunDetail';

export function RunsView(): ReactElement {
  const [search, setSearch] = useState('');
  const [refreshes, setRefreshes] = useState(0);
  const [isStarting, setIsStarting] = useState(false);
  const version = useBench(
    ({ latestRuns, activity }) => `${Object.values(latestRuns).join()} ${activity?.procedure}`,
  );
  const { value: runs, error } = useRemote(
    'runs',
    () => engine.listRuns(),
    `${version} ${refreshes}`,
  );
  const selectedId = useWorkspace(({ selectedRun }) => selectedRun);
  const words = search.toLowerCase().split(/\s+/);
  const shown = (runs ?? []).filter((summary) =>
    words.every((word) => searchText(summary).includes(word)),
  );
  const selected = shown.find(({ id }) => id === selectedId) ?? shown.at(0);

  return (
    <div className="runs">
      <aside className="side">
        <div className="row tight">
          <input
            type="search"
            aria-label="Search runs"
            placeholder="Die, note, outcome…"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
          <Button
            icon={RefreshCw}
            label="Look for new runs"
            onClick={() => setRefreshes(refreshes + 1)}
          />
          <Button icon={Plus} label="New run" onClick={() => setIsStarting(true)} />
        </div>
        <Warnings messages={[error]} />
        <VirtualList label="Runs" items={shown} rowHeight={66} keyOf={({ id }) => id}>
          {(summary) => <RunRow summary={summary} isSelected={summary === selected} />}
        </VirtualList>
      </aside>
      {selected ? (
        <RunDetail key={selected.id} summary={selected} />
      ) : (
        runs && (
          <Empty
            icon={History}
            title={runs.length > 0 ? 'No run matches' : 'No runs yet'}
            text="Everything that you learn, program, play or record is kept here, from the window and from the terminal."
          >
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

function searchText({ id, status, run }: RunSummary): string {
  return [id, status, run?.title, run?.source, run?.chip, run?.die, run?.note, run?.startedAt]
    .join(' ')
    .toLowerCase();
}

function RunRow({
  summary: { id, status, run },
  isSelected,
}: {
  summary: RunSummary;
  isSelected: boolean;
}): ReactElement {
  const headline = Object.values(run?.metrics ?? {}).at(0);
  return (
    <button
      type="button"
      className="list-row run-row"
      aria-current={isSelected}
      onClick={() => showRun(id)}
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
          [new Date(run.startedAt).toLocaleString('sv'), run.die ?? run.chip]
            .filter(Boolean)
            .join(' · ')}
      </span>
    </button>
  );
}
