import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { bathtub, eye, phaseNoise } from '../support/figures';
import { expect, test, timeRange } from './fixture';

const cardOf = (page, name) => page.getByRole('region', { name, exact: true });

test('reads, zooms and exports log plots and eyes', async ({ user, open }) => {
  const folder = `${user.home}/runs/20261221-080325013-neural-record-0e2e`;
  cpSync('test/fixtures/format-1/run', folder, { recursive: true });
  writeFileSync(`${folder}/figures.json`, JSON.stringify([bathtub(), phaseNoise(), eye()]));
  const { page, button, download, picture } = await open();
  await button('Runs').click();

  const tub = cardOf(page, 'Bathtub');
  await tub.locator('.u-over').hover();
  await expect(tub.locator('.readout')).toHaveText('0 UI: ≤ 3e-13 · No errors seen');
  await picture('figures');

  // Half of nine decades, about their middle.
  const noise = cardOf(page, 'Phase noise');
  await noise.getByRole('button', { name: 'Zoom in' }).click();
  await expect
    .poll(async () => (await timeRange(noise.locator('.plot'))).map(Math.log10))
    .toEqual([expect.closeTo(2.25), expect.closeTo(6.75)]);

  const map = cardOf(page, 'Eye of 32 × 33');
  await map.locator('.u-over').hover();
  await expect(map.locator('.readout')).toContainText('0 V: BER ≤ 1e-10');
  await map.locator('.u-over').press('+');
  await map.locator('.u-over').press('ArrowUp');
  await expect(map.locator('.readout')).toContainText('11.25 mV');
  for (const [format, text] of [
    ['PNG', 'PNG'],
    ['SVG', 'Upper bound only'],
    ['CSV', 'upper bound'],
  ]) {
    await download(user.path(format), () =>
      map.getByRole('button', { name: `Save the plot as ${format}` }).click(),
    );
    expect(readFileSync(user.path(format), 'utf8')).toContain(text);
  }
});

test('a plot keeps its canvas and its zoom when its figure changes', async ({ user, window }) => {
  const { page, button, picture } = window;
  const input = (name) => page.getByRole('textbox', { name, exact: true });
  await button('Start a virtual cht16').click();
  await button('Learn and program').click();
  await button('All raw').click();
  await button('Program and verify').click();
  await expect(page.getByTestId('program-state')).toContainText('The board holds these');
  await button('Live').click();
  await input('Length').fill('1s');
  await input('Save as').fill(user.path('signal.edf'));
  await button('Record to EDF+').click();
  await button('Open the recording').click();
  await button('Learn from it').click();
  await button('Learn rows').click();

  const card = cardOf(page, 'Channel 0');
  await card.getByRole('button', { name: 'Zoom in' }).click();
  const zoomed = await timeRange(card.locator('.plot'));
  expect(zoomed[0]).toBeGreaterThan(15);
  const canvas = await card.locator('canvas').elementHandle();
  const pixels = () => canvas.evaluate((element) => element.toDataURL());
  const before = await pixels();
  await page.locator('.heat-cells i').nth(32).click();
  await expect.poll(async () => (await pixels()) !== before).toBe(true);
  await picture('zoomed-energy');
  expect(await timeRange(card.locator('.plot'))).toEqual(zoomed.map((end) => expect.closeTo(end)));
});
