import type { ReactElement } from 'react';
import { Tabs } from '../../controls/Tabs';
import { useWorkspace } from '../../state/workspace';
import { InstrumentsTab } from '../instruments/InstrumentsTab';
import { LockTab, TransferTab } from './BoardTabs';
import { DesignTab } from './DesignTab';
import { MapTab } from './MapTab';
import { PhaseNoiseTab } from './PhaseNoiseTab';
import { StabilityTab } from './StabilityTab';

const TABS = {
  lock: { title: 'Lock', component: LockTab },
  noise: { title: 'Phase noise', component: PhaseNoiseTab },
  transfer: { title: 'Jitter transfer', component: TransferTab },
  design: { title: 'Loop design', component: DesignTab },
  map: { title: 'Design maps', component: MapTab },
  stability: { title: 'Stability', component: StabilityTab },
  instruments: { title: 'Instruments', component: InstrumentsTab },
};

export function PllView(): ReactElement {
  const shown = useWorkspace(({ pllTab }) => pllTab);
  return (
    <Tabs
      label="PLL"
      tabs={TABS}
      shown={shown}
      onShow={(pllTab) => useWorkspace.setState({ pllTab })}
    />
  );
}
