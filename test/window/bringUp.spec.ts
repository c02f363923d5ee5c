import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dataFile, SEEG } from '../support/data';
import { boardOnCable } from '../support/processes';
import { drawnLanes, expect, test, timeRange } from './fixture';

test('learns, programs, plays back and reports over a serial cable', async ({ user, window }) => {
  const { page, button, traces, metric, picture, chooseFile } = window;
  const recording = dataFile(SEEG, test.skip);
  const { port } = await boardOnCable(user);

  await page.getByLabel('Port', { exact: true }).fill(port);
  await button('Connect').click();
  await expect(page.getByText('VIRTUAL BOARD', { exact: true })).toBeVisible();
  await expect(traces).toHaveAttribute('data-lanes', '16');
  await page.getByLabel('Die').fill('<b>W3-17');

  await button('Learn and program').click();
  await chooseFile(recording, () => button('Browse for recording').click());
  await expect(page.getByRole('textbox', { name: 'Recording' })).toHaveValue(recording);
  await button('Learn rows').click();
  await button("8: L'11").click();
  // NumPy picks these for this channel.
  await expect(page.getByLabel('natural indices').last()).toHaveValue('0 32 48 16 24 40 8 4');
  await expect(page.locator('.heat-cells i')).toHaveCount(16 * 64);
  await expect(page.locator('.heat-cells i.marked')).toHaveCount(16 * 8);
  await picture('learn-sequency');
  await button('Natural').click();
  await expect(page.locator('.heat-cells').first().locator('i').nth(32)).toHaveClass('marked');
  await picture('learn-natural');
  await button('Program and verify').click();
  await expect(page.getByTestId('program-state')).toContainText('The board holds these');

  await button('Playback').click();
  await expect(page.getByLabel('Rows and settings', { exact: true })).toHaveValue('board');
  await button('Play').click();
  await expect(metric('snrDb')).toHaveText('20.78 dB');
  await expect(metric('mismatchedWords')).toHaveText('0');
  await page.getByLabel('Decoder', { exact: true }).selectOption('learned');
  await button('Play').click();
  await expect(metric('snrDb')).toHaveText('24.39 dB');
  await expect.poll(() => drawnLanes(traces, 16)).toBe(16);
  await picture('playback');

  for (const format of ['PDF', 'HTML']) {
    const path = user.path(`report.${format.toLowerCase()}`);
    await chooseFile(path, () => button(format).click());
    await expect(page.getByText(`Saved ${path}`)).toBeVisible();
  }
  const pdfText = execFileSync('pdftotext', [user.path('report.pdf'), '-'], { encoding: 'utf8' });
  for (const text of ['24.39 dB', '<b>W3-17', 'SIMULATED DATA', 'ch15.lut7'])
    expect(pdfText).toContain(text);
  expect(readFileSync(user.path('report.html'), 'utf8')).toContain('24.39 dB');

  await button('Show the run').click();
  await expect(page.getByRole('region', { name: 'Runs' }).getByRole('listitem')).toHaveCount(4);
  await expect(page.getByRole('region', { name: 'Set-up' })).toContainText('<b>W3-17');
  await picture('runs');

  // The decoder came to the board with the LUTs, so it works on the live stream too.
  await button('Neural').click();
  await button('Live').click();
  await button('Learned decoder').click();
  await expect(button('Learned decoder')).toHaveAttribute('aria-pressed', 'true');
  const [, endS] = await timeRange(traces);
  await expect.poll(async () => (await timeRange(traces))[1]).toBeGreaterThan(endS + 0.5);
});

test('records through a reload, marks events, and reopens with zoom and pan', async ({
  user,
  window,
}) => {
  const { page, button, traces, picture, download } = window;
  await expect(button('Start a virtual cht16')).toBeVisible();
  await picture('first-launch');
  await button('Start a virtual cht16').click();
  await expect.poll(() => drawnLanes(traces, 16)).toBe(16);

  await page.getByLabel('Save as', { exact: true }).fill(user.path('night.edf'));
  await button('Record to EDF+').click();
  await expect(page.getByTestId('activity-step')).toHaveText(/Recorded [1-9]/);
  await page.reload();
  await expect(page.getByTestId('activity-step')).toHaveText(/Recorded [3-9]/);
  await page.getByLabel('Event text').fill('light on <i>');
  await button('Mark').click();
  await expect(page.getByTestId('activity-step')).toHaveText(/Recorded (4\.[5-9]|[5-9]|\d\d)/);
  await picture('recording');
  await button('Stop recording').click();
  await button('Open the recording').click();

  const { result } = await user.json('inspect', 'night.edf');
  expect(result).toMatchObject({
    gaps: [],
    simulated: true,
    annotations: [{ text: 'light on <i>' }],
  });
  await expect.poll(() => timeRange(traces)).toEqual([0, result.durationS]);
  await expect.poll(() => drawnLanes(traces, 16)).toBe(16);
  await picture('viewer');

  await button('Zoom in').click();
  const [startS, endS] = await timeRange(traces);
  expect(endS - startS).toBeCloseTo(result.durationS / 2);
  await traces.hover();
  await page.mouse.down();
  await page.mouse.move(300, 400);
  await page.mouse.up();
  expect((await timeRange(traces))[0]).toBeGreaterThan(startS);
  await page.mouse.wheel(0, -400);
  await expect
    .poll(async () => (await timeRange(traces)).reduce((a, b) => b - a))
    .toBeLessThan(endS - startS);

  await page.getByRole('button', { name: 'light on <i>' }).click();
  await expect
    .poll(async () => (await timeRange(traces)).reduce((a, b) => (a + b) / 2))
    .toBeCloseTo(result.annotations[0].onsetS);
  for (const [format, start] of [
    ['PNG', '\x89PNG'],
    ['SVG', '<svg'],
    ['CSV', '\xef\xbb\xbfChannel'],
  ]) {
    await download(user.path(format), () => button(`Save the plot as ${format}`).click());
    expect(readFileSync(user.path(format), 'latin1').startsWith(start)).toBe(true);
  }

  await button('Decode from the coefficients').click();
  await expect(page.getByRole('heading', { name: 'recording.edf' })).toBeVisible();
  await expect(page.getByRole('button', { name: 'light on <i>' })).toBeVisible();
});

test('ends a recording cleanly on quitting, and remembers the settings', async ({ user, open }) => {
  const first = await open();
  await first.button('Dark theme').click();
  await first.page.getByLabel('Die').fill('A7');
  await first.button('Start a virtual cht16').click();
  await first.button('Record to EDF+').click();
  await expect(first.page.getByTestId('activity-step')).toHaveText(/Recorded [2-9]/);
  await first.picture('live-dark');
  await first.close();

  expect((await user.json('runs')).result).toMatchObject([{ status: 'done', die: 'A7' }]);
  const second = await open();
  await expect(second.page.getByLabel('Die')).toHaveValue('A7');
  await expect(second.page.locator('html')).toHaveAttribute('data-theme', 'dark');
});
