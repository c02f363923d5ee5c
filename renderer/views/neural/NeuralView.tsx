import './neural.css';
import type { ReactElement } from 'react';
import { Tabs } from '../../controls/Tabs';
import { useWorkspace } from '../../state/workspace';
import { BudgetTab } from './BudgetTab';
import { CompareTab } from './CompareTab';
import { DepolarisationTab } from './DepolarisationTab';
import { EvokedTab } from './EvokedTab';
import { LearnTab } from './LearnTab';
import { LiveTab } from './LiveTab';
import { PlaybackTab } from './PlaybackTab';
import { RecordingsTab } from './RecordingsTab';
import { SeizuresTab } from './seizures/SeizuresTab';
import { SpikesTab } from './SpikesTab';

/** In three groups: the board, what is found in a signal, and the choice of a design. */
const TABS = {
  live: { title: 'Live', component: LiveTab },
  learn: { title: 'Learn and program', component: LearnTab },
  playback: { title: 'Playback', component: PlaybackTab },
  recordings: { title: 'Recordings', component: RecordingsTab, startsGroup: true },
  spikes: { title: 'Spikes', component: SpikesTab },
  evoked: { title: 'Evoked', component: EvokedTab },
  depolarisation: { title: 'Depolarisation', component: DepolarisationTab },
  seizures: { title: 'Seizures', component: SeizuresTab },
  compare: { title: 'Compare', component: CompareTab, startsGroup: true },
  budget: { title: 'Power and area', component: BudgetTab },
};

export function NeuralView(): ReactElement {
  const shown = useWorkspace(({ neuralTab }) => neuralTab);
  return (
    <Tabs
      label="Neural"
      tabs={TABS}
      shown={shown}
      onShow={(neuralTab) => useWorkspace.setState({ neuralTab })}
    />
  );
}
