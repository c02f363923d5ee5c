import { Timer } from 'lucide-react';
import type { ReactElement } from 'react';
import { AnalysisTab } from '../../controls/AnalysisTab';

export function StabilityTab(): ReactElement {
  return (
    <AnalysisTab
      procedure="pll.stability"
      icon={Timer}
      action="Analyse the record"
      text="Choose a counter's time-interval readings, the times of a clock's edges or a TimeLab file, for its jitter, phase noise and Allan deviation."
    />
  );
}
