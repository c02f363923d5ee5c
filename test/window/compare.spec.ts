import { writeFileSync } from 'node:fs';
import { edfOf, fieldPotentials } from '../support/fieldPotentials';
import { expect, test } from './fixture';

test('the comparison fills as it runs, and can be cancelled', async ({ user, window }) => {
  const { page, button, picture } = window;
  const input = (name) => page.getByRole('textbox', { name, exact: true });
  const table = page.getByRole('region', { name: 'SNR (dB)' });
  const cell = (row, column) => table.getByRole('row', { name: row }).getByRole('cell').nth(column);
  writeFileSync(user.path('generated.edf'), edfOf(fieldPotentials(16, 20_000)));
  await button('Compare').click();
  await window.chooseFile(user.path('generated.edf'), () => button('Choose a file…').click());
  await expect(input('Recording')).toHaveValue(user.path('generated.edf'));
  await input('Window').fill('100');
  await button('Compare the schemes').click();
  await expect(page.getByText('is not a power of two')).toBeVisible();
  await button('Dismiss').click();

  await input('Window').fill('256');
  await button('Compare the schemes').click();
  await expect(cell('Optimal DCT', 6)).toHaveText(/^\d+\.\d\d$/);
  await expect(cell('Multichannel', 1)).toBeEmpty();
  await button('Cancel').click();
  await expect(page.locator('.badge.cancelled')).toBeVisible();
  await expect(cell('Optimal DCT', 6)).not.toBeEmpty();

  await input('Test windows').fill('2');
  await button('Compare the schemes').click();
  await expect(page.locator('.badge.done')).toBeVisible({ timeout: 40_000 });
  await expect(page.getByText('from 2 windows spread evenly')).toBeVisible();
  await expect(cell('Multichannel', 6)).toHaveText('n/a');
  await picture('manual-compare');
});
