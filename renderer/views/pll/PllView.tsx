import type { ReactElement } from 'react';
import { Tabs } from '../../controls/Tabs';
import { useWorkspace } from '../../state/workspace';
import { InstrumentsTab } from '../instruments/InstrumentsTab';
import { LockTab, TransferTab } from './BoardTabs';
import { DesignTab } from './DesignTab';
import { MapTab } from './MapTab';

const TABS = {
  lock: { title: 'Lock', component: LockTab },
  transfer: { title: 'Jitter transfer', component: TransferTab },
  design: { title: 'Loop design', component: DesignTab },
  map: { title: 'Design maps', component: MapTab },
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
