import { writeFileSync } from 'node:fs';
import { expect, test } from './fixture';

async function openTab({ page, button }, name) {
  await button('PLL').click();
  await page
    .getByRole('navigation', { name: 'PLL' })
    .getByRole('button', { name, exact: true })
    .click();
}

test('the jitter follows the edges of a band, and is stored as it is shown', async ({
  window,
  user,
}) => {
  const { page, button, metric, picture } = window;
  const edge = (name) => page.getByRole('slider', { name });
  const offsetOf = async (name) => Number(await edge(name).getAttribute('aria-valuenow'));
  const jitterPs = async () => parseFloat(await metric('rmsJitterPs').textContent());
  // Flat noise of −120 dBc/Hz on 1 GHz.
  const exactPs = (widthHz) => (1e12 * Math.sqrt(2e-12 * widthHz)) / (2 * Math.PI * 1e9);
  writeFileSync(user.path('flat.csv'), '1k,-120\n100M,-120\n');
  await openTab(window, 'Phase noise');
  await page.getByLabel('Trace file', { exact: true }).fill(user.path('flat.csv'));
  await page.getByLabel('Carrier', { exact: true }).fill('1G');
  await button('Analyse the file').click();
  await expect.poll(jitterPs).toBeCloseTo(exactPs(1e8), 3);

  const [lower, upper] = [
    await edge('Band 1, lower').boundingBox(),
    await edge('Band 1, upper').boundingBox(),
  ];
  await edge('Band 1, upper').hover();
  await page.mouse.down();
  await page.mouse.move(lower.x + lower.width / 2 + 0.6 * (upper.x - lower.x), upper.y + 50, {
    steps: 5,
  });
  await expect.poll(async () => Math.log10(await offsetOf('Band 1, upper'))).toBeCloseTo(6, 1);
  const toHz = await offsetOf('Band 1, upper');
  expect(await jitterPs()).toBeCloseTo(exactPs(toHz - 1e3), 3);
  await page.mouse.up();

  await edge('Band 1, lower').press('PageUp');
  await expect.poll(() => offsetOf('Band 1, lower')).toBe(3160);
  await button('Add a band').click();
  await edge('Band 2, upper').press('End');
  await expect.poll(() => offsetOf('Band 2, upper')).toBe(1e8);
  await picture('phase-noise-bands');

  await button('Store as a run').click();
  await button('Show the run').click();
  await expect(page.getByRole('slider')).toHaveCount(0);
  await expect.poll(jitterPs).toBeCloseTo(exactPs(toHz - 3160), 3);
  await expect(metric('band2JitterPs')).toContainText('ps');
});

test("a board's traces are analysed again without measuring, and stay marked as simulated", async ({
  window,
}) => {
  const { page, button, metric, picture } = window;
  await openTab(window, 'Phase noise');
  await button('Start a virtual mpf-pll').click();
  await page.getByLabel('Detectors', { exact: true }).fill('1,2,4');
  await page.getByLabel('Overlay the reference').selectOption('on');
  await button('Measure the phase noise').click();
  await expect(metric('rmsJitterPs')).toHaveText(/^0\.[678]\d* ps$/, { timeout: 30_000 });
  const jitter = await metric('rmsJitterPs').textContent();
  await page.getByLabel('Divider', { exact: true }).fill('8');
  await expect(page.getByText('not stored')).toBeVisible();
  await button('Store as a run').click();
  await expect(button('Show the run')).toBeVisible();
  await expect(page.locator('.stage .badge.simulated')).toBeVisible();
  await expect(page.getByRole('region', { name: /^Jitter, with/ })).toContainText('Reference');
  await expect(metric('rmsJitterPs')).toHaveText(jitter);
  await picture('phase-noise-board');
});
