import { writeFileSync } from 'node:fs';
import { DUMP, RDL, SHEET } from '../support/foreignMaps';
import { expect, test } from './fixture';

test('imports a spreadsheet and a dump, and opens SystemRDL as it is', async ({ user, window }) => {
  const { page, button, picture, chooseFile } = window;
  const files = { 'front.csv': SHEET, 'dump.txt': DUMP, 'demo.rdl': RDL };
  for (const [name, text] of Object.entries(files)) writeFileSync(user.path(name), text);
  await button('Registers').click();
  await chooseFile(user.path('front.csv'), () => button('Import map…').click());
  await expect(page.getByRole('dialog')).toContainText('5 fields in 4 registers');
  await picture('import-map');
  await chooseFile(user.path('front.map.yaml'), () => button('Save the map…').click());
  await expect(page.getByText(/front.map.yaml is the chip/)).toBeVisible();
  await button('Virtual').click();
  await expect(page.getByLabel('TRIM', { exact: true })).toHaveValue(String(0x234));

  await chooseFile(user.path('dump.txt'), () => button('Import dump…').click());
  await expect(page.getByRole('dialog')).toContainText('Addresses that the map lacks');
  await chooseFile(user.path('start.yaml'), () => button('Save the profile…').click());
  await button('Apply').click();
  await expect(page.getByLabel('TRIM', { exact: true })).toHaveValue(String(0xf56));
  await picture('import-dump');

  await button('Disconnect').click();
  await chooseFile(user.path('demo.rdl'), () => page.getByLabel('Chip').selectOption('*'));
  await expect(page.getByLabel('Chip')).toHaveValue(/demo\.rdl$/);
  await button('Virtual').click();
  await expect(page.getByText(/Reading the map of demo gave 2 warnings/)).toBeVisible();
  await expect(page.getByLabel('timer.count', { exact: true })).toHaveValue(
    String(0xfedcba9876543210n),
  );
  // Its register clears on a read, so connecting has left it alone.
  await expect(page.getByLabel('wide.gain', { exact: true })).toHaveValue('');
});
