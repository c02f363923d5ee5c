import { sourceOf } from '@shared/formats/touchstone/lines';
import { entryOffset } from '@shared/formats/touchstone/network';
import { parseTouchstone } from '@shared/formats/touchstone/reader';
import { indices } from '@shared/math/arrays';

export function parse(textOrBytes, name) {
  return parseTouchstone(sourceOf(Buffer.from(textOrBytes)), name);
}

export function entryOf({ ports, s }, point, to, from) {
  const at = entryOffset(ports, point, to, from);
  return { re: s[at], im: s[at + 1] };
}

const PAIRS = {
  RI: ({ re, im }) => [re, im],
  MA: ({ re, im }) => [Math.hypot(re, im), (Math.atan2(im, re) * 180) / Math.PI],
  DB: (value) => [20 * Math.log10(PAIRS.MA(value)[0]), PAIRS.MA(value)[1]],
};

/** A version 1 file of `entry(to, from, hertz)`. By default each row starts a line. */
export function touchstoneText(ports, frequenciesHz, entry, options = {}) {
  const { format = 'RI', print = String, perLine } = options;
  const records = frequenciesHz.flatMap((hertz) => {
    const rows = indices(ports).map((row) =>
      indices(ports).flatMap((column) => {
        const [to, from] = ports === 2 ? [column, row] : [row, column];
        return PAIRS[format](entry(to + 1, from + 1, hertz) ?? { re: 0, im: 0 }).map(print);
      }),
    );
    const chunks = (words, size) =>
      indices(Math.ceil(words.length / size)).map((at) => words.slice(at * size, (at + 1) * size));
    if (perLine) return chunks([hertz, ...rows.flat()], perLine);
    const lines = ports === 2 ? [rows.flat()] : rows.flatMap((row) => chunks(row, 8));
    return [[hertz, ...lines[0]], ...lines.slice(1)];
  });
  return `# Hz S ${format} R 50\n${records.map((words) => `${words.join(' ')}\n`).join('')}`;
}
