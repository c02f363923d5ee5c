import { writeFileSync } from 'node:fs';
import { expect, test } from './fixture';

const SLOW = { timeout: 60_000 };
const numberIn = async (locator) => parseFloat(await locator.textContent());

test('locks a virtual PLL, redesigns its loop, and measures the change', async ({ window }) => {
  const { page, button, metric, picture } = window;
  await button('Start a virtual mpf-pll').click();
  await button('Lock the PLL').click();
  await expect(metric('frequencyErrorPpm')).toHaveText('0 ppm');
  await picture('pll-lock');

  await button('Jitter transfer').click();
  await page.getByRole('textbox', { name: 'Detectors' }).fill('1,2,4');
  await button('Measure the transfer').click();
  await expect(metric('bandwidthHz')).toHaveText(/^7\d\d.* MHz/, SLOW);
  await picture('manual-transfer');

  await button('Loop design').click();
  await expect(page.getByText('over 0.1 f_ref')).toBeVisible();
  await picture('manual-design');
  await button('M = 1').click();
  await page.getByLabel('Current').fill('4');
  await expect(page.getByText('over 0.1 f_ref')).toBeHidden();
  await page.getByRole('textbox', { name: 'Bandwidth' }).fill('400M');
  await button('Propose').click();
  await expect(metric('bandwidthHz')).toHaveText(/^4[0-3]\d/, SLOW);
  await button('Program and lock').click();
  await expect(page.locator('.notice')).toContainText('the lock is confirmed');
  await expect(page.getByRole('region', { name: 'Settings on the board' })).toBeVisible();

  await button('Jitter transfer').click();
  await page.getByRole('textbox', { name: 'Detectors' }).fill('');
  await button('Measure the transfer').click();
  await expect(metric('bandwidthHz')).toHaveText(/^[34]\d\d.* MHz/, SLOW);
  expect(Math.abs((await numberIn(metric('bandwidthHz'))) - 415)).toBeLessThan(40);
});

test('draws the design maps as they fill, and stays responsive', async ({ window }) => {
  const { page, button, metric, picture } = window;
  await button('PLL').click();
  await button('Design maps').click();
  await button('Draw the maps').click();
  await expect(page.getByText('still to come').first()).toBeVisible();
  await button('Loop design').click();
  await expect(metric('phaseMarginDegrees')).toBeVisible();
  await button('Design maps').click();
  await expect(metric('widestM1Hz')).toBeVisible(SLOW);
  await picture('pll-maps');
});

test("finds the jitter of a counter's record", async ({ window, user }) => {
  const { page, button, metric, picture } = window;
  const errorsS = Array.from({ length: 4096 }, (_, at) => 10e-12 * Math.sin((Math.PI * at) / 8));
  writeFileSync(user.path('counter.txt'), errorsS.join('\n'));
  await button('PLL').click();
  await button('Stability').click();
  await page.getByRole('textbox', { name: 'Record' }).fill(user.path('counter.txt'));
  await button('Errors').click();
  await page.getByRole('textbox', { name: 'Interval' }).fill('1 µs');
  await button('Analyse the record').click();
  // A sine of 10 ps has 10 / √2.
  await expect(metric('rmsTimeErrorPs')).toHaveText('7.071 ps', SLOW);
  await picture('pll-stability');
});
