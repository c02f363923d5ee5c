import { count } from '@shared/text/phrases';
import { formatNumber, formatQuantity } from '@shared/text/quantity';
import { readEyeScan } from '../files/eyeScans';
import { readWaveform } from '../files/waveforms';
import { alignColumns, printResult, printWarning } from './output';

const HEAD_SAMPLES = 5;

export function inspectWaveform(path: string, json: boolean | undefined): void {
  const { format, intervalS, startS, warnings, ...waveform } = readWaveform(path);
  const samples = waveform.channels[0].samples.length;
  const channels = waveform.channels.map(({ name, unit, samples }) => ({
    name,
    unit,
    head: [...samples.subarray(0, HEAD_SAMPLES)],
  }));
  const timeBase =
    intervalS === undefined ? { intervalS: null, startS: null } : { intervalS, startS };
  const timing =
    intervalS === undefined
      ? 'with no time base'
      : `at ${formatQuantity(1 / intervalS, 'S/s', 6)} from ${formatQuantity(startS, 's', 6)}`;
  warnings.forEach(printWarning);
  printResult(
    json,
    { kind: 'waveform', format, samples, ...timeBase, head: channels[0].head, channels, warnings },
    () => [
      `Waveform (${format}): ${count(channels.length, 'channel')} of ${count(samples, 'sample')} ${timing}.`,
      ...alignColumns(
        channels.map(({ name, unit, head }, channel) => [
          channel + 1,
          name,
          `${head.map((value) => formatNumber(value)).join(' ')} … ${unit}`,
        ]),
      ),
    ],
  );
}

export function inspectEyeScan(path: string, json: boolean | undefined): void {
  const { phasesUi, rowCodes, floorBer = null, settings, warnings } = readEyeScan(path);
  const [columns, rows] = [phasesUi.length, rowCodes.length];
  const [firstUi, lastUi] = [phasesUi[0], phasesUi[columns - 1]];
  warnings.forEach(printWarning);
  printResult(
    json,
    { kind: 'eye-scan', columns, rows, firstUi, lastUi, floorBer, header: settings, warnings },
    () => [
      `IBERT scan: ${count(columns, 'column')} from ${formatNumber(firstUi)} to ${formatNumber(lastUi)} UI, ${count(rows, 'row')}; ` +
        (floorBer === null
          ? 'every point has errors.'
          : `its floor is ${formatNumber(floorBer, 3)}.`),
      ...alignColumns(Object.entries(settings).filter(([, value]) => value)),
    ],
  );
}
