import './neural.css';
import type { ComponentType, ReactElement } from 'react';
import { useWorkspace, type NeuralTab } from '../../state/workspace';
import { LearnTab } from './LearnTab';
import { LiveTab } from './LiveTab';
import { PlaybackTab } from './PlaybackTab';
import { RecordingsTab } from './RecordingsTab';

const TABS: Record<NeuralTab, { title: string; component: ComponentType }> = {
  live: { title: 'Live', component: LiveTab },
  learn: { title: 'Learn and program', component: LearnTab },
  playback: { title: 'Playback', component: PlaybackTab },
  recordings: { title: 'Recordings', component: RecordingsTab },
};

export function NeuralView(): ReactElement {
  const shown = useWorkspace(({ neuralTab }) => neuralTab);
  const { component: Tab } = TABS[shown];
  return (
    <>
      <nav className="tabs" aria-label="Neural">
        {(Object.keys(TABS) as NeuralTab[]).map((neuralTab) => (
          <button
            key={neuralTab}
            type="button"
            aria-current={neuralTab === shown}
            onClick={() => useWorkspace.setState({ neuralTab })}
          >
            {TABS[neuralTab].title}
          </button>
        ))}
      </nav>
      <Tab />
    </>
  );
}
