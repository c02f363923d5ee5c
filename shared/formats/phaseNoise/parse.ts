// Picks the reader for phase noise by a file's contents.
import { ChipbenchError } from '../../errors';
import { readBlocks } from './blocks';
import { curvesOf, type RawCurve } from './columns';
import type { PhaseNoiseFile, ReadingOptions } from './file';
import { parseNoiseTable } from './table';
import { looksLikeTimeLab, parseTimeLabNoise } from './timeLab';

export function parsePhaseNoise(text: string, options?: ReadingOptions): PhaseNoiseFile {
  return looksLikeTimeLab(text.slice(0, 2 ** 16))
    ? parseTimeLabNoise(text)
    : parseNoiseTable(text, options);
}

/** From the start of a file. One that names its unit passes with a fault, so that reading names the line. */
export function looksLikePhaseNoise(start: string): boolean {
  if (looksLikeTimeLab(start)) return true;
  if (start.includes('\0')) return false;
  const namesUnit = /dBc\s*[/_]\s*Hz/i.test(start);
  if (namesUnit && (start.match(/^[ \t"|]*\d.{0,60}[-−]\d/gm)?.length ?? 0) >= 2) return true;
  try {
    // The last line of a sample may be cut short.
    const text = start.length > 2 ** 14 ? start.slice(0, start.lastIndexOf('\n')) : start;
    const { blocks, dialect } = readBlocks(text);
    const notes = blocks[0].notes.length;
    return curvesOf(blocks[0], dialect).some((curve) => isNoiseLike(curve, notes));
  } catch (error) {
    if (error instanceof ChipbenchError) return false;
    throw error;
  }
}

function isNoiseLike({ unit, isOverFrequency, points }: RawCurve, noteCount: number): boolean {
  // Prose that quotes a few figures is no table.
  if (points.length < 2 || (points.length < 20 && noteCount > 60)) return false;
  if (/^dBc/i.test(unit ?? '') || (isOverFrequency && /^dB(?:m$|rad)/i.test(unit ?? '')))
    return true;
  if (!points.every(({ level }) => level < -10 && level > -220)) return false;
  if (isOverFrequency) return true;
  // Times and counts rise by small, even steps.
  const [first, second, last] = [0, 1, points.length - 1].map((at) => points[at].frequencyHz);
  const step = Math.abs(second - first);
  const isEven = Math.abs(Math.abs(last - first) / (points.length - 1) / step - 1) < 0.1;
  return Math.max(first, last) >= 100 && (!isEven || step >= 100);
}
