import type { ReactElement } from 'react';
import { Tabs } from '../../controls/Tabs';
import { useWorkspace } from '../../state/workspace';
import { CalibrateTab } from './CalibrateTab';
import { CaptureTab } from './CaptureTab';
import { ChannelTab, ImportedScanTab } from './FileTabs';
import { PredictTab } from './PredictTab';
import { BathtubTab, EyeTab } from './ScanTabs';

const TABS = {
  calibrate: { title: 'Calibrate', component: CalibrateTab },
  bathtub: { title: 'Bathtub', component: BathtubTab },
  eye: { title: 'Eye', component: EyeTab },
  predict: { title: 'Predict', component: PredictTab },
  channel: { title: 'Channel', component: ChannelTab },
  waveform: { title: 'Scope capture', component: CaptureTab },
  scan: { title: 'IBERT scan', component: ImportedScanTab },
};

export function ReceiverView(): ReactElement {
  const shown = useWorkspace(({ receiverTab }) => receiverTab);
  return (
    <Tabs
      label="Receiver"
      tabs={TABS}
      shown={shown}
      onShow={(receiverTab) => useWorkspace.setState({ receiverTab })}
    />
  );
}
