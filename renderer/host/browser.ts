import type { EngineApi } from '@shared/contract/api';
import type { SettingsApi } from '@shared/contract/host';
import { decodeMessage, encodeMessage } from '@shared/contract/socketCodec';
import { askForFile } from '../state/dialogs';
import { connectEngine, type Host } from './connection';

export function browserHost(): Host {
  // Relative to the page, whose path holds the token.
  const socket = new WebSocket(new URL('socket', location.href).href.replace(/^http/, 'ws'));
  socket.binaryType = 'arraybuffer';
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  const remote = connectEngine<EngineApi & SettingsApi>({
    async post(message) {
      await opened;
      socket.send(encodeMessage(message) as Uint8Array<ArrayBuffer>);
    },
    listen(onMessage, onClosed) {
      socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => onMessage(decodeMessage(data));
      socket.onclose = onClosed;
    },
  });
  return {
    engine: remote,
    readSettings: () => remote.readSettings(),
    updateSettings: (change) => remote.updateSettings(change),
    chooseFile: askForFile,
    async pathOfFile(file) {
      const address = `upload?name=${encodeURIComponent(file.name)}`;
      const response = await fetch(address, { method: 'POST', body: file });
      if (!response.ok) throw new Error(await response.text());
      return response.text();
    },
  };
}
