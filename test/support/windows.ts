// Opens the interface in either host.
import { _electron, chromium } from '@playwright/test';
import { atCleanUp } from './scratch';

export const ELECTRON_FLAGS = [
  '--disable-gpu',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

const QUIET_CHROMIUM = [
  '--disable-gpu',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** `packaged` is the executable of a built package, which then stands in for the checkout. */
export async function openElectron(user, { width, height }, packaged) {
  const application = await _electron.launch({
    executablePath: packaged ?? process.env.CHIPBENCH_ELECTRON,
    args: [...ELECTRON_FLAGS, ...(packaged ? [] : ['.'])],
    cwd: packaged && user.path('.'),
    env: user.env,
  });
  let closing;
  const close = () => (closing ??= application.close());
  atCleanUp(close);
  const page = await application.firstWindow();
  await application.evaluate(
    ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
    [width, height],
  );
  return {
    page,
    application,
    close,
    /** A native dialog cannot be clicked from here, so it is given its answer. */
    async chooseFile(path, open) {
      await application.evaluate(({ dialog }, chosen) => {
        dialog.showOpenDialog = async () => ({ filePaths: [chosen] });
        dialog.showSaveDialog = async () => ({ filePath: chosen });
      }, path);
      await open();
    },
    async download(path, start) {
      await application.evaluate(({ session }, target) => {
        globalThis.downloaded = new Promise((resolve) =>
          session.defaultSession.once('will-download', (_, item) => {
            item.setSavePath(target);
            item.once('done', () => resolve());
          }),
        );
      }, path);
      await start();
      await application.evaluate(() => globalThis.downloaded);
    },
  };
}

export async function openBrowser(user, viewport) {
  const server = await user.serve('serve');
  const browser = await chromium.launch({
    executablePath: process.env.CHIPBENCH_CHROMIUM,
    args: QUIET_CHROMIUM,
  });
  const close = () => Promise.all([browser.close(), server.stop()]);
  atCleanUp(close);
  const page = await browser.newPage({ viewport });
  await page.goto(server.url);
  return {
    page,
    close,
    async chooseFile(path, open) {
      await open();
      await page.getByLabel('File name or path').fill(path);
      await page.keyboard.press('Enter');
    },
    async download(path, start) {
      const [download] = await Promise.all([page.waitForEvent('download'), start()]);
      await download.saveAs(path);
    },
  };
}
