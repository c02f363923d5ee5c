import type { LucideIcon } from 'lucide-react';
import { useSyncExternalStore, type ReactElement, type ReactNode } from 'react';
import type { Figure } from '@shared/contract/figure';
import type { StoredRun } from '@shared/contract/run';
import { problemsOf } from '@shared/contract/runText';
import { engine } from '../host/host';
import { FigureView } from '../plots/FigureView';
import { runProcedure } from '../state/actions';
import { useBench, useIsBusy } from '../state/bench';
import { useLatestAnswer, useLatestRun } from '../state/useRemote';
import { showRun, useForm } from '../state/workspace';
import { Button } from './Button';
import { Warnings } from './layout';
import { MetricTiles, ReportButtons, SourceBadge, StatusBadge } from './RunParts';

export interface Shown {
  figures: Figure[];
  /** Absent while the procedure runs. */
  stored?: StoredRun;
}

/** The figures of a procedure as they grow, and then its run. Undefined before the first. */
export function useShown(procedure: string): Shown | undefined {
  const revision = useBench(({ activity }) =>
    activity?.procedure === procedure ? activity.revision : undefined,
  );
  const { value: live = [] } = useLatestAnswer(revision, () => engine.runningFigures());
  const stored = useLatestRun(procedure);
  const hasRun = useBench(({ latestRuns }) => procedure in latestRuns);
  if (revision === undefined && stored) return { figures: stored.figures, stored };
  // Until a finished run has been loaded, its last live figures stay.
  return revision !== undefined || hasRun ? { figures: revision === 0 ? [] : live } : undefined;
}

interface ProcedurePaneProps extends Shown {
  /** Which metrics get a tile; by default all. */
  metrics?: string[];
  /** The first figure takes the whole width. */
  hasLead?: boolean;
  tools?: ReactNode;
}

export function ProcedurePane({
  figures,
  stored,
  metrics,
  hasLead,
  tools,
}: ProcedurePaneProps): ReactElement {
  const isVirtual = useBench(({ connection }) => connection?.board.virtual ?? false);
  const run = stored?.run;
  return (
    <>
      <header className="row wrapping">
        {run && <StatusBadge status={run.outcome} />}
        {run && <SourceBadge source={run.source} />}
        {tools}
        <div className="spacer" />
        {run && <Button onClick={() => showRun(run.id)}>Show the run</Button>}
        {run && <ReportButtons id={run.id} />}
      </header>
      <Warnings messages={run ? problemsOf(run) : []} />
      {run && <MetricTiles run={run} names={metrics} />}
      <FigureGrid
        figures={figures}
        simulated={run ? run.source === 'simulated' : isVirtual}
        hasLead={hasLead}
      />
    </>
  );
}

/** The bars, tabs and tiles around a lead figure. */
const AROUND_LEAD_PX = 330;

function onResize(listener: () => void): () => void {
  addEventListener('resize', listener);
  return () => removeEventListener('resize', listener);
}

export function FigureGrid({
  figures,
  simulated,
  hasLead,
}: {
  figures: Figure[];
  simulated: boolean;
  hasLead?: boolean;
}): ReactElement {
  // Plots grow with a tall window, and scroll in a short one.
  const windowPx = useSyncExternalStore(onResize, () => Math.max(800, innerHeight));
  return (
    <div className="figure-grid">
      {figures.map((figure, index) => {
        const isLead = hasLead && index === 0;
        return (
          <div
            key={figure.title}
            className={
              isLead || figure.kind === 'table' || figure.kind === 'heatMap' ? 'wide' : undefined
            }
          >
            <FigureView
              figure={figure}
              simulated={simulated}
              height={isLead ? windowPx - AROUND_LEAD_PX : Math.round(0.4 * windowPx)}
            />
          </div>
        );
      })}
    </div>
  );
}

interface RunButtonProps {
  procedure: string;
  icon: LucideIcon;
  disabled?: boolean;
  /** Over what the form holds. */
  parameters?: Record<string, string>;
  onDone?: (stored: StoredRun) => void;
  children: ReactNode;
}

export function RunButton({
  procedure,
  icon,
  disabled,
  parameters,
  onDone,
  children,
}: RunButtonProps): ReactElement {
  const form = useForm(procedure);
  const isBusy = useIsBusy();
  async function start(): Promise<void> {
    const stored = await runProcedure(procedure, { ...form, ...parameters });
    if (stored) onDone?.(stored);
  }
  return (
    <Button tone="primary" icon={icon} disabled={isBusy || disabled} onClick={start}>
      {children}
    </Button>
  );
}
