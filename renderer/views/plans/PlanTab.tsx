import './plans.css';
import { ListChecks, Play, RefreshCw, StepForward } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { OpenedPlan, PlanDetails } from '@shared/contract/campaign';
import { Button } from '../../controls/Button';
import { Empty, Group, Labelled, Warnings, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { FigureGrid, RunButton, useShown, type Shown } from '../../controls/ProcedurePane';
import { ReportButtons, SourceBadge } from '../../controls/RunParts';
import { SeedField, VirtualButton } from '../../controls/VirtualButton';
import { engine } from '../../host/host';
import { useBench } from '../../state/bench';
import { attempt } from '../../state/notices';
import { useRemote } from '../../state/useRemote';
import { fillForm, showRun, useForm } from '../../state/workspace';
import { PlanSteps } from './PlanSteps';

const PLAN = 'plan';

async function openExample(chip: string): Promise<void> {
  fillForm(PLAN, { plan: await engine.examplePlan(chip) });
}

export function PlanTab(): ReactElement {
  const { plan: path } = useForm(PLAN);
  const connection = useBench((bench) => bench.connection);
  const latestId = useBench(({ latestRuns }) => latestRuns[PLAN]);
  const isRunning = useBench(({ activity }) => activity?.procedure === PLAN);
  const [reloads, setReloads] = useState(0);
  const { value: plan, error } = useRemote(
    path || undefined,
    () => engine.openPlan(path),
    `${reloads} ${latestId} ${connection?.id}`,
  );
  const { value: chips = [] } = useRemote('chips', () => engine.listChips());
  const latest = useShown(PLAN);
  const shown = isRunning || latest?.stored?.run.parameters.plan === path ? latest : undefined;
  const isOtherChip = chips.some(
    ({ name }) => name === plan?.chip && name !== connection?.board.chip,
  );
  const isReady = connection && plan && !isOtherChip;

  const side = (
    <>
      <Group title="Plan">
        <ParameterFields
          procedure={PLAN}
          names={['plan']}
          placeholders={{ plan: 'or drop one here' }}
        />
        <Labelled label="Or a copy of an example">
          <select value="" onChange={({ target }) => void attempt(() => openExample(target.value))}>
            <option value="">choose a chip…</option>
            {chips.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </Labelled>
        {plan?.description && <p className="hint">{plan.description}</p>}
        <Button icon={RefreshCw} disabled={!path} onClick={() => setReloads(reloads + 1)}>
          Read and check it again
        </Button>
        <RunButton procedure={PLAN} icon={Play} disabled={!isReady}>
          Run the plan
        </RunButton>
        {plan?.unfinishedRun && (
          <RunButton
            procedure={PLAN}
            icon={StepForward}
            disabled={!isReady}
            parameters={{ resume: plan.unfinishedRun }}
          >
            Resume the unfinished run
          </RunButton>
        )}
      </Group>
      {plan?.chip && (!connection || isOtherChip || connection.seed !== undefined) && (
        <Group title="Virtual die">
          <SeedField />
          <VirtualButton chip={plan.chip} isRestart={Boolean(isReady)} />
        </Group>
      )}
    </>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <Progress
          shown={shown}
          title={plan?.title ?? 'Plan'}
          isVirtual={connection?.board.virtual ?? false}
        />
      ) : plan ? (
        <Preview plan={plan} />
      ) : (
        <Empty
          icon={ListChecks}
          title={error ? 'That plan cannot run' : 'Sign off a die with a plan'}
          text={
            error ??
            'A plan is a YAML file of steps with limits, and a clean-up. Choose yours on the right, or start from an example.'
          }
        >
          {!error && (
            <Button
              tone="primary"
              onClick={() =>
                attempt(() =>
                  openExample(
                    chips.find(({ name }) => name === connection?.board.chip)?.name ?? 'mpf-pll',
                  ),
                )
              }
            >
              Open an example
            </Button>
          )}
        </Empty>
      )}
      {shown && <Warnings messages={[error]} />}
    </Workbench>
  );
}

function Preview({ plan: { title, steps } }: { plan: OpenedPlan }): ReactElement {
  return (
    <PlanSteps
      title={`${title}: checked, and ready to run`}
      steps={steps.map((step) => ({
        title: step.isCleanup ? `Clean-up: ${step.title}` : step.title,
        status: 'waiting',
        text: step.limits.join('; '),
      }))}
    />
  );
}

function Progress({
  shown: { figures, stored },
  title,
  isVirtual,
}: {
  shown: Shown;
  title: string;
  isVirtual: boolean;
}): ReactElement {
  const [table, ...others] = figures;
  const { run } = stored ?? {};
  const { steps, verdict = run?.outcome } = (run?.details ?? {}) as Partial<PlanDetails>;
  const rows = figures.length > 0 && table.kind === 'table' ? table.rows : [];
  return (
    <>
      {run && (
        <header className="row wrapping">
          <span className={`badge ${verdict}`} data-testid="verdict">
            {verdict}
          </span>
          <SourceBadge source={run.source} />
          <div className="spacer" />
          <Button onClick={() => showRun(run.id)}>Show the run</Button>
          <ReportButtons id={run.id} />
        </header>
      )}
      <Warnings messages={[run?.error?.message]} />
      <PlanSteps
        title={title}
        steps={rows.map(([name, status, text], at) => ({
          title: `${name}`,
          status: `${status}`,
          text: `${text}`,
          runId: steps?.[at].runId,
        }))}
      />
      <Warnings messages={run?.warnings ?? []} />
      <FigureGrid
        figures={others.filter(({ kind }) => kind !== 'table')}
        simulated={run ? run.source === 'simulated' : isVirtual}
      />
    </>
  );
}
