import { join } from 'node:path';
import { loadChip } from '@main/chips/catalogue';
import { indices } from '@shared/math/arrays';
import { median } from '@shared/math/median';
import { scratchFolder } from '../support/scratch';
import { capturedBytes, record, timeOfPlainWrite } from './recording';

const CHIP_SECONDS = 120;
const REPEATS = 5;
const TARGET = 50;

export async function benchStream() {
  console.log(`\nParse, decode and record ${CHIP_SECONDS} s of one cht16; median of ${REPEATS}`);
  const capture = await capturedBytes(loadChip('cht16'), CHIP_SECONDS);
  const path = join(scratchFolder(), 'bench.edf');
  const autocovariance = indices(16).map(() => indices(128).map((lag) => 0.98 ** lag));
  const cases = [
    ['linear decoder', () => record(capture, { name: 'linear' }, path), TARGET],
    [
      'learned decoder',
      () => record(capture, { name: 'learned', learned: { autocovariance } }, path),
      TARGET,
    ],
    ['baseline: only writing as many bytes', () => timeOfPlainWrite(capture, path)],
  ];
  const rows = [{ case: 'baseline: one chip in real time', 'windows/s': 312.5, '× one chip': 1 }];
  for (const [name, measure, target] of cases) {
    const times = [];
    while (times.length < REPEATS) times.push(await measure());
    const speed = CHIP_SECONDS / median(times);
    const row = {
      case: name,
      'windows/s': Math.round(312.5 * speed),
      '× one chip': Math.round(speed),
    };
    rows.push(target ? { ...row, target: `≥ ${target}`, met: speed >= target } : row);
  }
  return rows;
}
