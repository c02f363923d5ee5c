import { Timer } from 'lucide-react';
import type { ReactElement } from 'react';
import { AnalysisTab } from '../../controls/AnalysisTab';
import { ChoiceField } from '../../controls/ChoiceField';
import { Group } from '../../controls/layout';
import { ParameterFields, ParameterPairs } from '../../controls/ParameterFields';

const PROCEDURE = 'pll.stability';
const KINDS = [
  ['auto', 'Auto'],
  ['time-error', 'Errors'],
  ['edges', 'Edges'],
  ['periods', 'Periods'],
] as const;

export function StabilityTab(): ReactElement {
  const settings = (
    <>
      <Group title="Readings">
        <ChoiceField procedure={PROCEDURE} name="data" label="The times are" options={KINDS} />
        <ParameterPairs
          procedure={PROCEDURE}
          names={['column', 'interval', 'carrier']}
          placeholders={{ column: 'by its heading' }}
          otherwise="from the file"
        />
      </Group>
      <Group title="Jitter band">
        <ParameterPairs
          procedure={PROCEDURE}
          names={['from', 'to']}
          placeholders={{ from: 'the lowest', to: 'half the rate' }}
        />
      </Group>
    </>
  );
  return (
    <AnalysisTab
      procedure={PROCEDURE}
      icon={Timer}
      action="Analyse the record"
      text="Choose a counter's time-interval readings, the times of a clock's edges or a TimeLab file, for its jitter, phase noise and Allan deviation."
      settings={settings}
    >
      <ParameterFields procedure={PROCEDURE} names={['file']} />
    </AnalysisTab>
  );
}
