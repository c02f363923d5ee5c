import { once } from 'node:events';
import { homedir } from 'node:os';
import { join } from 'node:path';
import {
  MessageChannelMain,
  utilityProcess,
  type UtilityProcess,
  type WebContents,
} from 'electron';
import { Channel } from '@shared/contract/host';
import { homeFolder } from '../files/home';

const SHUTDOWN_DEADLINE_MS = 10_000;

/** Starts the engine's process when a window needs it, and connects the two directly. */
export class EngineHost {
  private child: UtilityProcess | undefined;

  constructor(private readonly onCrash: () => void) {}

  start(): UtilityProcess {
    if (this.child) return this.child;
    const child = utilityProcess.fork(join(__dirname, 'engine.js'), [], {
      serviceName: 'chipbench engine',
      // A bare file name typed in the window goes to the user's folder, not to the application's.
      cwd: homedir(),
      env: { ...process.env, CHIPBENCH_HOME: homeFolder() },
    });
    child.once('exit', () => {
      if (this.child !== child) return;
      this.child = undefined;
      this.onCrash();
    });
    return (this.child = child);
  }

  connect(window: WebContents): void {
    const { port1, port2 } = new MessageChannelMain();
    this.start().postMessage('attach', [port1]);
    window.postMessage(Channel.enginePort, null, [port2]);
  }

  /** Lets the engine close a recording and the port. */
  async shutDown(): Promise<void> {
    const { child } = this;
    this.child = undefined;
    if (!child) return;
    const deadline = setTimeout(() => child.kill(), SHUTDOWN_DEADLINE_MS);
    child.postMessage('shutDown');
    await once(child, 'exit');
    clearTimeout(deadline);
  }
}
