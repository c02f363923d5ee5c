import { readFileSync } from 'node:fs';
import { THREE_FILES, writeStudy } from '../support/seizures';
import { expect, test, timeRange } from './fixture';

test('seizures are chosen among annotations, dragged, removed and saved', async ({
  user,
  window,
}) => {
  const { page, button, traces, chooseFile, picture } = window;
  const summary = page.getByTestId('study-summary');
  const folder = writeStudy(
    { ...THREE_FILES, 'a.edf': { annotations: [[30, 15, 'Anfall']] } },
    user.path('study'),
  );
  await button('Seizures').click();
  await chooseFile(folder, () => button('Choose a folder…').click());
  await expect(summary).toContainText(
    '3 recordings, 3 min, with 2 seizures by the annotations "seizure"',
  );
  await page.getByText('Other labels').click();
  await page.getByRole('checkbox', { name: 'Anfall' }).check();
  await expect(summary).toContainText('1 seizure by');
  await page.getByRole('checkbox', { name: 'seizure', exact: true }).check();
  await expect(summary).toContainText('3 seizures');

  await button('Drag to mark a seizure').click();
  await expect(traces).toHaveAttribute('data-lanes', '4');
  const box = await traces.locator('.u-over').boundingBox();
  await page.mouse.move(box.x + box.width / 3, box.y + 50);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 6, box.y + 60, { steps: 4 });
  await page.mouse.up();
  await expect(summary).toContainText('4 seizures by the intervals given');
  expect(await timeRange(traces)).toEqual([0, 60]);
  await picture('seizure-labels');
  await button('Remove 30.00 to 45.00 s').click();
  await expect(summary).toContainText('3 seizures');

  await chooseFile(`${folder}/labels.csv`, () => button('Save the labels…').click());
  await expect(page.getByText('Saved')).toBeVisible();
  const [, dragged, kept] = readFileSync(`${folder}/labels.csv`, 'utf8')
    .split('\r\n')
    .map((line) => line.split(','));
  expect(dragged.slice(1).map(Number)).toEqual([expect.closeTo(10, 0), expect.closeTo(20, 0)]);
  expect(kept).toEqual(['b.edf', '30', '45']);
  await button("Go back to the folder's labels").click();
  await expect(summary).toContainText('3 seizures by labels.csv');
});
