// When each recording of a study has a seizure: from a table, a CHB-MIT summary or annotations.
import { inputError, withPlace, type ChipbenchError } from '../errors';
import { quote } from '../text/phrases';
import { parseQuantity } from '../text/quantity';
import { writeCsv } from './csv';
import type { Annotation, Span } from './recording';
import { filledLines, narrow, splitCells, type Separator } from './table/cells';

export interface SeizureLabel extends Span {
  file: string;
}

export interface LabelList {
  seizures: SeizureLabel[];
  /** Where the list also names the files that have none. */
  listedFiles?: string[];
}

const SEPARATORS: Separator[] = [',', ';', '\t', '|', ' '];
const HEADINGS = {
  file: /file|record|name/i,
  start: /start|onset|begin|^from/i,
  end: /end|stop|offset|^to\b/i,
  duration: /duration|length/i,
};
const UNITS_S: Record<string, number> = { ms: 1e-3, min: 60, minutes: 60, h: 3600, hours: 3600 };

export function isSummary(text: string): boolean {
  return /^\W*File Name\s*:/im.test(text) && /Number of Seizures/i.test(text);
}

export function parseLabels(text: string): LabelList {
  return isSummary(text) ? parseSummary(text) : { seizures: parseIntervals(text) };
}

export function formatLabels(seizures: readonly SeizureLabel[]): string {
  return writeCsv([
    ['file', 'start_s', 'end_s'],
    ...seizures.map(({ file, startS, endS }) => [file, startS, endS]),
  ]);
}

/** `chb01_03.edf=2996-3036`, as typed or dragged. */
export function parseTypedLabel(typed: string): SeizureLabel {
  const [, file, start, end] =
    /^(.+)=([^=]+?)(?:\.\.|\sto\s|(?<!e)[-–])([^=]+)$/i.exec(typed.trim()) ?? [];
  if (!file) throw badLabels(`${quote(typed)} is no seizure; write it like night.edf=2996-3036`);
  return withPlace(quote(typed), () => labelOf(file.trim(), secondsOf(start), secondsOf(end)));
}

export function formatTypedLabel({ file, startS, endS }: SeizureLabel): string {
  return `${file}=${Number(startS.toFixed(4))}-${Number(endS.toFixed(4))}`;
}

/** An annotation with no duration lasts until the next with one of `endTexts`. */
export function seizuresIn(
  annotations: readonly Annotation[],
  texts: readonly string[],
  endTexts: readonly string[],
): Span[] {
  const isAmong = (wanted: readonly string[], { text }: Annotation): boolean =>
    wanted.some((one) => one.trim().toLowerCase() === text.trim().toLowerCase());
  const endsS = annotations
    .filter((annotation) => isAmong(endTexts, annotation))
    .map(({ onsetS }) => onsetS);
  return annotations
    .filter((annotation) => isAmong(texts, annotation))
    .map(({ onsetS, durationS, text }) => {
      const endS =
        durationS > 0 ? onsetS + durationS : Math.min(...endsS.filter((timeS) => timeS > onsetS));
      if (Number.isFinite(endS)) return { startS: onsetS, endS };
      throw badLabels(
        `${quote(text)} at ${onsetS} s has no duration; name the text that ends a seizure, or give the intervals`,
      );
    });
}

function parseSummary(text: string): LabelList {
  const files: { file: string; stated: number; timesS: Record<string, number[]> }[] = [];
  for (const { line, text: content } of filledLines(text)) {
    const [, key = '', value] =
      /^\W*([^:]+?)\s*:\s*(.*?)[\s",;]*$/.exec(narrow(content).replace(/\s+/g, ' ')) ?? [];
    if (/^file name$/i.test(key))
      files.push({ file: value, stated: NaN, timesS: { start: [], end: [] } });
    const current = files.at(-1);
    if (current && /^number of seizures/i.test(key)) current.stated = Number(value);
    const [, edge] = /^seizure (?:\d+ )?(start|end) time$/i.exec(key) ?? [];
    if (current && edge)
      current.timesS[edge.toLowerCase()].push(withPlace(`line ${line}`, () => secondsOf(value)));
  }
  const seizures = files.flatMap(({ file, stated, timesS: { start, end } }) => {
    if (start.length !== stated || end.length !== stated) {
      throw badLabels(
        `the number of seizures in ${quote(file)} does not fit the times below it; check that the summary is whole`,
      );
    }
    return start.map((startS, index) => withPlace(file, () => labelOf(file, startS, end[index])));
  });
  return { seizures, listedFiles: files.map(({ file }) => file) };
}

function parseIntervals(text: string): SeizureLabel[] {
  const lines = [...filledLines(text)].filter((line) => !/^\s*#/.test(line.text));
  for (const [at, { text: heading }] of lines.entries()) {
    for (const separator of SEPARATORS) {
      const cells = splitCells(narrow(heading), separator).map((cell) => cell.trim());
      const [file, start, end, duration] = Object.values(HEADINGS).map((pattern, kind) =>
        cells.findIndex((cell) => pattern.test(cell) && (kind === 0) === HEADINGS.file.test(cell)),
      );
      const last = end >= 0 ? end : duration;
      if (new Set([-1, file, start, last]).size < 4) continue;
      if ([start, last].some((column) => /sample/i.test(cells[column])))
        throw badLabels('its times are in samples; give them in seconds');
      const timeIn = (row: string[], column: number): number =>
        secondsOf(
          row[column] ?? '',
          UNITS_S[/[a-z]+(?=\W*$)/.exec(cells[column].toLowerCase())?.[0] ?? ''],
        );
      return lines.slice(at + 1).flatMap(({ line, text: content }) =>
        withPlace(`line ${line}`, () => {
          const row = splitCells(content, separator);
          if (row.slice(cells.length).some((cell) => cell.trim()))
            throw badLabels('it has more cells than the header; check its separators');
          const isUnitsOrTotal = /^[^\d]+$/.test(`${row[start]}${row[last]}`)
            ? line === lines[at + 1].line && !row[file].trim()
            : /^(?:total|sum)$/i.test(row[file]?.trim() ?? '');
          if (
            content === heading ||
            isUnitsOrTotal ||
            !`${row[start] ?? ''}${row[last] ?? ''}`.trim()
          )
            return [];
          const startS = timeIn(row, start);
          return [labelOf(row[file].trim(), startS, timeIn(row, last) + (end >= 0 ? 0 : startS))];
        }),
      );
    }
  }
  throw badLabels(
    'no line is a header with a file, a start, and an end or duration; start the table with "file,start_s,end_s"',
  );
}

/** A number in the column's unit, one with a unit of its own, or hours:minutes:seconds. */
function secondsOf(typed: string, unitS = 1): number {
  const text = narrow(typed)
    .trim()
    .replace(/\s*sec(ond)?s?$/i, ' s');
  if (/^\d+(:\d\d?){1,2}([.,]\d+)?$/.test(text)) {
    return text.split(':').reduce((total, part) => 60 * total + Number(part.replace(',', '.')), 0);
  }
  return parseQuantity(text, 's') * (/\d$/.test(text) ? unitS : 1);
}

function labelOf(file: string, startS: number, endS: number): SeizureLabel {
  if (startS >= 0 && endS > startS) return { file, startS, endS };
  throw badLabels(
    `a seizure cannot run from ${startS} s to ${endS} s; give a start from 0 and a later end`,
  );
}

function badLabels(sentence: string): ChipbenchError {
  return inputError('bad-labels', `${sentence}.`);
}
