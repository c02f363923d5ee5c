// Which annotations are stimuli.
import { inputError } from '../../errors';
import { GAP_ANNOTATION, mergeSpans, type Annotation, type Span } from '../../formats/recording';
import { quote } from '../../text/phrases';
import { TRIGGER_ANNOTATION } from '../triggers';

const MOST_LISTED = 8;

/** MNE's convention for a stretch that is to be left out. */
const isBad = ({ text }: Annotation): boolean => /^bad/i.test(text);

/** BrainVision pads its markers: "Stimulus/S  1". */
const plain = (text: string): string => text.trim().replace(/\s+/g, ' ').toLowerCase();

export function badSpans(annotations: readonly Annotation[]): Span[] {
  return mergeSpans(
    annotations
      .filter((annotation) => isBad(annotation) && annotation.text !== GAP_ANNOTATION)
      .map(({ onsetS, durationS }) => ({ startS: onsetS, endS: onsetS + durationS })),
  );
}

/** With none `wanted`, the trigger input's marks are taken, or else the file's only kind. */
export function stimulusTimes(
  annotations: readonly Annotation[],
  wanted: readonly string[],
): { texts: string[]; timesS: number[] } {
  const kinds = new Map<string, { text: string; timesS: number[] }>();
  for (const annotation of annotations) {
    if (annotation.text === GAP_ANNOTATION) continue;
    if (wanted.length === 0 && isBad(annotation)) continue;
    const key = plain(annotation.text);
    if (!kinds.has(key)) kinds.set(key, { text: annotation.text, timesS: [] });
    kinds.get(key)!.timesS.push(annotation.onsetS);
  }
  if (kinds.size === 0) {
    throw inputError(
      'no-marks',
      'it has no marks to average around; record with a trigger input or with marks, or choose an annotated file.',
    );
  }
  const usual = kinds.size === 1 ? [...kinds.keys()] : [TRIGGER_ANNOTATION];
  const chosen = (wanted.length > 0 ? wanted : usual).map((text) => {
    const kind = kinds.get(plain(text));
    if (kind) return kind;
    const commonest = [...kinds.values()].sort((a, b) => b.timesS.length - a.timesS.length);
    const listed = commonest
      .slice(0, MOST_LISTED)
      .map((other) => `${quote(other.text)} (${other.timesS.length})`);
    if (commonest.length > MOST_LISTED) listed.push('…');
    throw inputError(
      'no-marks',
      `no mark reads ${quote(text)}; name the stimulus mark, out of ${listed.join(', ')}.`,
    );
  });
  return {
    texts: [...new Set(chosen.map(({ text }) => text))],
    timesS: [...new Set(chosen)].flatMap(({ timesS }) => timesS).sort((a, b) => a - b),
  };
}
