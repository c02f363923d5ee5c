import { fileOf, quantisedSine } from '../support/converter';
import { drop, expect, test } from './fixture';

test("a virtual ADC's spectrum, sweep and linearity are measured, and dropped codes analysed", async ({
  window,
}) => {
  const { page, button, metric, picture, application } = window;
  const valueOf = async (name) => parseFloat(await metric(name).textContent());
  await button('Converter').click();
  await button('Start a virtual cht16').click();
  await page.getByLabel('Frequency', { exact: true }).fill('2.3k');
  await button('Measure the spectrum').click();
  await expect(metric('enobFullScale')).toHaveText(/^9\.\d+ bits$/, { timeout: 30_000 });
  await picture('manual-adc-spectrum');

  await button('Sweep').click();
  await button('Run the sweep').click();
  await expect(metric('dynamicRangeDb')).toContainText('extrapolated', { timeout: 30_000 });
  await picture('adc-sweep');

  await button('Linearity').click();
  await button('Measure the linearity').click();
  await expect(metric('maxDnlLsb')).toContainText('LSB', { timeout: 30_000 });
  await picture('adc-linearity');

  await button('Spectrum').click();
  const text = quantisedSine({ cycles: 1021.3 }).join('\n');
  // A file made up by a page has no path in Electron.
  if (application) {
    await page.getByLabel('Capture', { exact: true }).fill(fileOf(text));
    await button('Analyse the file').click();
  } else await drop(page, 'codes.csv', text);
  await expect.poll(() => valueOf('enob')).toBeCloseTo(12, 1);
  await picture('adc-file');
});
