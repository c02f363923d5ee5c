import {
  AudioLines,
  ChartLine,
  ChartNoAxesColumn,
  FileChartLine,
  type LucideIcon,
} from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { VirtualButton } from '../../controls/VirtualButton';
import { useBench } from '../../state/bench';
import { useForm } from '../../state/workspace';
import { blank, BOARD_FIELDS, FILE_FIELDS, FORMAT_FIELDS, type AdcTab } from './adcForms';

const SPECTRUM_TILES = ['sndrDb', 'snrDb', 'sfdrDb', 'thdDb', 'enob'];
const LINEARITY_TILES = [
  'maxDnlLsb',
  'dnlUncertaintyLsb',
  'maxInlLsb',
  'inlUncertaintyLsb',
  'missingCodes',
];

export function SpectrumTab(): ReactElement {
  const shown = useShown('adc.spectrum');
  const hasScale = typeof shown?.stored?.run.metrics.enobFullScale?.value === 'number';
  const side = (
    <Sources
      tab="spectrum"
      icon={AudioLines}
      action="Measure the spectrum"
      placeholders={{ level: '-1 dBFS', frequency: 'rate / 20' }}
    >
      <ParameterFields
        procedure="adc.spectrum"
        names={['samples', 'window', 'harmonics', 'sideBins']}
        placeholders={{ samples: 'all, or 16384', sideBins: "the window's" }}
      />
    </Sources>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane
          {...shown}
          metrics={hasScale ? [...SPECTRUM_TILES, 'enobFullScale'] : SPECTRUM_TILES}
          hasLead
        />
      ) : (
        <Empty
          icon={AudioLines}
          title="ADC spectrum"
          text="Drive the ADC with a sine, or choose or drop a file of its codes, for SNDR, SFDR, THD and ENOB."
        />
      )}
    </Workbench>
  );
}

export function LinearityTab(): ReactElement {
  const shown = useShown('adc.linearity');
  const side = (
    <Sources
      tab="linearity"
      icon={ChartNoAxesColumn}
      action="Measure the linearity"
      placeholders={{ level: '0.5 dBFS', samples: '256 a code' }}
    >
      <ParameterFields
        procedure="adc.linearity"
        names={['stimulus', 'codes']}
        placeholders={{ codes: 'all seen' }}
      />
    </Sources>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} metrics={LINEARITY_TILES} />
      ) : (
        <Empty
          icon={ChartNoAxesColumn}
          title="ADC linearity"
          text="Drive the ADC just beyond its range with a sine or a ramp, or choose or drop a file of its codes, for DNL, INL and missing codes."
        />
      )}
    </Workbench>
  );
}

export function SweepTab(): ReactElement {
  const shown = useShown('adc.sweep');
  const isLevel = useForm('adc.sweep').over !== 'frequency';
  const [held, swept] = isLevel ? ['frequency', 'level'] : ['level', 'frequency'];
  const ends = isLevel
    ? { from: '-45 dBFS', to: '-1 dBFS' }
    : { from: 'rate × 0.005', to: 'rate × 0.48' };
  const side = (
    <>
      <BoardGroup>
        <ParameterFields
          procedure="adc.sweep"
          names={['over', 'from', 'to', 'points', 'channel', 'input', held]}
          placeholders={{ ...ends, channel: '0', level: '-1 dBFS', frequency: 'rate / 20' }}
        />
        <RunButton procedure="adc.sweep" icon={ChartLine} parameters={blank([swept])}>
          Run the sweep
        </RunButton>
      </BoardGroup>
      <Group title="Analysis">
        <ParameterFields
          procedure="adc.sweep"
          names={['samples', 'window', 'harmonics', 'sideBins']}
        />
      </Group>
    </>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} hasLead />
      ) : (
        <Empty
          icon={ChartLine}
          title="ADC sweep"
          text="Step the generator's level for the peak SNDR and the dynamic range, or its frequency for the effective resolution bandwidth."
        />
      )}
    </Workbench>
  );
}

function BoardGroup({ children }: { children: ReactNode }): ReactElement {
  const hasAdc = useBench(({ connection }) => connection?.neural?.scheme === 'cht');
  return <Group title="From the board">{hasAdc ? children : <VirtualButton chip="cht16" />}</Group>;
}

interface SourcesProps {
  tab: AdcTab;
  icon: LucideIcon;
  action: string;
  placeholders: Record<string, string>;
  /** The settings that hold for both sources. */
  children: ReactNode;
}

function Sources({ tab, icon, action, placeholders, children }: SourcesProps): ReactElement {
  const procedure = `adc.${tab}`;
  const hasFile = Boolean(useForm(procedure).file?.trim());
  const fields = (names: string[]): ReactElement => (
    <ParameterFields
      procedure={procedure}
      names={names}
      placeholders={{ ...placeholders, file: '', channel: '0', columns: 'first with data' }}
    />
  );
  return (
    <>
      <BoardGroup>
        {fields(BOARD_FIELDS[tab])}
        <RunButton
          procedure={procedure}
          icon={icon}
          parameters={blank([...FILE_FIELDS[tab], ...FORMAT_FIELDS])}
        >
          {action}
        </RunButton>
      </BoardGroup>
      <Group title="From a file">
        {fields(FILE_FIELDS[tab])}
        <RunButton
          procedure={procedure}
          icon={FileChartLine}
          disabled={!hasFile}
          parameters={blank(BOARD_FIELDS[tab])}
        >
          Analyse the file
        </RunButton>
      </Group>
      <Group title="Analysis">{children}</Group>
      {hasFile && <Group title="File format">{fields(FORMAT_FIELDS)}</Group>}
    </>
  );
}
