import { Grid3x3 } from 'lucide-react';
import type { ReactElement } from 'react';
import { AnalysisTab } from '../../controls/AnalysisTab';

export function MapTab(): ReactElement {
  return (
    <AnalysisTab
      procedure="pll.map"
      icon={Grid3x3}
      group="Design space"
      action="Draw the maps"
      text="Bandwidth and peaking over R₁ and the current, for each number of detectors. No board is needed."
    />
  );
}
