import { contextBridge, ipcRenderer, webUtils } from 'electron';
import {
  Channel,
  ENGINE_PORT_MESSAGE,
  type DesktopApi,
  type MenuCommand,
} from '@shared/contract/host';

const api: DesktopApi<File> = {
  requestEnginePort: () => ipcRenderer.send(Channel.enginePort),
  readSettings: () => ipcRenderer.invoke(Channel.readSettings),
  updateSettings: (change) => ipcRenderer.invoke(Channel.updateSettings, change),
  chooseFile: (request) => ipcRenderer.invoke(Channel.chooseFile, request),
  showInFolder: (path) => ipcRenderer.invoke(Channel.showInFolder, path),
  // webUtils came in Electron 29, and File.path went in 32.
  pathOfFile: (file) => webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path,
  onMenuCommand(listener) {
    ipcRenderer.on(Channel.menuCommand, (_, command: MenuCommand) => listener(command));
  },
};

// A port cannot cross the context bridge, but it can be posted to the page.
ipcRenderer.on(Channel.enginePort, ({ ports }) =>
  window.postMessage(ENGINE_PORT_MESSAGE, '*', ports),
);
contextBridge.exposeInMainWorld('chipbench', api);
