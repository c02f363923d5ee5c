import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './fixture';

/** Runs in the page. Only colours differ between the themes, so the second gets that rule alone. */
async function seriousFindings() {
  const findings = [];
  const { dataset } = document.documentElement;
  for (const [theme, runOnly] of [['dark', ['color-contrast']], ['light']]) {
    dataset.theme = theme;
    const { violations } = await globalThis.axe.run({ runOnly, resultTypes: ['violations'] });
    for (const { id, impact, nodes } of violations) {
      if (['serious', 'critical'].includes(impact))
        findings.push(`${theme} ${id} ${nodes[0].html}`);
    }
  }
  return findings;
}

test('no view or tab has a serious axe-core finding, in either theme', async ({ window }) => {
  test.slow();
  const { page, button } = window;
  await expect(button('Start a virtual cht16')).toBeVisible();
  // This loads axe, once. Electron cannot open the blank page that its newer mode sums up in.
  await new AxeBuilder({ page }).setLegacyMode().withRules('document-title').analyze();
  expect(await page.evaluate(seriousFindings)).toEqual([]);

  await button('Start a virtual cht16').click();
  await page.getByRole('textbox', { name: 'Length', exact: true }).fill('0.2');
  await button('Record to EDF+').click();
  await expect(button('Open the recording')).toBeVisible();
  await button('Off').click();
  let visited = 0;
  for (const view of await page.locator('.rail button').all()) {
    await view.click();
    const tabs = await page.locator('.tabs button').all();
    for (const tab of tabs.length > 0 ? tabs : [view]) {
      await tab.click();
      const place = `${await view.textContent()}, ${await tab.textContent()}`;
      expect.soft(await page.evaluate(seriousFindings), place).toEqual([]);
      visited++;
    }
  }
  expect(visited).toBeGreaterThan(30);

  // The check can fail.
  await page.locator('main').evaluate((main) => main.append(document.createElement('button')));
  expect(await page.evaluate(seriousFindings)).toEqual([expect.stringContaining('button-name')]);
});
