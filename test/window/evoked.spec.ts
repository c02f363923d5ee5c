import { drawnLanes, expect, test } from './fixture';

test('with no data, responses are averaged and depolarisations found', async ({ window }) => {
  const { page, button, metric, picture, traces } = window;
  await button('Depolarisation').click();
  await button('Try a generated recording').click();
  await expect(metric('waves')).toHaveText('2', { timeout: 40_000 });
  await expect(page.locator('.badge.simulated')).toBeVisible();
  await expect(page.getByText('tested on generated events only')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Shifts set aside' })).toContainText('a step');
  await expect(window.page.locator('.warning.plain')).toContainText('not a medical device');
  await picture('manual-depolarisation');

  await button('Evoked').click();
  await button('Start a virtual cht16').click();
  await page.getByRole('textbox', { name: 'Length of a pass' }).fill('3');
  await button('Stimulate and average').click();
  await expect(metric('epochs')).toHaveText('3', { timeout: 40_000 });
  await expect(metric('snrDb')).toHaveText(/^\d\d\.\d+ dB$/);
  await expect(traces).toHaveCount(2);
  for (const side of await traces.all()) await expect.poll(() => drawnLanes(side, 16)).toBe(16);
  await picture('manual-evoked');
});
