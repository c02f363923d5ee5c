import { writeFileSync } from 'node:fs';
import { indices } from '@shared/math/arrays';
import { NeuralGenerator } from '@shared/neural/generatedSignals';
import { buildEdf } from '../support/edf';
import { drawnLanes, expect, test } from './fixture';

/** Generated signals in microvolts. `change` may filter each. */
function generated(user, channelCount, rateHz, seconds, change = (samples) => samples) {
  const volts = indices(channelCount).map(() => new Float64Array(rateHz * seconds));
  new NeuralGenerator(channelCount, rateHz, 3).fill(volts);
  const signals = volts.map((samples, channel) => ({
    label: `E${channel + 1}`,
    perRecord: rateHz,
    values: Array.from(change(samples), (value) => Math.round(1e6 * value)),
  }));
  writeFileSync(user.path('generated.edf'), buildEdf({ signals }));
  return user.path('generated.edf');
}

test('lbcs8 is tuned to an SNR, and plays back at it', async ({ user, window }) => {
  const { page, button, traces, metric, picture } = window;
  const input = (name) => page.getByRole('textbox', { name, exact: true });
  await picture('first-launch-chips');
  await button('Start a virtual lbcs8').click();
  await expect.poll(() => drawnLanes(traces, 8)).toBe(8);
  await picture('lbcs-live');
  await button('Learn and program').click();
  await input('Recording').fill(generated(user, 8, 5000, 2));
  await input('Target SNR').fill('12');
  await button('Learn, program and verify').click();
  await expect(metric('trainingSnrDb')).toHaveText(/^12(\.0\d)? dB/);
  await expect(button('Dismiss')).toHaveCount(0);
  await picture('manual-thresholds');
  const [snr, rate] = [
    await metric('snrDb').textContent(),
    await metric('bitRateBps').textContent(),
  ];
  await button('Playback').click();
  await button('Play').click();
  await expect(metric('mismatchedWords')).toHaveText('0');
  await expect(metric('snrDb')).toHaveText(snr);
  await expect(metric('bitRateBps')).toHaveText(rate);
});

test('mcs16 streams, learns, and plays back with a sparse decoder', async ({ user, window }) => {
  const { page, button, traces, metric, picture } = window;
  await button('Start a virtual mcs16').click();
  await expect.poll(() => drawnLanes(traces, 16)).toBe(16);
  await picture('mcs-live');
  await button('Learn and program').click();
  await page
    .getByRole('textbox', { name: 'Recording', exact: true })
    .fill(generated(user, 16, 4000, 1));
  await page.getByRole('textbox', { name: 'Sums an instant (M)' }).fill('2');
  await button('Learn, program and verify').click();
  await expect(metric('effectiveCompressionRatio')).toHaveText('6.4');
  await picture('mcs-learn');
  await button('Playback').click();
  await page.getByLabel('Decoder', { exact: true }).selectOption('l12');
  await button('Play').click();
  await expect(metric('mismatchedWords')).toHaveText('0', { timeout: 60_000 });
  await expect(metric('bitRateBps')).toHaveText('80 kb/s');
  await picture('mcs-playback');
  await button('Live').click();
  await button('Learned decoder').click();
  await expect.poll(() => drawnLanes(traces, 16)).toBe(16);
});

test('spikes are found without a board, and their factor is programmed', async ({
  user,
  window,
}) => {
  const { page, button, metric, picture } = window;
  const input = (name) => page.getByRole('textbox', { name, exact: true });
  const highPass = (samples) => {
    let slow = samples[0];
    return samples.map((value) => value - (slow += 0.09 * (value - slow)));
  };
  await button('Spikes').click();
  await input('Recording').fill(generated(user, 1, 20_000, 12, highPass));
  await input('Threshold factor (C)').fill('40');
  await button('Detect spikes').click();
  await expect(metric('recoveryErrorPercent')).toHaveText('0 %');
  await button('Start a virtual spike-cs').click();
  await button('Program the factor 40').click();
  await expect(page.getByText('The board holds the factor 40.')).toBeVisible();
  await expect(button('Dismiss')).toHaveCount(0);
  await picture('manual-spikes');
  await button('Live').click();
  await page.waitForTimeout(2000);
  await picture('spike-live');
});
