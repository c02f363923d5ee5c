import { createBirpc } from 'birpc';
import type { EngineApi, EngineEvents, Remote } from '@shared/contract/api';
import type { FileRequest, MenuCommand, SettingsApi } from '@shared/contract/host';
import { useBench, useEngineLink } from '../state/bench';

/** What differs between Electron and a browser. */
export interface Host extends Remote<SettingsApi> {
  engine: Remote<EngineApi>;
  chooseFile(request: FileRequest): Promise<string | undefined>;
  /** A path at which the engine can read a dropped file. */
  pathOfFile(file: File): Promise<string>;
  showInFolder?: (path: string) => Promise<void>;
  onMenuCommand?: (listener: (command: MenuCommand) => void) => void;
}

export interface EngineChannel {
  post(message: unknown): Promise<void>;
  listen(onMessage: (message: unknown) => void, onClosed: () => void): void;
}

const ENGINE_GONE = 'chipbench has stopped; start it again, and open the address that it prints.';

export function connectEngine<Api extends object>(channel: EngineChannel): Remote<Api> {
  const events: EngineEvents = {
    stateChanged: (state) => useBench.setState(state, true),
    healthChanged: (health) => useEngineLink.setState({ health }),
  };
  const remote = createBirpc<Api, EngineEvents>(events, {
    post: (message) => channel.post(message),
    on: (listener) =>
      channel.listen(listener, () => {
        useEngineLink.setState({ problem: ENGINE_GONE });
        remote.$close(new Error(ENGINE_GONE));
      }),
    // A procedure takes as long as it takes; the engine keeps the deadlines.
    timeout: -1,
  });
  return remote as unknown as Remote<Api>;
}
