import { Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import { Channel, type MenuCommand } from '@shared/contract/host';

export function installMenu(window: BrowserWindow): void {
  const item = (
    label: string,
    command: MenuCommand,
    accelerator?: string,
  ): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => window.webContents.send(Channel.menuCommand, command),
  });
  const separator = { type: 'separator' } as const;
  const template: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [item('Open…', 'openFile', 'CmdOrCtrl+O'), separator, { role: 'quit' }],
    },
    { role: 'editMenu' },
    {
      label: '&Board',
      submenu: [item('Start a Virtual Board', 'connectVirtual'), item('Disconnect', 'disconnect')],
    },
    {
      label: '&View',
      submenu: [
        item('Neural', 'showNeural', 'CmdOrCtrl+1'),
        item('Receiver', 'showReceiver', 'CmdOrCtrl+2'),
        item('PLL', 'showPll', 'CmdOrCtrl+3'),
        item('Converter', 'showConverter', 'CmdOrCtrl+4'),
        item('Registers', 'showRegisters', 'CmdOrCtrl+5'),
        item('Link', 'showLink', 'CmdOrCtrl+6'),
        item('Plans', 'showPlans', 'CmdOrCtrl+7'),
        item('Runs', 'showRuns', 'CmdOrCtrl+8'),
        separator,
        { role: 'reload' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
  ];
  if (process.platform === 'darwin') template.unshift({ role: 'appMenu' });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
