import {
  Activity,
  AudioLines,
  Binary,
  Cable,
  Eye,
  History,
  ListChecks,
  Radio,
  type LucideIcon,
} from 'lucide-react';
import type { ComponentType } from 'react';
import type { ViewName } from '../state/workspace';
import { ConverterView } from './converter/ConverterView';
import { LinkView } from './link/LinkView';
import { NeuralView } from './neural/NeuralView';
import { PlansView } from './plans/PlansView';
import { PllView } from './pll/PllView';
import { ReceiverView } from './receiver/ReceiverView';
import { RegistersView } from './registers/RegistersView';
import { RunsView } from './runs/RunsView';

export const VIEWS: {
  name: ViewName;
  title: string;
  icon: LucideIcon;
  component: ComponentType;
}[] = [
  { name: 'neural', title: 'Neural', icon: Activity, component: NeuralView },
  { name: 'receiver', title: 'Receiver', icon: Eye, component: ReceiverView },
  { name: 'pll', title: 'PLL', icon: Radio, component: PllView },
  { name: 'converter', title: 'Converter', icon: AudioLines, component: ConverterView },
  { name: 'registers', title: 'Registers', icon: Binary, component: RegistersView },
  { name: 'link', title: 'Link', icon: Cable, component: LinkView },
  { name: 'plans', title: 'Plans', icon: ListChecks, component: PlansView },
  { name: 'runs', title: 'Runs', icon: History, component: RunsView },
];
