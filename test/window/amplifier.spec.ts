import { expect, test } from './fixture';

test('the amplifier is measured, and figures of merit are worked out', async ({ window }) => {
  const { page, button, metric, picture } = window;
  const input = (name) => page.getByRole('textbox', { name, exact: true });
  const choose = (title) => page.getByLabel('Measurement').selectOption({ label: title });
  await button('Converter').click();
  await button('Amplifier').click();
  await button('Start a virtual cht16').click();
  await button('Measure').click();
  await expect(metric('lowCornerHz')).toHaveText(/^(4|5)\d\.\d+ mHz/, { timeout: 80_000 });
  await picture('manual-amplifier');

  await choose('Noise, NEF and PEF');
  await input('Length').fill('1');
  await button('Measure').click();
  await expect(metric('noiseV')).toHaveText(/^≥ [23]\.\d+ µV/);
  await picture('amplifier-noise');
  await choose('Crosstalk');
  await button('Measure').click();
  await expect(metric('crosstalkDb')).toHaveText(/^-[45]\d/, { timeout: 30_000 });
  await picture('amplifier-crosstalk');

  await button('Figures of merit').click();
  await button("Fill in those of cht16's paper").click();
  await button('Work out the figures').click();
  await expect(metric('waldenFj')).toHaveText('118.5 fJ');
  await picture('amplifier-merit');
});
