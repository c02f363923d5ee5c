// What the procedures of the ADC share.
import { z } from 'zod';
import { optionName } from '@shared/contract/runText';
import { CODINGS, type StatedCoding } from '@shared/converter/codes';
import { USUAL_HARMONICS } from '@shared/converter/spectrum/analyse';
import { WINDOW_NAMES } from '@shared/converter/spectrum/windows';
import { inputError } from '@shared/errors';
import { RADIXES } from '@shared/formats/codes/radix';
import { CODE_EXTENSIONS } from '@shared/formats/extensions';
import { FACTS, MOST_CHANNELS } from '@shared/formats/recordings/facts';
import type { RegisterMap } from '@shared/registers/map';
import type { CodeFile } from '../../files/codes';
import { choice, file, quantity, text, wholeNumber } from '../parameters';
import { chipChannelsOf } from './testBench';

const factText = (
  name: 'sampleType' | 'variable' | 'headerBytes',
): z.ZodOptional<z.ZodType<string>> => {
  const { label, help, placeholder } = FACTS[name];
  return text({ label, help, placeholder }).optional();
};

export const fileParameters = z.object({
  file: file('inputFile', CODE_EXTENSIONS, {
    label: 'Capture',
    help: 'Codes or volts: a table, a LabVIEW .lvm, NumPy, MATLAB, WAV or raw binary. Without it, the board is measured.',
    positional: true,
  }).optional(),
  bits: wholeNumber([2, 32], {
    label: 'Bits',
    help: "The converter's resolution, which sets full scale. A board's is in its map.",
  }).optional(),
  columns: text({
    label: 'Columns',
    help: 'From 1, such as 2 or 2-13; several are read row by row. By default the first that is no index or time.',
    placeholder: 'list',
  }).optional(),
  coding: choice(['auto', ...CODINGS], {
    label: 'Coding',
    help: "What the numbers are. Two's complement is for signed codes saved without a sign, as 0xFFF for −1.",
  }).default('auto'),
  radix: choice(['auto', ...RADIXES], {
    label: 'Radix',
    help: 'Of codes in text without a prefix such as 0x.',
  }).default('auto'),
  fullScale: quantity('V', [1e-9, 1e6], {
    label: 'Full scale',
    help: "For a file of volts: the converter's range, peak to peak.",
    placeholder: 'volts',
  }).optional(),
  sampleType: factText('sampleType'),
  channelCount: wholeNumber([1, MOST_CHANNELS], {
    label: 'Channel count',
    help: 'For raw binary: how many columns are interleaved. By default 1.',
  }).optional(),
  headerBytes: factText('headerBytes'),
  variable: factText('variable'),
});
type FileParameters = z.output<typeof fileParameters>;

export const boardParameters = {
  channel: wholeNumber([0, MOST_CHANNELS], {
    label: 'Channel',
    help: 'Of the chip, from 0. By default 0.',
  }).optional(),
  input: choice(['adc', 'amplifier'], {
    label: 'Input',
    help: "Where the generator goes: straight to the ADC, or through the channel's amplifier.",
  }).default('adc'),
};

export const transformParameters = {
  window: choice(['auto', ...WINDOW_NAMES], {
    label: 'Window',
    help: 'Auto is rectangular for a coherent record, and otherwise Kaiser with β = 20.',
  }).default('auto'),
  harmonics: wholeNumber([2, 100], {
    label: 'Harmonics',
    help: 'The highest order that counts as distortion.',
  }).default(USUAL_HARMONICS),
  sideBins: wholeNumber([0, 1000], {
    label: 'Side bins',
    help: 'Bins on either side that belong to a tone. By default 0, 2, 4 or 7, in the order of the windows.',
  }).optional(),
};

export function fileRequest(given: FileParameters): { file: CodeFile; stated: StatedCoding } {
  const {
    file: path,
    columns,
    radix,
    coding,
    bits,
    fullScale,
    sampleType,
    channelCount,
    headerBytes,
    variable,
  } = given;
  return {
    file: {
      path: path!,
      columns,
      radix: radix === 'auto' ? undefined : radix,
      facts: { sampleType, channelCount: channelCount?.toString(), headerBytes, variable },
    },
    stated: { bits, coding: coding === 'auto' ? undefined : coding, fullScaleV: fullScale },
  };
}

/** Refuses options of the other source, which would be ignored without a word. */
export function checkSource(
  given: Record<string, unknown>,
  fileOnly: string[],
  boardOnly: string[],
): void {
  const hasFile = given.file !== undefined;
  const ofFiles = [...Object.keys(fileParameters.shape), ...fileOnly].filter(
    (name) => name !== 'bits',
  );
  const others = hasFile ? [...Object.keys(boardParameters), ...boardOnly] : ofFiles;
  const isGiven = (name: string): boolean =>
    given[name] !== undefined && given[name] !== (name === 'input' ? 'adc' : 'auto');
  const misplaced = others.find(isGiven);
  if (!misplaced) return;
  throw inputError(
    'bad-parameter',
    hasFile
      ? `--${optionName(misplaced)} is for a board, but a file is named; drop one of the two.`
      : `--${optionName(misplaced)} is for a file, and none is named; name one, or drop it to measure the board.`,
  );
}

export function channelOf(map: RegisterMap, channel = 0): number {
  return chipChannelsOf(map, `${channel}`)[0];
}
