import { expect, test } from './fixture';

test('adds an instrument, talks to it, and offers it again without contacting it', async ({
  open,
  user,
}) => {
  const served = await user.serve(
    'virtual',
    'mpf-pll',
    '--port',
    'tcp://127.0.0.1:0',
    '--scpi-port',
    '0',
  );
  const { generator } = served.instruments;
  const showTab = async ({ page, button }) => {
    await button('PLL').click();
    await button('Instruments').click();
    return page.getByRole('region', { name: 'Instruments', exact: true }).locator('tbody tr');
  };
  const first = await open();
  const { page, button, picture } = first;
  const rows = await showTab(first);
  await picture('instruments-empty');
  await button('Start a virtual mpf-pll').click();
  await expect(rows).toHaveCount(2);
  await page.getByLabel('Address').fill(generator.replace('tcp://', ''));
  await button('Add').click();
  await expect(rows).toContainText([
    /Used by runs/,
    /Another/,
    /RF generator.*virtual.*Used by runs/,
  ]);

  const [line, log] = [page.getByLabel('SCPI command'), page.getByRole('log')];
  for (const command of ['FREQ 881.25 MHz', 'FREQ?', 'POW 40']) {
    await line.fill(command);
    await line.press('Enter');
    await expect(line).toHaveValue('');
  }
  await expect(log).toContainText('8.81250000000E+8');
  await expect(log).toContainText('Error queue: -222,"Data out of range"');
  await line.press('ArrowUp');
  await line.press('ArrowUp');
  await expect(line).toHaveValue('FREQ?');
  await picture('manual-instruments');
  await first.close();

  const second = await open();
  const rowsNow = await showTab(second);
  await expect(second.page.getByText('No instruments')).toBeVisible();
  await second.button(`Connect ${generator}`).click();
  await expect(rowsNow).toHaveCount(1);
  await served.stop();
  await expect(rowsNow).toContainText('The connection was lost.');
  await second.picture('instruments-lost');
  await second.button(`Remove ${generator}`).click();
  await expect(rowsNow).toHaveCount(0);
});
