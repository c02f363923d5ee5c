import { inputError, withPlace } from '@shared/errors';
import type { Recording } from '@shared/formats/recording';
import { parseProfile } from '@shared/registers/profile';
import { count } from '@shared/text/phrases';
import { formatNumber, formatQuantity } from '@shared/text/quantity';
import { DEFAULT_CHIP, loadChip } from '../chips/catalogue';
import { kindOfFile } from '../files/kind';
import { readTextFile } from '../files/read';
import { withRecording } from '../files/recordings';
import type { GlobalOptions } from './options';
import { alignColumns, printResult, printWarning } from './output';

const HEAD_SAMPLES = 5;
const ANNOTATIONS_SHOWN = 20;

export function inspect(path: string, { json, chip }: GlobalOptions): void {
  const kind = kindOfFile(path);
  if (kind === 'recording')
    return withRecording(path, (recording) => printRecording(recording, json));

  if (kind === 'register-map') {
    const { map } = loadChip(path);
    const counts = { registers: map.registers.length, fields: map.fields.length };
    return printResult(json, { kind: 'register-map', chip: map.chip, ...counts }, () => [
      `Register map of ${map.chip}: ${count(counts.registers, 'register')}, ${count(counts.fields, 'field')}.`,
    ]);
  }
  if (kind === 'profile') {
    const { map } = loadChip(chip ?? DEFAULT_CHIP);
    const whole = readTextFile(path, 'profile');
    const { values, decoder } = withPlace(path, () => parseProfile(whole, map));
    const learnedDecoder = decoder !== undefined;
    return printResult(json, { kind: 'profile', chip: map.chip, values, learnedDecoder }, () => [
      `Profile for ${map.chip}: ${count(Object.keys(values).length, 'field')}${learnedDecoder ? ' and a learned decoder' : ''}.`,
    ]);
  }
  throw inputError(
    'foreign-file',
    kind === 'stream'
      ? `${path} holds the transmitted words of a recording; inspect the .edf file beside it.`
      : `${path} is empty, or of no kind that chipbench reads; name an EDF or BDF recording, a register map or a profile.`,
  );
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
