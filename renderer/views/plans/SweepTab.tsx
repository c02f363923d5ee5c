import { Check, Grid3x3 } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SweepDetails } from '@shared/contract/campaign';
import { isSetting } from '@shared/registers/map';
import { describeRange } from '@shared/registers/values';
import { Button } from '../../controls/Button';
import { Empty, Group, Labelled, Workbench } from '../../controls/layout';
import { ParameterFields, ParameterPairs } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { engine } from '../../host/host';
import { writeFields } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import { notify } from '../../state/notices';
import { useRemote } from '../../state/useRemote';
import { fillForm, useForm } from '../../state/workspace';
import { NoBoard } from '../NoBoard';
import { MetricField } from './MetricField';

const SWEEP = 'sweep';
/** Kept apart from the procedure's form, which takes the axes as one list. */
const AXES_FORM = 'sweep axes';
const MOST_SUGGESTED = 2000;
const INSTRUMENT_SETTINGS = [
  'supply.voltage',
  'sourceMeter.voltage',
  'functionGenerator.frequency',
  'functionGenerator.level',
  'rfGenerator.frequency',
  'rfGenerator.power',
];

export function SweepTab(): ReactElement {
  const connectionId = useBench(({ connection }) => connection?.id);
  const usual = useBench(({ connection }) =>
    connection?.receiver
      ? 'serdes.bathtub'
      : connection?.pll
        ? 'pll.transfer'
        : connection?.neural?.scheme === 'cht'
          ? 'adc.spectrum'
          : 'reg.sample',
  );
  const { value: map } = useRemote(connectionId, () => engine.registerMap());
  const { value: procedures = [] } = useRemote('procedures', () => engine.listProcedures());
  const typed = useForm(AXES_FORM);
  const measure = typed.measure || usual;
  const options = useForm(measure);
  const shown = useShown(SWEEP);
  const isBusy = useIsBusy();
  if (connectionId === undefined) return <NoBoard />;

  const fields = map?.fields.filter(isSetting) ?? [];
  const measured = procedures.find(({ name }) => name === measure);
  const parameters = measured?.parameters.filter(({ kind }) => kind !== 'outputFile') ?? [];
  const axes = ['x', 'y'].flatMap((axis) =>
    typed[axis] ? `${typed[axis]}=${typed[`${axis}Range`] || 'all'}` : [],
  );
  const given = parameters.flatMap(({ name }) =>
    (options[name] ?? '')
      .split('\n')
      .filter(Boolean)
      .map((value) => `${name}=${value}`),
  );
  const best = (shown?.stored?.run.details as Partial<SweepDetails> | undefined)?.best;
  const input = (
    name: string,
    label: string,
    placeholder: string,
    list?: string,
    hint?: string,
  ): ReactElement => (
    <Labelled label={label} hint={hint}>
      <input
        list={list}
        placeholder={placeholder}
        value={typed[name] ?? ''}
        onChange={({ target }) => fillForm(AXES_FORM, { [name]: target.value })}
      />
    </Labelled>
  );
  const rangeHint = (axis: string): string => {
    const field = fields.find(({ name }) => name === typed[axis]);
    return `${field ? `It takes ${describeRange(field)}. ` : ''}Write 0..15, 1V..2V:0.1V, 10..1k:20log, or a list.`;
  };
  async function apply(): Promise<void> {
    if (await writeFields(best!.fields)) notify('success', 'Wrote the best point.');
  }

  const side = (
    <>
      <Group title="Sweep">
        <datalist id="swept">
          {[
            ...fields.slice(0, MOST_SUGGESTED).map(({ name }) => name),
            ...parameters.map(({ name }) => `option.${name}`),
            ...INSTRUMENT_SETTINGS,
          ].map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
        <div className="pairs">
          {input('x', 'Across', 'a field', 'swept')}
          {input('xRange', 'Its range', 'all, or 0..7', undefined, rangeHint('x'))}
          {input('y', 'Up, for a shmoo', 'optional', 'swept')}
          {input('yRange', 'That range', 'all, or 0..7', undefined, rangeHint('y'))}
        </div>
        <Labelled label="Measure">
          <select
            value={measure}
            onChange={({ target }) => fillForm(AXES_FORM, { measure: target.value })}
          >
            {procedures
              .filter(({ name }) => name.includes('.'))
              .map(({ name, title }) => (
                <option key={name} value={name}>{`${name.split('.')[0]}: ${title}`}</option>
              ))}
          </select>
        </Labelled>
        <div className="pairs">
          <MetricField units={measured?.metrics ?? {}} />
          <ParameterFields
            procedure={SWEEP}
            names={['goal', 'limit', 'settle']}
            placeholders={{ limit: 'such as >= 0.2' }}
          />
        </div>
        <RunButton
          procedure={SWEEP}
          icon={Grid3x3}
          disabled={axes.length === 0}
          parameters={{
            measure,
            axes: [...axes, ...(typed.fixed ?? '').split(/\s*;\s*/)].join('\n'),
            with: given.join('\n'),
          }}
        >
          Start the sweep
        </RunButton>
        <Button
          icon={Check}
          disabled={isBusy || Object.keys(best?.fields ?? {}).length === 0}
          onClick={apply}
        >
          Apply the best point
        </Button>
      </Group>
      <Group title="At every point">
        {input(
          'fixed',
          'Hold',
          'name=value; name=value',
          undefined,
          "Fields, or an instrument's other settings, such as supply.limit=5mA.",
        )}
        <ParameterPairs procedure={measure} names={parameters.map(({ name }) => name)} />
      </Group>
    </>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} hasLead />
      ) : (
        <Empty
          icon={Grid3x3}
          title="Sweep a field against any metric"
          text="One field or setting gives a curve, and two a shmoo plot. The registers go back afterwards, and one click applies the best point."
        />
      )}
    </Workbench>
  );
}
