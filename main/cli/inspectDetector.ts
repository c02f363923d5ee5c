import { electrodeLabel } from '@shared/neural/seizure/detector';
import { count } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { readDetector } from '../files/seizures/detectors';
import { alignColumns, printResult } from './output';

export function inspectDetector(path: string, json: boolean | undefined): void {
  const { trees, sampleRateHz, rule, simulated, channels } = readDetector(path);
  printResult(
    json,
    { kind: 'detector', trees: trees.length, sampleRateHz, rule, simulated, channels },
    () => [
      `Seizure detector of ${count(trees.length, 'tree')}, trained on ${simulated ? 'simulated ' : ''}signals at ${formatQuantity(sampleRateHz, 'S/s')}.`,
      `It raises an alarm when the mean score of ${rule.smoothingS} s reaches ${rule.threshold}.`,
      ...alignColumns(
        channels.map((channel, index) => [
          `  ch${index}`,
          electrodeLabel(channel),
          `rows ${channel.rows.join(' ')}`,
        ]),
      ),
    ],
  );
}
