import { useEffect, type ReactElement } from 'react';
import { useWorkspace } from '../state/workspace';
import { VIEWS } from '../views/registry';
import { ActivityBar } from './ActivityBar';
import { BenchProblems } from './BenchProblems';
import { acceptDroppedFiles } from './commands';
import { ConnectionBar } from './ConnectionBar';
import { ErrorBoundary } from './ErrorBoundary';
import { Overlays } from './Overlays';

export function App(): ReactElement {
  const view = useWorkspace((workspace) => workspace.view);
  const { component: View } = VIEWS.find(({ name }) => name === view) ?? VIEWS[0];
  useEffect(acceptDroppedFiles, []);
  return (
    <div className="app">
      <ConnectionBar />
      <nav className="rail" aria-label="Views">
        {VIEWS.map(({ name, title, icon: Icon }) => (
          <button
            key={name}
            type="button"
            aria-current={name === view}
            onClick={() => useWorkspace.setState({ view: name })}
          >
            <Icon size={20} strokeWidth={1.7} aria-hidden />
            {title}
          </button>
        ))}
      </nav>
      <main>
        <BenchProblems />
        <ErrorBoundary key={view}>
          <View />
        </ErrorBoundary>
      </main>
      <ActivityBar />
      <Overlays />
    </div>
  );
}
