import { readFileSync, writeFileSync } from 'node:fs';
import { drawnLanes, expect, test } from './fixture';

test('opens a raw file from its stated facts, exports it and learns from it', async ({
  user,
  window,
}) => {
  const { page, button, traces, picture, chooseFile } = window;
  const input = (name) => page.getByRole('textbox', { name, exact: true });
  const counts = Int16Array.from(
    { length: 4 * 4000 },
    (_, at) => 300 * Math.sin(at / (200 + 90 * (at % 4))) + 60 * Math.sin(at / 23),
  );
  writeFileSync(user.path('probe.bin'), counts);
  await button('Recordings').click();
  await chooseFile(user.path('probe.bin'), () => button('Open a recording…').click());
  await expect(page.getByText('if it is raw binary')).toBeVisible();
  await input('Sample rate').fill('2k');
  await page.getByLabel('Sample type').selectOption('int16');
  await input('Channel count').fill('4');
  await input('Unit').fill('µV');
  await input('Scale').fill('0.5');
  await picture('recordings-facts');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Raw binary, 2 s, 4 channels')).toBeVisible();
  await expect.poll(() => drawnLanes(traces, 4)).toBeGreaterThan(0);
  await picture('manual-recordings');

  await input('File channels').fill('2');
  await input('From').fill('1');
  await chooseFile(user.path('out.csv'), () => button('As CSV…').click());
  await expect(page.getByText('Saved out.csv.')).toBeVisible();
  expect(readFileSync(user.path('out.csv'), 'utf8').split('\r\n').slice(0, 2)).toEqual([
    '\uFEFFTime (s),Channel 2 (µV)',
    `1,${counts[8001] / 2}`,
  ]);

  await button('Learn from it').click();
  await expect(input('Recording')).toHaveValue(user.path('probe.bin'));
  await expect(input('Sample rate')).toHaveValue('2k');
  await button('Learn rows').click();
  await expect(button('3: Channel 4')).toBeVisible();
  await picture('recordings-learn');
});

test('power and area follow their constants as they are typed', async ({ window }) => {
  const { page, button, metric, picture } = window;
  await button('Power and area').click();
  await expect(metric('conventionalPowerW')).toContainText('10.55 mW');
  await picture('manual-budget');
  await page.getByLabel('Radio bit').fill('0');
  await expect(metric('conventionalPowerW')).toContainText('950.2 µW');
  await page.getByLabel('Radio bit').fill('much');
  await expect(page.getByText('is not a number in J')).toBeVisible();
  await expect(button('Store as a run')).toBeDisabled();
  await button('Defaults').click();
  await page.getByText('Spike DSP', { exact: true }).click();
  await page.getByLabel('Sparsity').fill('95');
  await expect(metric('spikeCompressorPowerW')).toContainText('41.07 nW');
  await picture('budget-spikes');
  await button('Store as a run').click();
  await expect(page.getByRole('cell', { name: 'yours' })).toBeVisible();
});
