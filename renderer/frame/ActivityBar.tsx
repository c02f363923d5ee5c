import { Square, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../controls/Button';
import { engine } from '../host/host';
import { useBench } from '../state/bench';

/** What the bench is doing, in every view. */
export function ActivityBar(): ReactElement {
  const activity = useBench((bench) => bench.activity);
  if (!activity) return <footer className="activity-bar faint">Ready</footer>;
  const { title, progress, interactive } = activity;
  return (
    <footer className="activity-bar">
      {interactive && <span className="recording-dot" />}
      <b>{title}</b>
      <span data-testid="activity-step">{progress.step}</span>
      {progress.fraction !== undefined && <progress aria-label={title} value={progress.fraction} />}
      <Button
        tone="quiet"
        icon={interactive ? Square : X}
        onClick={() => (interactive ? engine.finish() : engine.cancel())}
      >
        {interactive ? 'Stop' : 'Cancel'}
      </Button>
    </footer>
  );
}
