import { RadioTower, Zap, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields, ParameterPairs } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { Segmented } from '../../controls/Segmented';
import { VirtualButton } from '../../controls/VirtualButton';
import { useBench } from '../../state/bench';
import { fillForm, useForm } from '../../state/workspace';
import { BudgetBench } from './BudgetBench';

/** Holds which measurement is shown. */
const CHOICE_FORM = 'power';

interface Measurement {
  procedure: string;
  icon: LucideIcon;
  action: string;
  text: string;
  /** What only a bench uses, and what only a file does. */
  onBench: string[];
  onFile?: string[];
  always?: string[];
  hasLead?: boolean;
  /** By default every metric. */
  tiles?: string[];
}

const MEASUREMENTS: Record<string, Measurement> = {
  Modes: {
    procedure: 'power.modes',
    icon: Zap,
    action: 'Measure the current',
    text: 'A source meter feeds the core while its channels go from raw to compressed, with the radio off and on.',
    onBench: ['voltage', 'limit', 'settle'],
    hasLead: true,
  },
  LDO: {
    procedure: 'power.regulator',
    icon: Zap,
    action: 'Measure the regulation',
    text: "A supply sweeps the regulator's input, and a source meter its load.",
    onBench: ['from', 'to', 'load', 'limit', 'wires', 'settle'],
  },
  Link: {
    procedure: 'power.link',
    icon: Zap,
    action: 'Measure the efficiency',
    text: 'A source meter loads the rectifier, and an oscilloscope reads the power into the coil and into the rectifier.',
    always: ['power'],
    onBench: ['drive', 'limit', 'load', 'frequency', 'coilShunt', 'rectifierShunt', 'settle'],
    hasLead: true,
  },
};

const PULSE: Measurement = {
  procedure: 'radio.pulse',
  icon: RadioTower,
  action: 'Measure the pulse',
  text: "An oscilloscope's capture gives the pulse's width, energy and spectrum. It is a pre-check, not a compliance test.",
  always: ['mask', 'rate', 'carrier', 'gain', 'ones'],
  onBench: ['trigger'],
  onFile: ['sampleRate', 'channel'],
  tiles: ['pulseWidthS', 'carrierHz', 'bandwidthHz', 'outputPerBitJ', 'maskMarginDb'],
};

const CHOICES = [...Object.keys(MEASUREMENTS), 'Budget'].map((name) => [name, name] as const);

export function PowerTab(): ReactElement {
  const { shown = 'Modes' } = useForm(CHOICE_FORM);
  const chooser = (
    <Segmented
      label="Measurement"
      value={shown}
      options={CHOICES}
      onChange={(name) => fillForm(CHOICE_FORM, { shown: name })}
    />
  );
  if (shown === 'Budget') return <BudgetBench>{chooser}</BudgetBench>;
  return (
    <MeasurementBench key={shown} {...MEASUREMENTS[shown]}>
      {chooser}
    </MeasurementBench>
  );
}

export function RadioTab(): ReactElement {
  return <MeasurementBench {...PULSE} />;
}

function MeasurementBench(props: Measurement & { children?: ReactNode }): ReactElement {
  const { procedure, icon, action, text, onBench, onFile = [], always = [], hasLead } = props;
  const shown = useShown(procedure);
  const hasBoard = useBench(({ connection }) => connection?.neural !== undefined);
  const hasFile = Boolean(useForm(procedure).file?.trim());
  const [used, hidden] = hasFile ? [onFile, onBench] : [onBench, onFile];
  const side = (
    <Group title="Measurement">
      {props.children}
      <ParameterFields
        procedure={procedure}
        names={['file']}
        placeholders={{ file: 'none: use the bench' }}
      />
      <ParameterPairs procedure={procedure} names={[...always, ...used]} />
      <RunButton
        procedure={procedure}
        icon={icon}
        disabled={!hasBoard && !hasFile}
        parameters={Object.fromEntries(hidden.map((name) => [name, '']))}
      >
        {hasFile ? 'Analyse the file' : action}
      </RunButton>
      {!hasBoard && !hasFile && <VirtualButton chip="cht16" />}
    </Group>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} hasLead={hasLead} metrics={props.tiles} />
      ) : (
        <Empty icon={icon} title={action} text={text} />
      )}
    </Workbench>
  );
}
