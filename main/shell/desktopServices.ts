import { dialog, ipcMain, shell, type BrowserWindow } from 'electron';
import { z } from 'zod';
import { Channel, type SettingsApi } from '@shared/contract/host';

const fileRequestSchema = z.object({
  title: z.string(),
  purpose: z.enum(['open', 'save', 'folder']),
  extensions: z.array(z.string()),
  suggestedName: z.string().optional(),
});

/** The main-process half of what the preload script exposes. */
export function provideDesktopServices(window: BrowserWindow, settings: SettingsApi): void {
  ipcMain.handle(Channel.readSettings, () => settings.readSettings());
  ipcMain.handle(Channel.updateSettings, (_, change: object) => settings.updateSettings(change));
  ipcMain.handle(Channel.showInFolder, (_, path) => shell.showItemInFolder(z.string().parse(path)));
  ipcMain.handle(Channel.chooseFile, async (_, request) => {
    const { title, purpose, extensions, suggestedName } = fileRequestSchema.parse(request);
    // Linux matches extensions by case, and recorders like to write .EDF.
    const spellings = extensions.flatMap((extension) => [extension, extension.toUpperCase()]);
    const filters = [
      { name: extensions.join(', '), extensions: purpose === 'open' ? spellings : extensions },
      { name: 'All files', extensions: ['*'] },
    ];
    if (purpose !== 'save') {
      const { filePaths } = await dialog.showOpenDialog(
        window,
        purpose === 'open'
          ? { title, filters, properties: ['openFile'] }
          : { title, properties: ['openDirectory', 'createDirectory'] },
      );
      return filePaths.at(0);
    }
    const { filePath } = await dialog.showSaveDialog(window, {
      title,
      filters,
      defaultPath: suggestedName,
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    });
    return filePath || undefined;
  });
}
