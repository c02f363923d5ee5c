import { test as base, expect } from '@playwright/test';
import { newUser } from '../support/processes';
import { cleanUp } from '../support/scratch';
import { openBrowser, openElectron } from '../support/windows';

const SIZE = { width: 1280, height: 800 };

export const test = base.extend({
  // Playwright reads a fixture's needs from this pattern, so it has to be one.
  // eslint-disable-next-line no-empty-pattern
  async user({}, use) {
    await use(newUser());
    await cleanUp();
  },

  /** Opens the interface for the user, as often as a test likes. */
  async open({ user }, use, { project }) {
    const complaints = [];
    await use(async () => {
      const window = await (project.name === 'electron' ? openElectron : openBrowser)(user, SIZE);
      const { page } = window;
      page.on('pageerror', (error) => complaints.push(error.message));
      page.on(
        'console',
        (message) => message.type() === 'error' && complaints.push(message.text()),
      );
      return {
        ...window,
        button: (name) => page.getByRole('button', { name, exact: true }),
        traces: page.getByTestId('traces'),
        metric: (name) => page.locator(`[data-metric=${name}] dd`),
        /** Kept under test-results, to be looked at. */
        picture: (name) =>
          page.screenshot({ path: `test-results/screens/${project.name}-${name}.png` }),
      };
    });
    expect(complaints).toEqual([]);
  },

  window: async ({ open }, use) => use(await open()),
});

export async function timeRange(traces) {
  return (await traces.getAttribute('data-range')).split(' ').map(Number);
}

/** How many of the lanes have coloured pixels in them, which only a drawn trace has. */
export function drawnLanes(traces, laneCount) {
  return traces.evaluate((element, lanes) => {
    const canvas = element.querySelector('canvas');
    const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = element.querySelector('.u-over');
    const height = Math.floor(offsetHeight / lanes);
    return Array.from({ length: lanes }).filter((_, lane) => {
      const top = offsetTop + (lane * offsetHeight) / lanes;
      const { data } = canvas.getContext('2d').getImageData(offsetLeft, top, offsetWidth, height);
      let coloured = 0;
      for (let at = 0; at < data.length; at += 4) if (data[at + 1] - data[at] > 60) coloured++;
      return coloured > offsetWidth / 4;
    }).length;
  }, laneCount);
}

export function drop(page, name, text) {
  return page.evaluate(
    (file) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([file.text], file.name));
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    { name, text },
  );
}

export { expect };
