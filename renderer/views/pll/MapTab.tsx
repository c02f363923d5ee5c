import { Grid3x3 } from 'lucide-react';
import type { ReactElement } from 'react';
import { DETECTOR_COUNTS } from '@shared/pll/loop';
import { AnalysisTab } from '../../controls/AnalysisTab';
import { ChoiceField } from '../../controls/ChoiceField';
import { Group } from '../../controls/layout';
import { ParameterPairs } from '../../controls/ParameterFields';

const PROCEDURE = 'pll.map';
const COUNTS = [
  ['', 'All'] as const,
  ...DETECTOR_COUNTS.map((count) => [`${count}`, `M = ${count}`] as const),
];

export function MapTab(): ReactElement {
  return (
    <AnalysisTab
      procedure={PROCEDURE}
      icon={Grid3x3}
      group="Design space"
      action="Draw the maps"
      text="Bandwidth and peaking over R₁ and the current, for each number of detectors. No board is needed."
      settings={
        <Group title="Fixed parts">
          <ParameterPairs
            procedure={PROCEDURE}
            names={['c1', 'c2', 'kvco', 'delay']}
            otherwise="as at reset"
          />
        </Group>
      }
    >
      <ChoiceField procedure={PROCEDURE} name="detectors" label="Detectors" options={COUNTS} />
      <ParameterPairs procedure={PROCEDURE} names={['size', 'peaking']} />
    </AnalysisTab>
  );
}
