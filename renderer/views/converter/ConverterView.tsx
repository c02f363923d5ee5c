import type { ReactElement } from 'react';
import { Tabs } from '../../controls/Tabs';
import { useWorkspace } from '../../state/workspace';
import { InstrumentsTab } from '../instruments/InstrumentsTab';
import { PowerTab, RadioTab } from './PowerTabs';
import { LinearityTab, SpectrumTab, SweepTab } from './AdcTabs';
import { AmplifierTab } from './AmplifierTab';
import { MeritTab } from './MeritTab';

const TABS = {
  spectrum: { title: 'Spectrum', component: SpectrumTab },
  sweep: { title: 'Sweep', component: SweepTab },
  linearity: { title: 'Linearity', component: LinearityTab },
  amplifier: { title: 'Amplifier', component: AmplifierTab },
  power: { title: 'Power', component: PowerTab },
  radio: { title: 'Radio', component: RadioTab },
  merit: { title: 'Figures of merit', component: MeritTab },
  instruments: { title: 'Instruments', component: InstrumentsTab },
};

export function ConverterView(): ReactElement {
  const shown = useWorkspace(({ converterTab }) => converterTab);
  return (
    <Tabs
      label="Converter"
      tabs={TABS}
      shown={shown}
      onShow={(converterTab) => useWorkspace.setState({ converterTab })}
    />
  );
}
