// TimeLab's .tim files, whose comments describe their own sections.
import { inputError } from '../../errors';
import { count, onOneLine, quote } from '../../text/phrases';
import { filledLines, parseCell, type TextLine } from '../table/cells';
import { checkPointCount, type PhaseNoiseFile } from './file';

const SETTING = /^(?:STR|DBL|S32|BLN)\s+0x[\da-f]+\s+"([^"]*)"(.*)$/i;

interface Section {
  head: TextLine;
  /** What follows the section's name. */
  counts: number[];
  rows: TextLine[];
}

export function looksLikeTimeLab(start: string): boolean {
  return /^\s*(?:STR|DBL|S32|BLN)\s+0x[\da-f]{8}\s+"/im.test(start);
}

/** The settings, and the sections of one name. */
function scan(text: string, name: string): { settings: Map<string, string>; sections: Section[] } {
  const settings = new Map<string, string>();
  const sections: Section[] = [];
  let open: Section | undefined;
  for (const line of filledLines(text)) {
    const content = line.text.trim();
    if (content.startsWith(';')) continue;
    if (!/^[A-Z][A-Z\d]{2}\s/i.test(content)) {
      open?.rows.push(line);
      continue;
    }
    const [, key, value] = SETTING.exec(content) ?? [];
    if (key) settings.set(key.toLowerCase(), value.trim());
    const [word, ...counts] = content.split(/\s+/);
    open =
      word.toUpperCase() === name
        ? { head: line, counts: counts.map(Number), rows: [] }
        : undefined;
    if (open) sections.push(open);
  }
  return { settings, sections };
}

function numbersOf({ line, text }: TextLine): number[] {
  const values = text
    .trim()
    .split(/\s+/)
    .map((cell) => parseCell(cell, '.'));
  if (!values.some(Number.isNaN)) return values;
  throw inputError(
    'bad-table',
    `Line ${line}, ${quote(text.trim())}, is damaged; save the file again.`,
  );
}

function checkWhole({ head, counts }: Section, found: number): void {
  if (found === counts[0]) return;
  throw inputError(
    'bad-table',
    `The section at line ${head.line} has ${count(found, 'row')} of the ${counts[0]} that it announces; save the file again.`,
  );
}

function positive(settings: Map<string, string>, name: string): number | undefined {
  const value = Number(settings.get(name));
  return value > 0 && Number.isFinite(value) ? value : undefined;
}

/** Settings with which TimeLab shows something other than what it stored. */
function scalingWarnings(settings: Map<string, string>): string[] {
  const usual = { "add'l pn gain": 0, 'rescale factor': 1, 'ext n': 1, 'ext lo': 0 };
  return Object.entries(usual)
    .filter(([name, value]) => Number(settings.get(name) || value) !== value)
    .map(
      ([name]) => `Its setting ${quote(name)} was not applied; check the result against TimeLab.`,
    );
}

/** Joins the visible bins of each stage of the FFT. */
export function parseTimeLabNoise(text: string): PhaseNoiseFile {
  const { settings, sections } = scan(text, 'FPN');
  const [channels = 0, stages = sections.length] =
    /^\s*FCS\s+(\d+)\s+(\d+)/im.exec(text)?.slice(1).map(Number) ?? [];
  if (sections.length < stages) {
    throw inputError(
      'bad-table',
      `It has ${sections.length} of the ${count(stages, 'stage')} that it announces; save the file again.`,
    );
  }
  const points = sections.flatMap((section) => {
    const [, first, last, averages] = section.counts;
    // Each bin is followed by a line for each raw channel.
    const bins = section.rows.filter((_, row) => row % (channels + 1) === 0);
    checkWhole(section, section.rows.length / (channels + 1));
    return averages > 0 ? bins.slice(first, last + 1).map(numbersOf) : [];
  });
  checkPointCount(points.length);
  const kept = points
    // A bin without a result holds about −935 dBc/Hz.
    .filter(([offsetHz, level]) => offsetHz > 0 && Math.abs(level) < 400)
    .sort(([a], [b]) => a - b)
    .filter(([offsetHz], at, all) => offsetHz !== all[at - 1]?.[0]);
  if (kept.length < 2) {
    throw inputError(
      'foreign-file',
      'This TimeLab file holds no phase noise; analyse its phase record with "pll stability".',
    );
  }
  const trace = {
    number: 1,
    name: onOneLine(settings.get('trace') ?? ''),
    carrierHz: positive(settings, 'input freq'),
    offsetsHz: kept.map(([offsetHz]) => offsetHz),
    levelsDbcPerHz: kept.map(([, level]) => level),
  };
  return { format: 'TimeLab', traces: [trace], warnings: scalingWarnings(settings) };
}

export interface TimeLabPhase {
  valuesS: Float64Array;
  intervalS?: number;
  carrierHz?: number;
  warnings: string[];
}

export function parseTimeLabPhase(text: string): TimeLabPhase {
  const { settings, sections } = scan(text, 'TIC');
  if (sections.length === 0) {
    throw inputError(
      'foreign-file',
      'This TimeLab file holds no phase record; save one that does.',
    );
  }
  const [section] = sections;
  checkWhole(section, section.rows.length);
  const warnings = scalingWarnings(settings);
  if (sections.length > 1 || (positive(settings, 'stability channel count') ?? 1) > 1)
    warnings.push('Only the first of its channels was read.');
  return {
    valuesS: Float64Array.from(section.rows, (row) => numbersOf(row)[0]),
    intervalS: positive(settings, 'sample interval'),
    carrierHz: positive(settings, 'input freq'),
    warnings,
  };
}
