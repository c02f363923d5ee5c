import { FileText, Lock, RotateCcw, WandSparkles } from 'lucide-react';
import { useDeferredValue, useMemo, type ReactElement } from 'react';
import type { StoredRun } from '@shared/contract/run';
import { designOf } from '@shared/pll/design';
import { DETECTOR_COUNTS, type Loop } from '@shared/pll/loop';
import { PllRegisters } from '@shared/pll/registers';
import { resetValues, type FieldValues, type RegisterMap } from '@shared/registers/map';
import { describeCode } from '@shared/registers/values';
import { Button } from '../../controls/Button';
import { Group, Warnings, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { FigureGrid, RunButton } from '../../controls/ProcedurePane';
import { MetricTiles } from '../../controls/RunParts';
import { Segmented } from '../../controls/Segmented';
import { Slider } from '../../controls/Slider';
import { engine } from '../../host/host';
import { runProcedure, writeFields } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import { notify } from '../../state/notices';
import { useRemote } from '../../state/useRemote';
import { showRun, useForm, useWorkspace } from '../../state/workspace';

const SLIDERS = {
  pumpCurrent: 'Current',
  bias: 'Bias',
  resistance: 'R₁',
  capacitance: 'C₁',
} as const;
const COUNTS = DETECTOR_COUNTS.map((count) => [count, `M = ${count}`] as const);

function setDraft(loopDraft: FieldValues | undefined): void {
  useWorkspace.setState({ loopDraft });
}

export function DesignTab(): ReactElement {
  const id = useBench(({ connection }) => (connection?.pll ? connection.id : undefined));
  const { value: map, error } = useRemote(id ?? 'built in', () =>
    engine.registerMap(id ? undefined : 'mpf-pll'),
  );
  return map ? <Designer map={map} /> : <Warnings messages={[error]} />;
}

/** The sliders hold a draft over the board's settings, or over the reset values with no board. */
function Designer({ map }: { map: RegisterMap }): ReactElement {
  const registers = useMemo(() => new PllRegisters(map), [map]);
  const onBoard = useBench(({ connection }) => (connection?.pll ? connection.values : undefined));
  const draft = useWorkspace(({ loopDraft }) => loopDraft);
  const base = onBoard ?? resetValues(map);
  const values = Object.fromEntries(
    registers.loopFields.map((name) => [name, draft?.[name] ?? base[name]]),
  );
  const isEdited = registers.loopFields.some((name) => values[name] !== base[name]);
  const loop = registers.loopOf(values);
  // The slider moves at once, and the plots follow when there is time.
  const shownLoop = useDeferredValue(JSON.stringify(loop));
  const design = useMemo(() => {
    const parsed = JSON.parse(shownLoop) as Loop;
    return parsed.detectors.length > 0 ? designOf(parsed) : undefined;
  }, [shownLoop]);
  const isBusy = useIsBusy();

  async function program(): Promise<void> {
    if (!(await writeFields(values))) return;
    setDraft(undefined);
    reportLock(await runProcedure('pll.lock', {}));
  }

  async function store(): Promise<void> {
    const { detectors, currentA: current, resistanceOhm: resistance, c1F: c1 } = loop;
    const stored = await runProcedure('pll.design', {
      detectors: detectors.length,
      current,
      resistance,
      c1,
    });
    if (stored) showRun(stored.run.id);
  }

  const side = (
    <>
      <Group
        title={
          onBoard
            ? isEdited
              ? 'Settings, not yet programmed'
              : 'Settings on the board'
            : 'Settings'
        }
      >
        <Segmented
          label="Detectors"
          value={loop.detectors.length}
          options={COUNTS}
          onChange={(count) => setDraft({ ...values, ...registers.detectorValues(count) })}
        />
        {(Object.keys(SLIDERS) as (keyof typeof SLIDERS)[]).map((role) => {
          const field = registers.findField(role);
          return (
            field && (
              <Slider
                key={role}
                label={SLIDERS[role]}
                value={values[field.name]}
                lowest={field.minimum}
                highest={field.maximum}
                text={describeCode(field, values[field.name])}
                onChange={(code) => setDraft({ ...values, [field.name]: code })}
              />
            )
          );
        })}
        <Button tone="primary" icon={Lock} disabled={!onBoard || isBusy} onClick={program}>
          Program and lock
        </Button>
        <div className="row tight">
          <Button icon={RotateCcw} disabled={!isEdited} onClick={() => setDraft(undefined)}>
            Revert
          </Button>
          <Button icon={FileText} disabled={isBusy} onClick={store}>
            Store as a run
          </Button>
        </div>
      </Group>
      <GoalGroup isConnected={onBoard !== undefined} />
    </>
  );
  return (
    <Workbench side={side}>
      <Warnings messages={design?.warnings ?? ['No detector is on; choose how many.']} />
      {design && <MetricTiles run={design} />}
      {design && <FigureGrid figures={design.figures} simulated />}
    </Workbench>
  );
}

function reportLock(stored: StoredRun | undefined): void {
  if (stored?.run.outcome === 'done') notify('success', 'Programmed, and the lock is confirmed.');
}

function GoalGroup({ isConnected }: { isConnected: boolean }): ReactElement {
  const form = useForm('pll.propose');
  const isBusy = useIsBusy();
  // The proposal is for the bias at reset, which comes with its values.
  const showProposal = ({ run }: StoredRun): void =>
    setDraft(run.details.values as FieldValues | undefined);
  async function tune(): Promise<void> {
    const stored = await runProcedure('pll.tune', form);
    if (stored?.run.outcome === 'done') setDraft(undefined);
    reportLock(stored);
  }
  return (
    <Group title="Goal">
      <ParameterFields
        procedure="pll.propose"
        names={['bandwidth', 'peaking', 'detectors']}
        placeholders={{ bandwidth: 'such as 500M', detectors: 'the most that will do' }}
      />
      <RunButton procedure="pll.propose" icon={WandSparkles} onDone={showProposal}>
        Propose
      </RunButton>
      <Button icon={Lock} disabled={!isConnected || isBusy} onClick={tune}>
        Propose and program
      </Button>
    </Group>
  );
}
