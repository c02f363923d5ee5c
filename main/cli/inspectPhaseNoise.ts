import { rangeOf } from '@shared/pll/phaseNoise/integrate';
import { formatBand } from '@shared/pll/phaseNoise/typed';
import { count } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { readPhaseNoise, readTimeRecord } from '../files/phaseNoise';
import { alignColumns, printResult, printWarning } from './output';

const HEAD_POINTS = 5;

export function inspectPhaseNoise(path: string, json: boolean | undefined): void {
  const { format, warnings, ...file } = readPhaseNoise(path);
  const traces = file.traces.map(
    ({ number, name, carrierHz = null, offsetsHz, levelsDbcPerHz }) => ({
      number,
      name,
      points: offsetsHz.length,
      firstHz: offsetsHz[0],
      lastHz: offsetsHz.at(-1),
      carrierHz,
      head: levelsDbcPerHz.slice(0, HEAD_POINTS),
    }),
  );
  const [{ points, firstHz, lastHz, carrierHz }] = traces;
  warnings.forEach(printWarning);
  printResult(
    json,
    { kind: 'phase-noise', format, points, firstHz, lastHz, carrierHz, traces, warnings },
    () => [
      `Phase noise (${format}): ${count(traces.length, 'trace')}.`,
      ...alignColumns(
        file.traces.map((trace) => [
          trace.number,
          trace.name,
          count(trace.offsetsHz.length, 'point'),
          formatBand(rangeOf(trace)),
          trace.carrierHz ? `carrier ${formatQuantity(trace.carrierHz, 'Hz', 7)}` : 'no carrier',
        ]),
      ),
    ],
  );
}

export function inspectTimeRecord(path: string, json: boolean | undefined): void {
  const { valuesS, intervalS = null, carrierHz = null, warnings } = readTimeRecord(path);
  const [readings, head] = [valuesS.length, [...valuesS.subarray(0, HEAD_POINTS)]];
  const spacing = intervalS ? `${formatQuantity(intervalS, 's')} apart` : 'with no interval';
  warnings.forEach(printWarning);
  printResult(json, { kind: 'time-record', readings, intervalS, carrierHz, head, warnings }, () => [
    `Record of times, for "pll stability": ${count(readings, 'reading')} ${spacing}.`,
  ]);
}
