import { expect, test } from './fixture';

test('an example plan runs with its prompt, and a shmoo gives its best point', async ({
  window,
}) => {
  const { page, button, metric, picture } = window;
  const input = (name) => page.getByLabel(name, { exact: true });
  await button('Plans').click();
  await button('Open an example').click();
  await expect(page.getByRole('region', { name: 'Steps' })).toContainText('rmsJitterPs ≤ 0.8 ps');
  await button('Start a virtual mpf-pll').click();
  await button('Run the plan').click();
  await expect(page.getByRole('dialog')).toContainText('cabled to the board?');
  await button('Yes, go on').click();
  await expect(page.getByTestId('verdict')).toHaveText('pass', { timeout: 60_000 });
  await picture('manual-plan');

  await button('Sweep and shmoo').click();
  await input('Across').fill('cp.current');
  await input('Its range').fill('20..100 uA:20 uA');
  await input('Up, for a shmoo').fill('filter.r1');
  await input('That range').fill('0..16:4');
  await input('Limit').fill('>= 600 MHz');
  await page.getByRole('textbox', { name: 'Step', exact: true }).fill('50M');
  await input('Detectors').fill('4');
  await button('Start the sweep').click();
  await expect(metric('points')).toHaveText('25', { timeout: 90_000 });
  await expect(page.locator('.heat-title')).toHaveText('filter.r1');
  await expect(page.locator('.heat-key')).toContainText(/\d MHz.*\d [MG]Hz/);
  await expect(page.locator('#metrics option[value=bandwidthHz]')).toBeAttached();
  await picture('manual-shmoo');
  await button('Apply the best point').click();
  await expect(page.getByText('Wrote the best point')).toBeVisible();
});
