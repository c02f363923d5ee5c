import type { Recording } from '@shared/formats/recording';
import { count } from '@shared/text/phrases';
import { formatNumber, formatQuantity } from '@shared/text/quantity';
import { withRecording } from '../files/recordings';
import { alignColumns, printResult, printWarning } from './output';

const HEAD_SAMPLES = 5;
const ANNOTATIONS_SHOWN = 20;

export function inspectRecording(path: string, json: boolean | undefined): void {
  withRecording(path, (recording) => printRecording(recording, json));
}

function printRecording(recording: Recording, json: boolean | undefined): void {
  const { warnings, ...info } = recording.info;
  const channels = info.channels.map(({ name, rateHz, samples, unit }, channel) => {
    const [values] = recording.read([channel], 0, Math.min(HEAD_SAMPLES, samples));
    const head = Array.from(values, (value) => (Number.isNaN(value) ? null : value));
    return { name, rateHz, samples, unit, head };
  });
  warnings.forEach(printWarning);
  const hidden = info.annotations.length - ANNOTATIONS_SHOWN;
  printResult(json, { kind: 'recording', ...info, channels, warnings }, () => [
    `${info.format}${info.simulated ? ' (simulated)' : ''}, ${formatQuantity(info.durationS, 's', 6)}: ` +
      `${count(channels.length, 'channel')}, ${count(info.annotations.length, 'annotation')}, ${count(info.gaps.length, 'gap')}.`,
    ...alignColumns(
      channels.map(({ name, rateHz, samples, unit, head }, channel) => [
        channel + 1,
        name,
        formatQuantity(rateHz, 'Hz', 6),
        count(samples, 'sample'),
        `${head.map((value) => (value === null ? 'gap' : formatNumber(value))).join(' ')} … ${unit}`,
      ]),
    ),
    ...alignColumns(
      info.annotations
        .slice(0, ANNOTATIONS_SHOWN)
        .map(({ onsetS, durationS, text }) => [
          `at ${onsetS} s`,
          durationS ? `for ${durationS} s` : '',
          text,
        ]),
    ),
    ...(hidden > 0 ? [`… and ${hidden} more, which --json lists.`] : []),
  ]);
}
