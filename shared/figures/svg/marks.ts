import CRC32 from 'crc-32';
import { markup, type Markup } from '../../text/markup';
import { KEY_SAMPLE, type KeyEntry, type Mark, type Shape } from '../shapes';
import { label, PAPER, shorten, WIDTH } from './parts';

const KEY_ROW_HEIGHT = 17;
const KEY_GAP = 14;

export function drawMarks(marks: Mark[]): Markup {
  return markup`${marks.map((mark) =>
    'text' in mark ? label(mark.text, ...mark.at, 'start', mark.colour) : drawShape(mark),
  )}`;
}

function drawShape({ path, fill = 'none', stroke, width, dash, opacity, clip }: Shape): Markup {
  const shape = markup`<path d="${path}" fill="${fill}"${[
    stroke &&
      markup` stroke="${stroke}" stroke-width="${width}" stroke-linejoin="round" stroke-linecap="round"`,
    dash && markup` stroke-dasharray="${dash.join(' ')}"`,
    opacity && markup` ${stroke ? 'stroke' : 'fill'}-opacity="${opacity}"`,
  ]}/>`;
  return clip ? clipped(shape, clip) : shape;
}

/** The plots of one page share their ids, so a clip is named after its shape. */
export function clipped(content: Markup, path: string): Markup {
  const id = `clip-${(CRC32.str(path) >>> 0).toString(36)}`;
  return markup`<clipPath id="${id}"><path d="${path}"/></clipPath><g clip-path="url(#${id})">${content}</g>`;
}

/** The key, in as many rows as it needs, from the top of the drawing. */
export function drawKey(entries: KeyEntry[], left: number): { body: Markup; height: number } {
  const textStart = KEY_SAMPLE.right + 3;
  let [x, y] = [left, 2];
  const body = markup`${entries.map((entry) => {
    const text = shorten(entry.label, WIDTH - left - textStart);
    const width = textStart + PAPER.widthOf(text);
    if (x > left && x + width > WIDTH) [x, y] = [left, y + KEY_ROW_HEIGHT];
    const place = `translate(${Math.round(x)} ${y})`;
    x += width + KEY_GAP;
    return markup`<g transform="${place}">${drawMarks(entry.sample)}${label(text, textStart, KEY_SAMPLE.bottom / 2, 'start')}</g>`;
  })}`;
  return { body, height: entries.length > 0 ? y + KEY_ROW_HEIGHT : 0 };
}
