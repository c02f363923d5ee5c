import { AudioWaveform } from 'lucide-react';
import type { ReactElement } from 'react';
import { USUAL_LOOP_DIVISOR } from '@shared/serdes/capture/clock';
import { AnalysisTab } from '../../controls/AnalysisTab';
import { ChoiceField } from '../../controls/ChoiceField';
import { Group } from '../../controls/layout';
import { ParameterFields, ParameterPairs } from '../../controls/ParameterFields';
import { useForm } from '../../state/workspace';

const PROCEDURE = 'serdes.waveform';
const CLOCKS = [
  ['pll', 'Tracking PLL'],
  ['constant', 'Constant clock'],
] as const;

export function CaptureTab(): ReactElement {
  const isConstant = useForm(PROCEDURE).clock === 'constant';
  const settings = (
    <>
      <Group title="Clock">
        <ChoiceField procedure={PROCEDURE} name="clock" label="Recovery" options={CLOCKS} />
        <ParameterPairs
          procedure={PROCEDURE}
          names={isConstant ? ['rate', 'ber'] : ['rate', 'bandwidth', 'ber']}
          placeholders={{ rate: 'from the edges', bandwidth: `rate / ${USUAL_LOOP_DIVISOR}` }}
        />
      </Group>
      <Group title="Differential pair">
        <ParameterFields
          procedure={PROCEDURE}
          names={['negativeChannel', 'negativeFile']}
          placeholders={{ negativeChannel: 'none: single-ended', negativeFile: 'the same file' }}
        />
      </Group>
    </>
  );
  return (
    <AnalysisTab
      procedure={PROCEDURE}
      icon={AudioWaveform}
      action="Analyse the capture"
      text="Choose or drop an oscilloscope's capture of serial data, for its eye, bathtub and jitter."
      parameters={isConstant ? { bandwidth: '' } : undefined}
      settings={settings}
    >
      <ParameterFields procedure={PROCEDURE} names={['file']} />
      <ParameterPairs
        procedure={PROCEDURE}
        names={['sampleRate', 'channel']}
        placeholders={{ sampleRate: 'from the file', channel: 'the first' }}
      />
    </AnalysisTab>
  );
}
