import { readFileSync } from 'node:fs';
import { create, type Font } from 'fontkit';
import pdfmake from 'pdfmake';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces';
import type { StoredRun } from '@shared/contract/run';
import { INK } from '@shared/figures/colours';
import { figureSvg } from '@shared/figures/svg/figure';
import { CODE_TEXT } from '@shared/registers/code';
import { outlineOf, reportTitle, type Block, type Section } from './outline';

/** A4 less its margins, in points. */
const TEXT_WIDTH = 515;
const LABEL_WIDTH = 120;
const TALLEST_PLOT = 700;
const SIMULATED_COLOUR = '#ffe08a';
/** Longer tables break across pages; shorter ones move to the next page whole. */
const MOST_UNBROKEN_ROWS = 24;
/** Table cells are sized by their longest word, so longer words get places to break. */
const LONGEST_WORD = 80;

// DejaVu has the Greek letters and mathematical signs that units need.
const regular = require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
const bold = require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf');
const font = create(readFileSync(regular)) as Font;

pdfmake.setFonts({ DejaVu: { normal: regular, bold, italics: regular, bolditalics: bold } });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => path === regular || path === bold);

export function pdfReport(runs: readonly StoredRun[]): Promise<Uint8Array> {
  const sections = runs.map(outlineOf);
  const title = reportTitle(runs);
  const simulatedCount = sections.filter(({ simulated }) => simulated).length;
  const mark = simulatedCount === sections.length ? 'SIMULATED DATA' : 'CONTAINS SIMULATED DATA';
  const document: TDocumentDefinitions = {
    info: { title, creator: 'chipbench', creationDate: new Date(runs[0].run.startedAt) },
    pageSize: 'A4',
    pageMargins: [40, 40, 40, 48],
    defaultStyle: { font: 'DejaVu', fontSize: 8, color: INK.text },
    content: sections.flatMap(setSection),
    footer: (page, pageCount) => ({
      margin: [40, 16, 40, 0],
      fontSize: 7,
      columns: [
        { text: printable(title), color: INK.faint },
        simulatedCount > 0
          ? { text: mark, bold: true, background: SIMULATED_COLOUR, width: 'auto' }
          : '',
        { text: `Page ${page} of ${pageCount}`, color: INK.faint, alignment: 'right', width: 70 },
      ],
    }),
  };
  return pdfmake.createPdf(document).getBuffer();
}

/** A character that the font lacks is spelled out, rather than drawn as an empty box. */
function spellOutMissing(text: string): string {
  return text.replace(/[^\n -~]/gu, (character) => {
    const codePoint = character.codePointAt(0) ?? 0;
    if (/\p{Cc}/u.test(character)) return ' ';
    if (font.hasGlyphForCodePoint(codePoint)) return character;
    return `[U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}]`;
  });
}

function printable(text: string): string {
  // A table of registers has three columns that may each hold a wide code.
  const breakable = CODE_TEXT.test(text) ? text.replace(/.{10}(?=.)/g, '$&\u200B') : text;
  return spellOutMissing(breakable).replace(
    new RegExp(`\\S{${LONGEST_WORD}}(?=\\S)`, 'gu'),
    '$&\u200B',
  );
}

function setSection({ title, verdict, simulated, blocks }: Section, index: number): Content[] {
  const pageBreak = index > 0 ? 'before' : undefined;
  return [
    { text: printable(title), fontSize: 16, bold: true, margin: [0, 0, 0, 6], pageBreak },
    banner(verdict, simulated ? SIMULATED_COLOUR : '#eef1f5'),
    ...blocks.map(setBlock),
  ];
}

function banner(text: string, fillColor: string): Content {
  return {
    layout: 'noBorders',
    margin: [0, 0, 0, 4],
    table: {
      widths: ['*'],
      body: [[{ text: printable(text), fillColor, fontSize: 9, margin: [6, 4] }]],
    },
  };
}

function setBlock(block: Block): Content {
  if (block.kind === 'notice') return banner(block.text, '#fdf0e6');
  const heading: Content = {
    text: printable(block.title),
    fontSize: 11,
    bold: true,
    margin: [0, 14, 0, 5],
  };
  if (block.kind === 'plot') {
    const svg = spellOutMissing(figureSvg(block.figure).source);
    return {
      unbreakable: true,
      stack: [heading, { svg, font: 'DejaVu', fit: [TEXT_WIDTH, TALLEST_PLOT] }],
    };
  }
  const head = block.columns?.map((column) => ({ text: printable(column), bold: true }));
  const body = [...(head ? [head] : []), ...block.rows.map((row) => row.map(printable))];
  const table: Content = {
    table: {
      headerRows: head ? 1 : 0,
      widths: body[0].map((_, column) =>
        column === body[0].length - 1 ? '*' : body[0].length === 2 ? LABEL_WIDTH : 'auto',
      ),
      body,
    },
    layout: {
      hLineWidth: (line) => (line === 0 ? 0 : 0.4),
      hLineColor: () => INK.grid,
      vLineWidth: () => 0,
      paddingLeft: () => 0,
      paddingRight: () => (body[0].length > 3 ? 12 : 24),
      paddingTop: () => 1.5,
      paddingBottom: () => 1.5,
    },
  };
  // An unbreakable block that is taller than a page would be cut off.
  const isShort = body.length <= MOST_UNBROKEN_ROWS && block.rows.flat().join('').length < 2000;
  const isLong = body.length > 2 * MOST_UNBROKEN_ROWS;
  return {
    unbreakable: isShort,
    pageBreak: isLong ? 'before' : undefined,
    stack: [heading, table],
  };
}
