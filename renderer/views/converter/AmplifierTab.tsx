import { ChartSpline, FileChartLine } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty, Group, Labelled, Workbench } from '../../controls/layout';
import { ParameterFields, ParameterPairs } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { Segmented } from '../../controls/Segmented';
import { VirtualButton } from '../../controls/VirtualButton';
import { useBench } from '../../state/bench';
import { fillForm, useForm } from '../../state/workspace';

export const AMPLIFIER_FORM = 'amplifier';

const MEASUREMENTS = {
  response: {
    title: 'Frequency response',
    text: "A swept sine gives each channel's gain and corners, and their spread.",
    onBoard: ['chipChannels', 'level', 'from', 'to', 'perDecade'],
    onFile: ['gainUnit'],
  },
  noise: {
    title: 'Noise, NEF and PEF',
    text: "With the inputs shorted, it gives the input-referred density and its totals by band, less the ADC's share.",
    onBoard: ['chipChannels', 'seconds', 'from', 'split', 'to', 'current'],
    onFile: ['channels', 'gain', 'from', 'split', 'to', 'current', 'bandwidth', 'supply'],
  },
  rejection: {
    title: 'CMRR and PSRR',
    text: 'The generator goes across the inputs, then onto both, then onto the supply.',
    onBoard: ['chipChannels', 'at', 'from', 'to', 'commonLevel', 'ripple'],
    onFile: ['at', 'gainUnit'],
  },
  crosstalk: {
    title: 'Crosstalk',
    text: 'Each channel is driven in turn, while the others are shorted.',
    onBoard: ['chipChannels', 'frequency', 'level'],
    onFile: ['channels'],
  },
};

export function AmplifierTab(): ReactElement {
  const { measurement = 'response', source = 'board' } = useForm(AMPLIFIER_FORM);
  const { title, text, onBoard, onFile } = MEASUREMENTS[measurement as keyof typeof MEASUREMENTS];
  const procedure = `amplifier.${measurement}`;
  const shown = useShown(procedure);
  const { file } = useForm(procedure);
  const hasBoard = useBench(({ connection }) => connection?.neural?.scheme === 'cht');
  const isFile = source === 'file';
  const side = (
    <Group title="Amplifier">
      <Labelled label="Measurement">
        <select
          value={measurement}
          onChange={({ target }) => fillForm(AMPLIFIER_FORM, { measurement: target.value })}
        >
          {Object.entries(MEASUREMENTS).map(([name, each]) => (
            <option key={name} value={name}>
              {each.title}
            </option>
          ))}
        </select>
      </Labelled>
      <Segmented
        label="Source"
        value={source}
        options={[
          ['board', 'Board'],
          ['file', 'File'],
        ]}
        onChange={(chosen) => fillForm(AMPLIFIER_FORM, { source: chosen })}
      />
      {isFile && (
        <ParameterFields
          procedure={procedure}
          names={['file']}
          placeholders={{ file: 'or drop one here' }}
        />
      )}
      <ParameterPairs
        procedure={procedure}
        names={isFile ? onFile : onBoard}
        placeholders={{
          chipChannels: 'all',
          channels: 'all',
          level: '60 % of range',
          ...(!isFile && { current: 'as biased' }),
        }}
      />
      {isFile || hasBoard ? (
        <RunButton
          procedure={procedure}
          icon={isFile ? FileChartLine : ChartSpline}
          disabled={isFile && !file}
          parameters={isFile ? {} : { file: '' }}
        >
          {isFile ? 'Analyse' : 'Measure'}
        </RunButton>
      ) : (
        <VirtualButton chip="cht16" />
      )}
    </Group>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} hasLead={measurement !== 'rejection'} />
      ) : (
        <Empty icon={ChartSpline} title={title} text={text} />
      )}
    </Workbench>
  );
}
