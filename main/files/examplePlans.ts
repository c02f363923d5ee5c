import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inputError } from '@shared/errors';
import { quote } from '@shared/text/phrases';
import cht16 from '../../examples/cht16.plan.yaml?raw';
import lbcs8 from '../../examples/lbcs8.plan.yaml?raw';
import mcs16 from '../../examples/mcs16.plan.yaml?raw';
import pll from '../../examples/mpf-pll.plan.yaml?raw';
import rx8 from '../../examples/rx8.plan.yaml?raw';
import spike from '../../examples/spike-cs.plan.yaml?raw';
import { writeFileAtomically } from './write';

const TEXTS = new Map(
  Object.entries({ cht16, lbcs8, mcs16, 'spike-cs': spike, rx8, 'mpf-pll': pll }),
);

/** Returns its path. A copy that is there already may have been edited, so it stays. */
export function copyExamplePlan(chip: string, home: string): string {
  const text = TEXTS.get(chip);
  if (!text)
    throw inputError(
      'unknown-chip',
      `There is no example plan for ${quote(chip)}; choose a built-in chip.`,
    );
  const path = join(home, 'plans', `${chip}.plan.yaml`);
  if (!existsSync(path)) writeFileAtomically(path, text);
  return path;
}
