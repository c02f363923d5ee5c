import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bathtub } from '../support/figures';
import { madeUpDie, storeRun } from '../support/runs';
import { expect, test } from './fixture';

test('filters, compares and reports a lot', async ({ user, open }) => {
  for (let index = 0; index < 40; index++) {
    const figure = bathtub();
    for (const series of figure.series) series.x = series.x.map((x) => x * (1 + index / 200));
    const registers = { before: { tap: 0 }, after: { tap: index % 3 } };
    storeRun(user.home, madeUpDie(index, 3, { registers }), [figure]);
  }
  storeRun(user.home, madeUpDie(40, 1, { partOf: 'a plan' }));
  writeFileSync(join(storeRun(user.home, madeUpDie(-1, 1)), 'run.json'), '{');
  const { page, button, picture, chooseFile } = await open();
  const rows = page.getByRole('region', { name: 'Runs', exact: true }).getByRole('listitem');
  const comparison = page.getByRole('article', { name: 'Comparison' });

  await button('Runs').click();
  await expect(page.getByText('41 runs')).toBeVisible();
  await rows.nth(0).getByRole('checkbox').click();
  await rows
    .nth(2)
    .getByRole('checkbox')
    .click({ modifiers: ['Shift'] });
  const differences = page.getByRole('region', { name: 'Registers that differ after the runs' });
  await expect(differences.getByRole('row').last()).toHaveText('tap120');
  await differences.scrollIntoViewIfNeeded();
  await picture('runs-overlay');

  await button('Filter').click();
  await page.getByLabel('Steps of plans').check();
  await expect(page.getByText('42 runs')).toBeVisible();
  await page.getByLabel('Steps of plans').uncheck();
  await page.getByLabel('Outcome').selectOption('damaged');
  await expect(rows).toHaveCount(1);
  await page.getByLabel('Outcome').selectOption('');
  await page.getByLabel('From', { exact: true }).fill('2025-03-12');
  await expect(rows).toHaveCount(0);
  await page.getByLabel('From', { exact: true }).fill('2025-03-09');
  await page.getByLabel('Of die').fill('W3-*');
  await page.getByLabel('Select all that are listed').check();
  await expect(comparison).toContainText('40 simulated dies');
  await comparison.evaluate((element) => element.scrollTo(0, 0));
  await picture('manual-runs');

  const path = user.path('lot.csv');
  await chooseFile(path, () => button('Statistics').click());
  await expect(page.getByText(`Saved ${path}`)).toBeVisible();
  expect(readFileSync(path, 'utf8')).toContain('lane2.eyeWidthUi,UI,,0.3,,40,0,0');
});

test('repeats a run of the terminal on the same virtual die', async ({ user, open }) => {
  const { result: first } = await user.json('pll', 'lock', '--port', 'virtual', '--seed', '7');
  const { page, button, picture } = await open();
  await button('Runs').click();
  await button('Repeat…').click();
  await expect(page.getByRole('dialog')).toContainText('seed 7');
  await picture('runs-repeat');
  await button('Repeat').click();
  await expect(page.getByRole('region', { name: 'Set-up' })).toContainText(`Repeats${first.id}`);
  expect((await user.json('runs')).result[0].metrics).toEqual(first.metrics);
});
