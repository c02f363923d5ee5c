import 'uplot/dist/uPlot.min.css';
import './styles/theme.css';
import './styles/controls.css';
import './styles/frame.css';
import './styles/plots.css';
import { createRoot } from 'react-dom/client';
import { App } from './frame/App';
import { runMenuCommand } from './frame/commands';
import { engine, host } from './host/host';
import { useBench } from './state/bench';
import { messageOf } from './state/notices';
import { loadSettings } from './state/settings';

async function start(): Promise<void> {
  const root = createRoot(document.getElementById('root')!);
  try {
    await Promise.all([
      loadSettings(),
      engine.state().then((state) => useBench.setState(state, true)),
    ]);
    host.onMenuCommand?.(runMenuCommand);
    root.render(<App />);
  } catch (error) {
    root.render(<p className="empty">{messageOf(error)}</p>);
  }
}

void start();
