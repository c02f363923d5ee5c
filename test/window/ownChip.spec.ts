import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from './fixture';

const SLOW = { timeout: 60_000 };

async function startVirtual({ page, button, chooseFile }, example) {
  await chooseFile(resolve('examples', example), () =>
    page.getByLabel('Chip', { exact: true }).selectOption('Map file…'),
  );
  await expect(page.getByLabel('Chip', { exact: true })).toContainText(example);
  await button('Virtual').click();
}

test("a user's receiver calibrates and gets its bathtub", async ({ window }) => {
  const { page, button, metric, picture } = window;
  await startVirtual(window, 'quad-rx.map.yaml');
  await page.getByLabel('Seed').fill('2');
  await button('Restart with these').click();
  await button('Calibrate').last().click();
  await expect(metric('eyeWidthUi')).toContainText('UI (extrapolated)', SLOW);
  await picture('own-calibration');
  await page.getByRole('navigation', { name: 'Receiver' }).getByText('Bathtub').click();
  await button('Measure the bathtub').click();
  await expect(metric('lowestBer')).toHaveText('≤ 1e-12', SLOW);
  await expect(page.getByRole('region', { name: 'Bathtub of lane 1' })).toBeVisible();
  await expect(metric('eyeWidthUi')).toHaveText(/^0\.[1-4]\d* UI/);
  await picture('manual-own-chip');
});

test('wide fields are edited exactly, and the map is exported', async ({ window, user }) => {
  const { page, button, picture, chooseFile } = window;
  const input = (name) => page.getByLabel(name, { exact: true });
  await button('Registers').click();
  await startVirtual(window, 'synthesiser.map.yaml');
  const pattern = 2n ** 255n + 1n;
  for (const [name, typed, shown] of [
    ['start_time', '-9223372036854775807', '-9223372036854775807'],
    ['tuning', '10 MHz', '2814749767107'],
    ['hop_pattern', `0x${pattern.toString(16)}`, `${pattern}`],
  ]) {
    await input(name).fill(typed);
    await input(name).press('Enter');
    await expect(input(name)).not.toHaveClass(/edited/);
    await expect(input(name)).toHaveValue(shown);
  }
  await input('Word').selectOption({ index: 5 });
  await button('Bit 1').click();
  await expect(input('hop_pattern')).toHaveValue(`${pattern + 2n ** 161n}`);
  await picture('wide-fields');
  await button('Undo hop_pattern').click();
  await expect(input('hop_pattern')).toHaveValue(`${pattern}`);
  await expect(page.locator('.write-log')).toContainText('0 → -0x7FFFFFFFFFFFFFFF');

  const path = user.path('registers.v');
  await chooseFile(path, () => input('Export the map').selectOption('Verilog register block'));
  await expect.poll(() => existsSync(path)).toBe(true);
  expect(readFileSync(path, 'utf8')).toContain('output reg [255:0] hop_pattern_o');
});
