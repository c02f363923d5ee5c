import { join } from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, nativeTheme, session } from 'electron';
import type ElectronStore from 'electron-store';
import { z } from 'zod';
import { Channel } from '@shared/contract/host';
import { homeFolder } from '../files/home';
import { SETTINGS_FILE_NAME, settingsIn } from '../files/settings';
import { provideDesktopServices } from './desktopServices';
import { EngineHost } from './engineHost';
import { installMenu } from './menu';

const sizeSchema = z
  .object({ width: z.int(), height: z.int() })
  .catch({ width: 1360, height: 860 });

async function openStore(home: string): Promise<ElectronStore> {
  // electron-store needs this, and Electron releases built on Node 18 lack it.
  if (!('getBuiltinModule' in process)) Object.assign(process, { getBuiltinModule: require });
  const { default: Store } = await import('electron-store');
  return new Store({ cwd: home, name: SETTINGS_FILE_NAME, clearInvalidConfig: true });
}

function createWindow(store: ElectronStore): BrowserWindow {
  const window = new BrowserWindow({
    ...sizeSchema.parse(store.get('windowSize')),
    minWidth: 960,
    minHeight: 600,
    title: 'chipbench',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#12161c' : '#f4f6f8',
    webPreferences: {
      preload: join(__dirname, '..', 'preload', 'preload.js'),
      contextIsolation: true,
      sandbox: true,
      // The spelling checker would download dictionaries.
      spellcheck: false,
    },
  });
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-navigate', (event, url) => {
    // A page that reloads itself also counts as navigating.
    if (url !== window.webContents.getURL()) event.preventDefault();
  });
  window.on('close', () => {
    const { width, height } = window.getNormalBounds();
    store.set('windowSize', { width, height });
  });
  return window;
}

async function start(): Promise<void> {
  const home = homeFolder();
  app.setPath('userData', join(home, 'window'));
  const [store] = await Promise.all([openStore(home), app.whenReady()]);
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) =>
    grant(false),
  );
  session.defaultSession.setSpellCheckerLanguages([]);

  const window = createWindow(store);
  const engine = new EngineHost(() => {
    const message =
      'The engine stopped, which closed the connection. A recording keeps what it had.';
    void dialog
      .showMessageBox(window, { type: 'error', message, buttons: ['Restart the engine'] })
      .then(() => window.reload());
  });
  engine.start();
  ipcMain.on(Channel.enginePort, (event) => engine.connect(event.sender));
  provideDesktopServices(window, settingsIn(store));
  installMenu(window);

  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void engine.shutDown().finally(() => app.exit(0));
  });
  // A reload or a quit while the page is loading also rejects this, and is no failure to start.
  window.loadFile(join(__dirname, '..', 'renderer', 'index.html')).catch(() => undefined);
}

start().catch((error: Error) => {
  dialog.showErrorBox('chipbench could not start', error.message);
  app.exit(1);
});
