import { expect, test } from './fixture';

test('measures the power and the radio of a virtual chip, and adds up its budget', async ({
  open,
}) => {
  const { page, button, picture } = await open();
  const expectShown = (text) => expect(page.getByText(text).first()).toBeVisible();
  await button('Converter').click();
  await button('Power').click();
  await expect(button('Measure the current')).toBeDisabled();
  await button('Start a virtual cht16').click();

  await page.getByLabel('Core voltage').fill('1.8 V');
  await button('Measure the current').click();
  await expectShown('cannot bear a core voltage of 1.8 V');
  await page.getByLabel('Core voltage').fill('1 V');
  for (const [choice, action, tile] of [
    ['Modes', 'Measure the current', 'Energy drawn a bit'],
    ['LDO', 'Measure the regulation', 'Lowest input that regulates'],
    ['Link', 'Measure the efficiency', 'Rectifier at 401.45 µW'],
  ]) {
    await page.getByRole('main').locator(button(choice)).click();
    await button(action).click();
    await expectShown(tile);
    await picture(`power-${choice}`);
  }

  await button('Budget').click();
  await button('Use the last measurements').click();
  await button('Add up the budget').click();
  await expect(page.getByText(/^Run .*\(simulated\)$/)).toHaveCount(5);
  await picture('power-budget');

  await button('Radio').click();
  await button('Measure the pulse').click();
  await expectShown('Margin to the mask');
  await picture('manual-radio');
  await page.getByLabel('Gain to EIRP').fill('25 dB');
  await button('Measure the pulse').click();
  await expectShown(/dB over the mask at/);
});
