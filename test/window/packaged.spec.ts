// The Linux package, built around the Electron that the other tests use.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { boardOnCable, newUser } from '../support/processes';
import { cleanUp, scratchFolder } from '../support/scratch';
import { openElectron } from '../support/windows';
import { drawnLanes } from './fixture';

function buildPackage() {
  const [output, electron] = [scratchFolder(), dirname(process.env.CHIPBENCH_ELECTRON)];
  const version = readFileSync(join(electron, 'version'), 'utf8').trim().replace(/^v/, '');
  const settings = {
    electronDist: electron,
    electronVersion: version,
    'directories.output': output,
  };
  const overrides = Object.entries(settings).map(([key, value]) => `-c.${key}=${value}`);
  execFileSync('npx', ['electron-builder', '--linux', '--dir', ...overrides], {
    env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
  });
  const folder = process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`;
  return join(output, folder, 'chipbench');
}

test.afterEach(cleanUp);

test('the package starts, records over a serial cable and writes a PDF', async () => {
  test.skip(process.platform !== 'linux', 'It is the Linux package.');
  test.slow();
  const [executable, user] = [buildPackage(), newUser()];
  const { port } = await boardOnCable(user);
  const size = { width: 1280, height: 800 };
  const { page, application, chooseFile } = await openElectron(user, size, executable);
  const button = (name) => page.getByRole('button', { name, exact: true });
  expect(await application.evaluate(({ app }) => app.getAppPath())).toBe(
    join(dirname(executable), 'resources', 'app.asar'),
  );

  await page.getByLabel('Port', { exact: true }).fill(port);
  await button('Connect').click();
  await expect.poll(() => drawnLanes(page.getByTestId('traces'), 16)).toBe(16);
  await page.getByLabel('Save as', { exact: true }).fill(user.path('packaged.edf'));
  await button('Record to EDF+').click();
  await expect(page.getByTestId('activity-step')).toHaveText(/Recorded [1-9]/);
  await button('Stop recording').click();
  await button('Show its run').click();
  await page.screenshot({ path: 'test-results/screens/packaged.png' });

  // A report needs the worker thread and the fonts, both from inside the archive.
  const report = user.path('report.pdf');
  await chooseFile(report, () => button('PDF').click());
  await expect(page.getByText(`Saved ${report}`)).toBeVisible();
  expect(execFileSync('pdftotext', [report, '-'], { encoding: 'utf8' })).toContain(
    'SIMULATED DATA',
  );
});
