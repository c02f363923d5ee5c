import { FileText, RotateCcw } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactElement } from 'react';
import {
  BUDGET_CONSTANTS,
  CONSTANT_NAMES,
  DEFAULT_BUDGET,
  parseConstant,
  type Budget,
  type ConstantGroup,
  type ConstantName,
} from '@shared/neural/budget/constants';
import { basisOf, budgetFindings } from '@shared/neural/budget/findings';
import { formatQuantity } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Group, Labelled, Warnings, Workbench } from '../../controls/layout';
import { FigureGrid, RunButton } from '../../controls/ProcedurePane';
import { MetricTiles } from '../../controls/RunParts';
import { Segmented } from '../../controls/Segmented';
import { messageOf } from '../../state/notices';
import { fillForm, showRun, useForm, useWorkspace, type FormValues } from '../../state/workspace';

const PROCEDURE = 'neural.budget';
const MODELS = [
  ['array', 'Architectures'],
  ['spikes', 'Spike DSP'],
] as const;
const GROUPS: Record<ConstantGroup, string> = {
  array: 'Array',
  power: 'Power',
  area: 'Area',
  spikes: 'Spike DSP',
};
const TILES = {
  array: ['conventionalPowerW', 'dcsPowerW', 'mcsPowerW', 'mcsAreaMm2'],
  spikes: ['spikeRegisters', 'spikeCompressorPowerW', 'spikePowerW'],
};

interface Reading {
  budget: Budget;
  problems: Partial<Record<ConstantName, string>>;
}

/** An empty field holds its default, as it does in a run. */
function readForm(form: FormValues): Reading {
  const reading: Reading = { budget: { ...DEFAULT_BUDGET }, problems: {} };
  for (const name of CONSTANT_NAMES.filter((constant) => form[constant])) {
    try {
      reading.budget[name] = parseConstant(name, form[name]);
    } catch (error) {
      reading.problems[name] = messageOf(error);
    }
  }
  return reading;
}

function reset(): void {
  useWorkspace.setState(({ forms }) => ({ forms: { ...forms, [PROCEDURE]: {} } }));
}

export function BudgetTab(): ReactElement {
  const form = useForm(PROCEDURE);
  const [model, setModel] = useState<keyof typeof TILES>('array');
  const reading = useMemo(() => readForm(form), [form]);
  const problems = Object.values(reading.problems);
  // While a field is half typed, the plots stay as they were.
  const [valid, setValid] = useState(reading.budget);
  if (problems.length === 0 && valid !== reading.budget) setValid(reading.budget);
  const shown = useDeferredValue(valid);
  const findings = useMemo(() => budgetFindings(shown), [shown]);
  const isArray = model === 'array';
  const groups: ConstantGroup[] = isArray ? ['array', 'power', 'area'] : ['array', 'spikes'];

  // Of the array, the spike DSP heeds only the channels.
  const namesIn = (group: ConstantGroup): ConstantName[] =>
    !isArray && group === 'array'
      ? ['channels']
      : CONSTANT_NAMES.filter((name) => BUDGET_CONSTANTS[name].group === group);

  const side = (
    <>
      <Group title="Model">
        <Segmented label="Model" value={model} options={MODELS} onChange={setModel} />
        <div className="row tight">
          <Button icon={RotateCcw} disabled={Object.keys(form).length === 0} onClick={reset}>
            Defaults
          </Button>
          <RunButton
            procedure={PROCEDURE}
            icon={FileText}
            disabled={problems.length > 0}
            onDone={({ run }) => showRun(run.id)}
          >
            Store as a run
          </RunButton>
        </div>
      </Group>
      {groups.map((group) => (
        <Group key={group} title={GROUPS[group]}>
          <div className="pairs">
            {namesIn(group).map((name) => (
              <ConstantField key={name} name={name} typed={form[name]} reading={reading} />
            ))}
          </div>
        </Group>
      ))}
    </>
  );
  return (
    <Workbench side={side}>
      <Warnings messages={problems.length > 0 || !isArray ? problems : findings.warnings} />
      <MetricTiles run={findings} names={TILES[model]} />
      <FigureGrid figures={isArray ? findings.arrayFigures : findings.spikeFigures} simulated />
    </Workbench>
  );
}

interface ConstantFieldProps {
  name: ConstantName;
  typed: string | undefined;
  reading: Reading;
}

function ConstantField({ name, typed, reading }: ConstantFieldProps): ReactElement {
  const { label, value, unit, source } = BUDGET_CONSTANTS[name];
  const basis = basisOf(name, reading.budget);
  const usual = formatQuantity(value, unit);
  return (
    <Labelled label={basis === 'stated' ? label : `${label} (${basis})`} hint={source}>
      <input
        aria-label={label}
        aria-invalid={name in reading.problems}
        value={typed ?? usual}
        placeholder={usual}
        onChange={({ target }) => fillForm(PROCEDURE, { [name]: target.value })}
      />
    </Labelled>
  );
}
