import { expect, test } from './fixture';

test('a detector goes from generated recordings to live alarms', async ({ window }) => {
  const { page, button, metric, picture } = window;
  await button('Seizures').click();
  await button('Generate an example').click();
  await expect(page.getByTestId('study-summary')).toContainText('5 seizures', { timeout: 40_000 });
  await button('Train and validate').click();
  await expect(metric('windowAuc')).toHaveText(/^0\.[6-9]/, { timeout: 80_000 });
  await expect(page.locator('.badge.simulated')).toBeVisible();
  await picture('manual-seizures');

  await button('Start a virtual cht16').click();
  await button('Program the LUTs and detect').click();
  await expect(page.getByRole('region', { name: 'Electrode assignment' })).toContainText('ch15');
  await button('Watch it live').click();
  await expect(page.getByText(/Mean score \d/)).toBeVisible();
  await page.getByRole('textbox', { name: 'Length' }).fill('16');
  await button('Record to EDF+').click();
  await expect(button('Open the recording')).toBeVisible({ timeout: 30_000 });
  await picture('seizure-live');
  await button('Open the recording').click();
  await expect(page.getByRole('button', { name: /Seizure alarm/ }).first()).toBeVisible();
});
