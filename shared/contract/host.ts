// What the window needs from whatever shows it: Electron, or a browser.
import type { Settings } from './settings';

export interface FileRequest {
  title: string;
  purpose: 'open' | 'save' | 'folder';
  extensions: string[];
  suggestedName?: string;
}

export interface SettingsApi {
  readSettings(): Settings;
  updateSettings(change: Partial<Settings>): void;
}

export const MENU_COMMANDS = [
  'showNeural',
  'showReceiver',
  'showPll',
  'showConverter',
  'showRegisters',
  'showLink',
  'showPlans',
  'showRuns',
  'openFile',
  'connectVirtual',
  'disconnect',
] as const;
export type MenuCommand = (typeof MENU_COMMANDS)[number];

/** What the preload script exposes as `window.chipbench`. */
export interface DesktopApi<DroppedFile> {
  /** The port to the engine then arrives as a window message, `ENGINE_PORT_MESSAGE`. */
  requestEnginePort(): void;
  readSettings(): Promise<Settings>;
  updateSettings(change: Partial<Settings>): Promise<void>;
  chooseFile(request: FileRequest): Promise<string | undefined>;
  showInFolder(path: string): Promise<void>;
  pathOfFile(file: DroppedFile): string;
  onMenuCommand(listener: (command: MenuCommand) => void): void;
}

export const ENGINE_PORT_MESSAGE = 'chipbench:engine-port';

export const Channel = {
  enginePort: 'engine-port',
  readSettings: 'read-settings',
  updateSettings: 'update-settings',
  chooseFile: 'choose-file',
  showInFolder: 'show-in-folder',
  menuCommand: 'menu-command',
} as const;
