// The flow on a generated signal. Its screenshots are the ones in docs/images.
import { drawnLanes, expect, test } from './fixture';

test('learns from its own recording, with a preset and an edit on the way', async ({
  user,
  window,
}) => {
  const { page, button, traces, metric, picture } = window;
  const input = (name) => page.getByRole('textbox', { name, exact: true });
  await button('Start a virtual cht16').click();
  await button('Learn and program').click();
  await button('All raw').click();
  await button('Program and verify').click();
  await expect(page.getByTestId('program-state')).toContainText('The board holds these');

  await button('Live').click();
  await input('Length').fill('1s');
  await input('Save as').fill(user.path('generated/raw-recording-of-cht16.edf'));
  await button('Record to EDF+').click();
  await button('Open the recording').click();
  await button('Learn from it').click();
  await button('Learn rows').click();
  await expect(button('0: ch0')).toBeVisible();

  const rows = page.getByLabel('Rows of the selected channel, sequencies');
  await page.getByLabel('Rows of all channels').selectOption('band-pass-1');
  await expect(rows).toHaveValue('8 9 10 11 12 13 14 15');
  await page.locator('.heat-cells i').first().click();
  await expect(page.getByText('Channel 0 has 9 rows; a LUT takes 8.')).toBeVisible();
  await expect(button('Program and verify')).toBeDisabled();
  await page.getByLabel('Rows of all channels').selectOption('learned');
  await page.mouse.move(0, 0);
  await expect(button('Dismiss')).toHaveCount(0);
  await picture('manual-learn');
  await button('Program and verify').click();
  await expect(page.getByTestId('program-state')).toContainText('The board holds these');

  await button('Playback').click();
  await button('Play').click();
  await expect(metric('mismatchedWords')).toHaveText('0');
  await expect(metric('effectiveCompressionRatio')).toHaveText('5');
  await expect.poll(() => drawnLanes(traces, 16)).toBe(16);
  await expect(button('Dismiss')).toHaveCount(0);
  await picture('manual-playback');

  await button('Live').click();
  await button('Hold to zoom and pan').click();
  await expect(button('Zoom in')).toBeVisible();
  await page.reload();
  await expect(traces).toHaveAttribute('data-range');
  const range = await traces.getAttribute('data-range');
  await expect(traces).not.toHaveAttribute('data-range', range);
});
