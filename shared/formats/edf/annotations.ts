// Time-stamped annotation lists: +onset[␕duration]␔text␔text␔␀
import { decodeNarrowText } from '../../text/decode';
import { onOneLine } from '../../text/phrases';
import type { Annotation } from '../recording';

const END_OF_TEXT = '\x14';
const BEFORE_DURATION = '\x15';
const ONSET = /^[+-]\d+(\.\d*)?$/;

export interface RecordAnnotations {
  /** When the data record starts, from its first list, whose first text is empty. */
  recordOnsetS?: number;
  annotations: Annotation[];
}

export function parseAnnotationLists(bytes: Uint8Array): RecordAnnotations {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  const result: RecordAnnotations = { annotations: [] };
  decodeNarrowText(bytes.subarray(0, end))
    .split('\0')
    .forEach((list, listIndex) => {
      const [stamp, ...texts] = list.split(END_OF_TEXT);
      const [onset, duration] = stamp.replaceAll(',', '.').split(BEFORE_DURATION);
      let onsetS = Number(onset);
      if (!ONSET.test(onset) || !Number.isFinite(onsetS)) return;
      const durationS = Number.isFinite(Number(duration)) ? Math.max(0, Number(duration)) : 0;
      const keepsTime = listIndex === 0 && texts[0] === '';
      if (keepsTime) result.recordOnsetS = onsetS;
      for (const text of texts.filter((candidate) => candidate !== '')) {
        // Nihon Kohden leaves out the NUL between lists, so the next onset arrives as a text.
        // It stays one, as in other readers, but it also dates the texts that follow it.
        if (keepsTime && ONSET.test(text) && text.length < 20) onsetS = Number(text);
        result.annotations.push({ onsetS, durationS, text });
      }
    });
  return result;
}

function formatSeconds(seconds: number): string {
  return seconds.toFixed(7).replace(/\.?0+$/, '');
}

export function encodeAnnotationList({ onsetS, durationS, text }: Annotation): Uint8Array {
  const onset = (onsetS < 0 ? '' : '+') + formatSeconds(onsetS);
  const duration = durationS > 0 ? BEFORE_DURATION + formatSeconds(durationS) : '';
  const list = [onset + duration, onOneLine(text), '\0'].join(END_OF_TEXT);
  return new TextEncoder().encode(list);
}
