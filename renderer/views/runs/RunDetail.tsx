import { AudioWaveform, FileWarning, FolderOpen, Repeat, Upload } from 'lucide-react';
import type { ReactElement } from 'react';
import type { RunSummary } from '@shared/contract/run';
import { problemsOf, setUpOf } from '@shared/contract/runText';
import { snapshotTable } from '@shared/registers/snapshot';
import { Button } from '../../controls/Button';
import { Empty, Warnings } from '../../controls/layout';
import { MetricTiles, ReportButtons, SourceBadge, StatusBadge } from '../../controls/RunParts';
import { engine, host } from '../../host/host';
import { FigureView, Table } from '../../plots/FigureView';
import { applyProfile } from '../../state/actions';
import { useRemote } from '../../state/useRemote';
import { showRecording } from '../../state/workspace';
import { repeatRun } from './repeatRun';

export function RunDetail({
  summary: { id, status, folder, problem },
  onShow,
}: {
  summary: RunSummary;
  onShow: (id: string) => void;
}): ReactElement {
  const { value: stored, error } = useRemote(id, () => engine.loadRun(id), status);
  const { showInFolder } = host;
  const folderButton = showInFolder && (
    <Button icon={FolderOpen} label="Show its folder" onClick={() => showInFolder(folder)} />
  );
  if (error) {
    return (
      <Empty icon={FileWarning} title="This run cannot be read" text={problem ?? error}>
        {folderButton}
      </Empty>
    );
  }
  if (!stored) return <div />;

  const { run, figures, map, paths } = stored;
  const recording = paths.recording ?? paths.comparison;
  const setUp = [
    ...setUpOf(run),
    ['Folder', folder],
    ...Object.values(paths).map((path) => ['File', path]),
  ];
  return (
    <article className="stage scrolling" tabIndex={0} aria-label="Run">
      <header className="row">
        <h2 className="run-title">{run.title}</h2>
        <StatusBadge status={status} />
        <SourceBadge source={run.source} />
        <div className="spacer" />
        {recording && status !== 'running' && (
          <Button icon={AudioWaveform} onClick={() => showRecording(recording)}>
            Traces
          </Button>
        )}
        {paths.profile && (
          <Button icon={Upload} onClick={() => applyProfile(paths.profile)}>
            Apply profile
          </Button>
        )}
        {status !== 'running' && (
          <Button icon={Repeat} onClick={() => repeatRun(id, run, onShow)}>
            Repeat…
          </Button>
        )}
        {folderButton}
        <ReportButtons id={id} extensions={['pdf', 'html', 'csv', 'json']} />
      </header>
      <Warnings messages={status === 'running' ? [] : problemsOf(run)} />
      <MetricTiles run={run} />
      {figures.map((figure) => (
        <FigureView key={figure.title} figure={figure} simulated={run.source === 'simulated'} />
      ))}
      <Table figure={{ kind: 'table', title: 'Set-up', columns: [], rows: setUp }} />
      {run.registers && <Table figure={snapshotTable(run.registers, map)} />}
    </article>
  );
}
