import type { EngineApi } from '@shared/contract/api';
import { ENGINE_PORT_MESSAGE, type DesktopApi } from '@shared/contract/host';
import { connectEngine, type Host } from './connection';

export function desktopHost(desktop: DesktopApi<File>): Host {
  const port = new Promise<MessagePort>((resolve) => {
    window.addEventListener('message', ({ source, data, ports }) => {
      if (source === window && data === ENGINE_PORT_MESSAGE) resolve(ports[0]);
    });
  });
  desktop.requestEnginePort();
  return {
    ...desktop,
    pathOfFile: (file) => Promise.resolve(desktop.pathOfFile(file)),
    engine: connectEngine<EngineApi>({
      post: async (message) => (await port).postMessage(message),
      listen(onMessage) {
        void port.then((opened) => (opened.onmessage = ({ data }) => onMessage(data)));
      },
    }),
  };
}
