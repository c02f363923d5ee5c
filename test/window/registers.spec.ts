import { readFileSync, writeFileSync } from 'node:fs';
import { drop, expect, test } from './fixture';

test('edits, marks, undoes and logs fields, and saves and loads profiles', async ({
  user,
  window,
}) => {
  const { page, button, picture, chooseFile } = window;
  const row = (name) => page.locator(`[data-field="${name}"]`);
  const input = (name) => page.getByLabel(name, { exact: true });
  const type = async (name, text) => {
    await input(name).fill(text);
    await input(name).press('Enter');
  };
  await button('Registers').click();
  await button('Start a virtual cht16').click();
  await page.getByLabel('Search fields').fill('ch2.');
  await expect(page.locator('[data-field]')).toHaveCount(12);

  await type('ch2.lut3', '0x2A');
  await expect(input('ch2.lut3')).toHaveValue('42');
  await type('ch2.lut4', '0b101');
  await expect(input('ch2.lut4')).toHaveValue('5');
  await type('ch2.bias', '120 nA');
  await expect(input('ch2.bias')).toHaveValue('3');
  await expect(row('ch2.bias')).toContainText('120 nA');
  await input('ch2.mode').selectOption('raw (0)');
  await expect(page.getByLabel('differs', { exact: true })).toHaveCount(4);

  await type('ch2.lut0', '64');
  await expect(page.getByRole('alert')).toHaveText('ch2.lut0 cannot be 64; use 0 to 63.');
  await picture('registers');
  await input('ch2.lut0').press('Escape');
  await button('Bit 1').click();
  await expect(input('ch2.lut0')).toHaveValue('2');
  await button('Undo ch2.lut0').click();
  await expect(input('ch2.lut0')).toHaveValue('0');
  await button('Hex').click();
  await expect(input('ch2.lut3')).toHaveValue('0x2A');
  const log = page.getByRole('region', { name: 'Write log' }).getByRole('listitem');
  await expect(log).toHaveCount(6);
  await expect(log.first()).toContainText(/ch2\.lut0.*2 → 0.*verified.*undo/);

  await chooseFile(user.path('saved.yaml'), () => button('Save profile…').click());
  await expect(page.getByText(/^Saved /)).toBeVisible();
  expect(readFileSync(user.path('saved.yaml'), 'utf8')).toContain('ch2.lut3: 42');
  await type('ch2.lut3', '1');
  await chooseFile(user.path('saved.yaml'), () =>
    page.getByLabel('Compare with').selectOption('other'),
  );
  await page.getByLabel('Only the 1 that differs').check();
  await expect(page.locator('[data-field]')).toHaveCount(1);

  writeFileSync(user.path('bad.yaml'), 'fields:\n  ch2.lut3: 7\n  ch2.gain: 9\n');
  await chooseFile(user.path('bad.yaml'), () => button('Load profile…').click());
  await expect(page.getByRole('alert').last()).toContainText('ch2.gain cannot be 9');
  await expect(input('ch2.lut3')).toHaveValue('0x01');
  await chooseFile(user.path('saved.yaml'), () => button('Load profile…').click());
  await expect(page.locator('[data-field]')).toHaveCount(0);
});

test('tests the registers through the generated form', async ({
  window: { page, button, metric },
}) => {
  await button('Virtual').click();
  await button('Runs').click();
  await button('Start a run…').click();
  await page.getByLabel('Procedure').selectOption('Register test');
  await button('Run').click();
  await expect(metric('testedFields')).toHaveText(/^1[89]\d$/);
  await expect(metric('failedFields')).toHaveText('0');
});

test('programming one channel keeps an edit made to another', async ({
  window: { page, button },
}) => {
  const field = page.getByLabel('ch0.lut7', { exact: true });
  await button('Start a virtual cht16').click();
  await button('Learn and program').click();
  await page
    .getByRole('group', { name: 'Mode of channel 2', exact: true })
    .getByText('Raw')
    .click();
  await button('Registers').click();
  await page.getByLabel('Search fields').fill('ch0.lut7');
  await field.fill('63');
  await field.press('Enter');
  await expect(button('Undo ch0.lut7')).toBeEnabled();
  await button('Neural').click();
  await expect(page.getByTestId('program-state')).toContainText('1 channel not on the board');
  await button('Program and verify').click();
  await expect(page.getByTestId('program-state')).toContainText('The board holds these');
  await expect(page.getByLabel('Rows of the selected channel, natural')).toHaveValue(/ 63$/);
});

test('a dropped phase-noise table is analysed', async ({
  window: { page, button, metric, application },
}) => {
  test.skip(Boolean(application), 'A file made up by a page has no path in Electron.');
  await expect(button('Virtual')).toBeVisible();
  await drop(page, 'flat.csv', 'Carrier Frequency,1 GHz\nOffset (Hz),dBc/Hz\n1k,-120\n100M,-120\n');
  // √(2 × 10⁻¹² × 10⁸) / 2π GHz
  await expect(metric('rmsJitterPs')).toContainText('2.25');
});

test('a dropped register map becomes the chip', async ({
  window: { page, button, application },
}) => {
  test.skip(Boolean(application), 'A file made up by a page has no path in Electron.');
  await expect(button('Virtual')).toBeVisible();
  await drop(page, 'dac.yaml', readFileSync('examples/tiny-dac.map.yaml', 'utf8'));
  await expect(page.getByText('dac.yaml is the chip of the next connection.')).toBeVisible();
  await button('Virtual').click();
  await button('Show its registers').click();
  await expect(page.locator('[data-field]')).toHaveCount(10);
});
