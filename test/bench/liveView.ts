// The real window with a virtual board, drawn in software.
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from '@shared/math/arrays';
import { newUser } from '../support/processes';
import { openElectron } from '../support/windows';

const SAMPLE_INTERVAL_S = 5;
const TARGET_FRAMES_PER_SECOND = 30;
/** Garbage collection moves the total by a few per cent either way. */
const TARGET_GROWTH_PERCENT = 5;

const mean = (values) => sum(values) / values.length;
const rounded = (value) => Number(value.toFixed(1));

function countFramesOfEmptyPage() {
  return new Promise((resolve) => {
    let frames = 0;
    const count = () => (frames++, requestAnimationFrame(count));
    count();
    setTimeout(() => resolve(frames / 3), 3000);
  });
}

export async function benchLiveView(minutes) {
  const { page, application } = await openElectron(newUser(), { width: 1280, height: 800 });
  const version = await application.evaluate(() => process.versions.electron);
  console.log(
    `\nLive view of 16 channels for ${minutes} min; Electron ${version}, 1280 × 800, no GPU`,
  );
  const emptyRate = await page.evaluate(countFramesOfEmptyPage);
  await page.reload();
  await page.getByRole('button', { name: 'Start a virtual cht16' }).click();
  await page.locator('[data-lanes="16"]').waitFor();

  const progress = () =>
    page.evaluate(() => [
      Number(document.querySelector('[data-frames]').dataset.frames),
      performance.now(),
    ]);
  const [rates, totalsMiB] = [[], []];
  for (let last = await progress(); rates.length * SAMPLE_INTERVAL_S < 60 * minutes;) {
    await sleep(1000 * SAMPLE_INTERVAL_S);
    const now = await progress();
    rates.push((1000 * (now[0] - last[0])) / (now[1] - last[1]));
    last = now;
    const processes = await application.evaluate(({ app }) => app.getAppMetrics());
    totalsMiB.push(sum(processes.map(({ memory }) => memory.workingSetSize / 1024)));
  }
  const health = await page.getByTestId('link-health').textContent();

  // The first tenth is warm-up: the ring fills, and heaps find their size.
  const tenth = Math.ceil(totalsMiB.length / 10);
  const [earlyMiB, lateMiB] = [totalsMiB.slice(tenth, 2 * tenth), totalsMiB.slice(-tenth)].map(
    mean,
  );
  const growthPercent = 100 * (lateMiB / earlyMiB - 1);
  const slowest = Math.min(...rates);
  return [
    { case: 'baseline: frames/s with nothing to draw', value: rounded(emptyRate) },
    { case: 'frames/s, mean', value: rounded(mean(rates)) },
    {
      case: `frames/s, slowest ${SAMPLE_INTERVAL_S} s`,
      value: rounded(slowest),
      target: `≥ ${TARGET_FRAMES_PER_SECOND}`,
      met: slowest >= TARGET_FRAMES_PER_SECOND,
    },
    { case: 'baseline: MiB in all processes, second tenth', value: rounded(earlyMiB) },
    { case: 'MiB, last tenth', value: rounded(lateMiB) },
    {
      case: 'growth, %',
      value: rounded(growthPercent),
      target: `≤ ${TARGET_GROWTH_PERCENT}`,
      met: growthPercent <= TARGET_GROWTH_PERCENT,
    },
    { case: 'link', value: health, target: 'no errors', met: health.endsWith('no errors') },
  ];
}
