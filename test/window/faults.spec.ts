import { writeFileSync } from 'node:fs';
import { boardOnCable, serialCable } from '../support/processes';
import { expect, test } from './fixture';

async function connect({ page, button }, port) {
  await page.getByLabel('Port', { exact: true }).fill(port);
  await button('Connect').click();
}

test('names a missing port, a silent board and a foreign file', async ({ user, window }) => {
  const { page, button, chooseFile } = window;
  await connect(window, user.path('ttyUSB9'));
  await expect(page.getByRole('alert')).toContainText('There is no serial port');
  await connect(window, (await serialCable()).hostEnd);
  await expect(page.getByRole('alert').last()).toContainText('does not answer');

  writeFileSync(user.path('notes.edf'), 'These are my notes.');
  await button('Recordings').click();
  await chooseFile(user.path('notes.edf'), () => button('Open a recording…').click());
  await expect(page.getByText('so no recording')).toBeVisible();
});

test('warns of the baud rate, shows damage as gaps, and notices an unplug', async ({
  user,
  window,
}) => {
  const { page, button, traces, picture } = window;
  const { port, unplug } = await boardOnCable(user, 'cht16', '--fault', 'corrupt=2e-4');
  await connect(window, port);
  await expect(page.getByTestId('link-health')).toContainText(/\d+ damaged, \d+ lost/);
  await expect(traces).toHaveAttribute('data-gaps', /^\d\d/);
  await picture('gaps');

  await button('Learn and program').click();
  await button('All raw').click();
  await button('Program and verify').click();
  await expect(page.getByRole('dialog')).toContainText(
    'streams at up to 4.06 Mbaud with framing, but the port runs at 1 Mbaud',
  );
  await picture('baud-warning');
  await button('Cancel').click();
  expect((await user.json('reg', 'log')).result).toEqual([]);

  await unplug();
  await expect(button('Connect')).toBeVisible();
  await expect(page.getByRole('status')).toContainText(/was lost|does not answer/);
});

test('shows the traffic, comes back after a reset and an unplug, and asks before restoring', async ({
  user,
  window,
}) => {
  const { page, button, picture } = window;
  const serve = (port, ...words) => user.serve('virtual', 'mpf-pll', '--port', port, ...words);
  const scratch = page.getByRole('textbox', { name: 'board.scratch' });
  const first = await serve('tcp://127.0.0.1:0', '--fault', 'reset=6', '--fault', 'corrupt=2e-3');
  await button('Registers').click();
  await connect(window, first.port);
  await scratch.fill('77');
  await scratch.press('Enter');
  await button('Link').click();
  await expect(page.getByText('write board.scratch = 0x0000004D').first()).toBeVisible();
  await button('Test the link').click();
  await expect(page.getByText('Frames get damaged')).toBeVisible();
  await expect(page.getByText('Time for a request')).toBeVisible();
  await picture('manual-link');

  await expect(page.getByRole('dialog')).toContainText('The board was reset', { timeout: 30_000 });
  await button('Restore them').click();
  await button('Registers').click();
  await expect(scratch).toHaveValue('77');

  await first.stop();
  await expect(button('Stop trying')).toBeVisible();
  await serve(first.port);
  await expect(page.getByRole('dialog')).toContainText('It has lost 1 setting');
  await picture('restore');
  await button('Cancel').click();
  await expect(scratch).toHaveValue('0');
});

test('keeps the Electron page sandboxed', async ({ window: { page, application } }) => {
  test.skip(!application, 'The browser has its own sandbox.');
  const preferences = await application.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
  });
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual([
    'undefined',
    'undefined',
  ]);
});
