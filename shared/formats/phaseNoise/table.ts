// Tables of offset and level, from a typed one to the export of an R&S or Keysight analyser.
import { inputError } from '../../errors';
import { isFarBelow, shifted } from '../../pll/phaseNoise/analyse';
import { toDb, type Curve } from '../../pll/phaseNoise/integrate';
import type { PhaseNoiseTrace } from '../../pll/signals';
import { count, onOneLine, quote } from '../../text/phrases';
import { readBlocks, type Block } from './blocks';
import type { Row } from './cells';
import { curvesOf, type RawCurve } from './columns';
import { MOST_TRACES, type FileTrace, type PhaseNoiseFile, type ReadingOptions } from './file';
import { carrierIn, quantityNamed, textNamed } from './notes';
import { joinInterrupted, orderedCurve, splitAtRestarts } from './order';
import { convertSweep } from './sweptSpectrum';

const SIMULATED = 'Simulated by chipbench';
/** Headings that say what a column is, rather than whose. */
const PLAIN_NAME = /^(?:(?:ssb|phase|noise|pn|level|power|amplitude|value|l\(f\)|l|y)[\s_]*)*$/i;

function isRohdeExport(text: string): boolean {
  return /^"?Type\W+\w/im.test(text) && /^"?Values\W+\d/im.test(text);
}

export function parseNoiseTable(text: string, { rbwHz }: ReadingOptions = {}): PhaseNoiseFile {
  const isRohde = isRohdeExport(text);
  // Its tables of results follow the traces, and are numbers too.
  const isResults = (row: Row): boolean => !/^(?:values|trace)/i.test(row.cells[0]?.text ?? '');
  const { dialect, blocks, closing } = readBlocks(text, isRohde ? isResults : undefined);
  const { decimalMark } = dialect;
  const file: PhaseNoiseFile = {
    format: isRohde ? 'R&S export' : 'table',
    traces: [],
    warnings: [],
  };
  const { traces, warnings } = file;
  const notes: Row[] = [];
  let heading: Row[] = [];

  for (const block of isRohde ? blocks : joinInterrupted(blocks)) {
    notes.push(...block.notes);
    if (isRohde && !isWholeNoiseTrace(block, warnings)) continue;
    // A later block without a heading of its own has the units of the one before.
    if (heading.length === 0 || block.notes.some(({ text }) => /hz|db/i.test(text)))
      heading = block.notes;
    const curves = curvesOf({ ...block, notes: heading }, dialect).flatMap(splitAtRestarts);
    for (const raw of curves) {
      const ordered = orderedCurve(raw.points, warnings);
      const isSweep = /^dBm$/i.test(raw.unit ?? '');
      if (isSweep) file.format = 'swept spectrum';
      const curve = isSweep
        ? convertSweep(ordered, { notes, decimalMark }, rbwHz, warnings)
        : { ...asPhaseNoise(ordered, raw, warnings), carrierHz: carrierIn(notes, decimalMark) };
      const next = (traces.at(-1)?.number ?? 0) + 1;
      const own = isRohde ? quantityNamed(block.notes, '^"?trace', '', decimalMark) : undefined;
      const label = textNamed(block.notes, 'trace (?:label|name)') ?? '';
      const name = PLAIN_NAME.test(raw.name)
        ? label.replace(/^(?:on|off|trace ?\d+)$/i, '')
        : raw.name;
      if (
        traces.push({ ...curve, name: onOneLine(name), number: Math.max(next, own ?? 0) }) >
        MOST_TRACES
      )
        throw inputError(
          'too-large',
          `It holds over ${MOST_TRACES} traces, the limit; save fewer.`,
        );
    }
  }
  if (traces.length === 0) {
    throw inputError('foreign-file', 'None of its traces is phase noise; export one in dBc/Hz.');
  }
  for (const trace of traces) trace.carrierHz ??= carrierIn(closing, decimalMark);
  dropDoubtfulCarriers(traces, warnings);
  const unread = isRohde
    ? undefined
    : closing.find(({ cells }) => cells.some(({ value }) => value < 0));
  if (unread) warnings.push(`Line ${unread.line}, ${quote(unread.text)}, was not read as a point.`);
  const isSimulated = notes.some(({ text }) => text.includes(SIMULATED));
  return { ...file, isSimulated, warnings: [...new Set(warnings)] };
}

function dropDoubtfulCarriers(traces: FileTrace[], warnings: string[]): void {
  for (const trace of traces) {
    if (!trace.carrierHz || !isFarBelow(trace.carrierHz, trace.offsetsHz.at(-1)!)) continue;
    warnings.push(
      `Its carrier of ${trace.carrierHz} Hz lies far below its offsets, and was not used.`,
    );
    trace.carrierHz = undefined;
  }
}

function isWholeNoiseTrace({ notes, rows }: Block, warnings: string[]): boolean {
  const promised = quantityNamed(notes, '^"?values', '', '.');
  if (promised !== undefined && promised !== rows.length) {
    throw inputError(
      'bad-table',
      `The trace from line ${rows[0].line} has ${count(rows.length, 'point')} of the ${promised} that it announces; export it again.`,
    );
  }
  const result = textNamed(notes, 'trace result') ?? 'PN';
  const unit = textNamed(notes, 'y-unit') ?? 'dBc/Hz';
  if (/^PN$/i.test(result) && /^dB/i.test(unit)) return true;
  warnings.push(
    `The trace from line ${rows[0].line} is ${quote(`${result} in ${unit}`)}, not phase noise, and was left out.`,
  );
  return false;
}

function asPhaseNoise(curve: Curve, { unit = 'dB' }: RawCurve, warnings: string[]): Curve {
  if (/^dBc/i.test(unit)) return curve;
  if (/^dBrad/i.test(unit)) {
    warnings.push('Its levels are in dBrad²/Hz; 3.01 dB was taken off to give L(f).');
    return shifted(curve, -toDb(2));
  }
  if (!/^dB(?:\/Hz)?$/i.test(unit)) {
    throw inputError(
      'bad-unit',
      `Its levels are in ${quote(unit)}, which is not phase noise; export dBc/Hz, or a spectrum in dBm.`,
    );
  }
  if (curve.offsetsHz.at(-1)! >= 2 * curve.offsetsHz[0]) return curve;
  throw inputError(
    'bad-unit',
    'Its frequencies span less than an octave, like a spectrum around a carrier; head the levels dBm if it is one, or dBc/Hz if it is phase noise.',
  );
}

/** In a form that `parseNoiseTable` reads back exactly. */
export function formatNoiseTable(traces: readonly PhaseNoiseTrace[], isSimulated: boolean): string {
  const blocks = traces.map(({ name, carrierHz, offsetsHz, levelsDbcPerHz }) =>
    [
      `Trace name,${name}`,
      ...(carrierHz ? [`Carrier (Hz),${carrierHz}`] : []),
      'Offset (Hz),L(f) (dBc/Hz)',
      ...offsetsHz.map((offsetHz, at) => `${offsetHz},${levelsDbcPerHz[at]}`),
    ].join('\n'),
  );
  return `${isSimulated ? `# ${SIMULATED}\n` : ''}${blocks.join('\n\n')}\n`;
}
