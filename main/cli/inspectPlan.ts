import { count } from '@shared/text/phrases';
import { DEFAULT_CHIP, loadChip } from '../chips/catalogue';
import { settingOf } from '../engine/setting';
import { homeFolder } from '../files/home';
import { PLANS } from '../procedures/registry';
import { RunStore } from '../runs/store';
import { alignColumns, printResult } from './output';

export function inspectPlan(path: string, json: boolean | undefined, chip?: string): void {
  const plan = PLANS.describe(path, (own) =>
    settingOf({
      definition: loadChip(chip ?? own ?? DEFAULT_CHIP),
      store: new RunStore(homeFolder()),
    }),
  );
  printResult(json, { kind: 'plan', ...plan }, () => [
    `${plan.title}: ${count(plan.steps.length, 'step')}, checked with no bench.`,
    ...alignColumns(
      plan.steps.map(({ id, title, limits }) => [`  ${id}`, title, limits.join('; ')]),
    ),
  ]);
}
