import { existsSync, readFileSync } from 'node:fs';
import { BACKPLANE, dataFile } from '../support/data';
import { boardOnCable } from '../support/processes';
import { expect, test } from './fixture';

const numberIn = async (locator) => parseFloat(await locator.textContent());
const SLOW = { timeout: 60_000 };

test('calibrates a virtual receiver, predicts it, and measures its bathtub and eye', async ({
  window,
  user,
}) => {
  const { page, button, metric, picture, chooseFile } = window;
  const tab = (name) =>
    page.getByRole('navigation', { name: 'Receiver' }).getByRole('button', { name, exact: true });
  await button('Start a virtual rx8').click();
  await button('Calibrate').last().click();
  // A step is on show before the run has ended.
  await expect(page.getByRole('region', { name: 'Lane 3: latch offsets' })).toBeVisible(SLOW);
  await expect(metric('eyeWidthUi')).toContainText('UI (extrapolated)', SLOW);
  expect(await numberIn(metric('eyeWidthUi'))).toBeGreaterThan(0.125);
  // The same seed gives the same result as in a terminal.
  const { result } = await user.json('serdes', 'calibrate', '--board', 'ch2');
  expect(await numberIn(metric('eyeWidthUi'))).toBeCloseTo(result.metrics.eyeWidthUi.value, 4);
  await picture('manual-calibrate');
  await chooseFile(user.path('lane3.yaml'), () => button('Save as a profile').click());
  await expect.poll(() => existsSync(user.path('lane3.yaml'))).toBe(true);
  expect(readFileSync(user.path('lane3.yaml'), 'utf8')).toMatch(/lane3\.dfe1: [1-9]/);

  await tab('Predict').click();
  await expect(metric('eyeMarginMv')).toHaveText(/^\d.* mV$/, SLOW);
  await page.getByLabel('DFXC taps').fill('0');
  await expect(metric('eyeMarginMv')).toHaveText(/^-\d/);
  await page.getByLabel('DFXC taps').fill('8');
  await expect(metric('eyeMarginMv')).toHaveText(/^\d/);
  await picture('predict-preview');
  await button('Run the studies').click();
  await expect(page.getByRole('region', { name: /against lane skew/ })).toBeAttached(SLOW);
  await picture('predict');

  await tab('Bathtub').click();
  await page.getByRole('combobox', { name: 'Scan', exact: true }).selectOption('full');
  await expect(page.getByTestId('expected-time')).toContainText('3.8 h');
  await page.getByRole('combobox', { name: 'Scan', exact: true }).selectOption('adaptive');
  await page.getByLabel('Overlay the last prediction').check();
  await button('Measure the bathtub').click();
  await expect(metric('lowestBer')).toHaveText('≤ 1e-12', SLOW);
  await expect(page.getByRole('region', { name: 'Bathtub of lane 3' })).toContainText('Prediction');
  await picture('manual-bathtub');

  await tab('Eye').click();
  await page.getByLabel('Mask width').fill('0.2');
  await page.getByLabel('Mask height').fill('50 mV');
  await page.getByLabel('Overlay the last prediction').check();
  await button('Scan the eye').click();
  await expect(page.locator('.badge.pass')).toBeVisible(SLOW);
  await picture('manual-eye');
  await chooseFile(user.path('eye.pdf'), () => button('PDF').click());
  await expect.poll(() => existsSync(user.path('eye.pdf')), SLOW).toBe(true);
});

test('draws a scan over a serial cable as it comes in, and keeps it when cancelled', async ({
  window,
  user,
}) => {
  const { page, button, metric, picture } = window;
  const { port } = await boardOnCable(user, 'rx8', '--board', 'ch1', '--fault', 'delay=20');
  await page.getByLabel('Port').fill(port);
  await button('Connect').click();
  await button('Bathtub').click();
  await page.getByRole('combobox', { name: 'Scan', exact: true }).selectOption('full');
  await page.getByLabel('Bit error ratio').fill('1e-10');
  await button('Measure the bathtub').click();
  await expect(
    page.getByRole('region', { name: 'Counts' }).locator('tbody tr').nth(2),
  ).toBeAttached();
  await picture('bathtub-running');
  await button('Cancel').click();
  await expect(metric('eyeWidthUi')).toHaveText('none (the scan did not end)');
  await expect(
    page.getByRole('region', { name: 'Counts' }).locator('tbody tr').nth(2),
  ).toBeAttached();
});

test("plots a measured backplane, and analyses other tools' files", async ({ window }) => {
  const { page, button, metric, picture } = window;
  const [thru, ...fext] = BACKPLANE.map((name) => dataFile(name, test.skip));
  await button('Receiver').click();
  await button('Channel').click();
  await page.getByRole('textbox', { name: 'Channel' }).fill(thru);
  await page.getByRole('textbox', { name: 'Crosstalk files' }).fill(fext.join('\n'));
  await button('Plot the channel').click();
  await expect(metric('insertionLossDb')).toHaveText('7.625 dB', SLOW);
  await picture('channel');

  await button('Scope capture').click();
  await page
    .getByRole('textbox', { name: 'Capture' })
    .fill(dataFile('bench/scope/10gbase-r_40GSps.f32', test.skip));
  await button('Analyse the capture').click();
  await expect(page.locator('.notice')).toContainText('sample rate');
  await page.getByLabel('Sample rate').fill('40G');
  await button('Analyse the capture').click();
  await expect(metric('bitRateHz')).toHaveText('10.31 Gb/s', SLOW);
  await picture('capture');

  await button('IBERT scan').click();
  await page
    .getByRole('textbox', { name: 'Scan' })
    .fill(dataFile('bench/eye-scan/ibert_gth_12g8_default.csv', test.skip));
  await button('Analyse the scan').click();
  await expect(metric('eyeWidthUi')).toHaveText(/^0\.7\d* UI/);
  await picture('ibert');
});
