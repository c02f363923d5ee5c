import pdfmake from 'pdfmake';
import type { Content, TableCell, TDocumentDefinitions } from 'pdfmake/interfaces';
import type { Block, Section, TableBlock, Tone } from '@shared/contract/report';
import { INK } from '@shared/figures/colours';
import { figureSvg } from '@shared/figures/svg/figure';
import { SIMULATED_MARKS } from './blocks';
import { columnWidths } from './columnWidths';
import type { Outline } from './outline';
import { BASE_FONT, PdfFonts, systemFontFiles } from './pdfFonts';

/** A4 less its margins, in points. */
const TEXT_WIDTH = 515;
const TALLEST_PLOT = 700;
const FONT_SIZE = 8;
const COLUMN_GAP = 9;
/** DejaVu's bold against its regular, generously. */
const BOLD_WIDTH = 1.17;
const SIMULATED_COLOUR = '#ffe08a';
const TONES: Record<Tone, { color: string; fillColor: string }> = {
  good: { color: '#0b6b45', fillColor: '#e2f4ea' },
  bad: { color: '#b3261e', fillColor: '#fbe5e3' },
  open: { color: '#8a4b00', fillColor: '#fdf0e6' },
  plain: { color: INK.text, fillColor: '#eef1f5' },
};
/** Longer tables break across pages; shorter ones move to the next page whole. */
const MOST_UNBROKEN_ROWS = 24;
/** What is kept in one piece is cut off if it is taller than a page, so it must be shorter. */
const MOST_UNBROKEN_LINES = 40;
const LONGEST_TITLE = 200;
/** Longer words get places to break. */
const LONGEST_WORD = 80;

pdfmake.setUrlAccessPolicy(() => false);

export async function pdfReport(outline: Outline): Promise<Uint8Array> {
  const fonts = new PdfFonts(systemFontFiles);
  try {
    return await new Typesetter(fonts).set(outline);
  } catch (error) {
    // A font of the machine that cannot be embedded must not cost the report.
    if (!fonts.usesSystemFonts) throw error;
    return new Typesetter(new PdfFonts(() => [])).set(outline);
  }
}

class Typesetter {
  constructor(private readonly fonts: PdfFonts) {}

  set({ title, date, sections }: Outline): Promise<Uint8Array> {
    const document: TDocumentDefinitions = {
      info: { title, creator: 'chipbench', creationDate: date },
      pageSize: 'A4',
      pageMargins: [40, 40, 40, 48],
      defaultStyle: { font: BASE_FONT, fontSize: FONT_SIZE, color: INK.text },
      content: sections.map((section) => this.section(section, title)),
    };
    pdfmake.setFonts(this.fonts.dictionary);
    pdfmake.setLocalAccessPolicy((path) => this.fonts.paths.includes(path));
    return pdfmake.createPdf(document).getBuffer();
  }

  private text(text: string): Content {
    const stretches = this.fonts.split(text).map((stretch) => ({
      ...stretch,
      text: stretch.text.replace(new RegExp(`\\S{${LONGEST_WORD}}(?=\\S)`, 'gu'), '$&\u200B'),
    }));
    return stretches.every(({ font }) => font === BASE_FONT)
      ? (stretches[0]?.text ?? '')
      : stretches;
  }

  private section({ title, verdict, origin, simulated, blocks }: Section, report: string): Content {
    const mark = SIMULATED_MARKS[simulated];
    const { color, fillColor } = TONES[verdict.tone];
    const shortTitle = title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE)}…` : title;
    // Fonts must be chosen before the layout, which changes what it is given.
    const name = this.text(report);
    return {
      footer: (page: number, pageCount: number): Content => ({
        margin: [40, 16, 40, 0],
        fontSize: 7,
        columns: [
          { text: structuredClone(name), color: INK.faint },
          mark && { text: mark, bold: true, background: SIMULATED_COLOUR, width: 'auto' },
          { text: `Page ${page} of ${pageCount}`, color: INK.faint, alignment: 'right', width: 70 },
        ],
      }),
      section: [
        { text: this.text(shortTitle), fontSize: 16, bold: true, margin: [0, 0, 0, 6] },
        banner(fillColor, [
          { text: verdict.word, fontSize: 13, bold: true, color },
          { text: this.text(verdict.text) },
        ]),
        banner(mark ? SIMULATED_COLOUR : TONES.plain.fillColor, [origin]),
        ...blocks.map((block) => this.block(block)),
      ],
    };
  }

  private block(block: Block): Content {
    if (block.kind === 'table') return this.table(block);
    if (block.kind === 'notice')
      return banner(TONES.open.fillColor, [{ text: this.text(block.text) }]);
    if (block.kind === 'remark') {
      return { text: this.text(block.text), color: INK.faint, margin: [0, 8, 0, 4] };
    }
    const svg = figureSvg(block.figure).source.replace(/(?<=>)[^<]+(?=<\/text>)/g, (label) =>
      this.fonts
        .split(label)
        .map(({ text, font }) =>
          font === BASE_FONT ? text : `<tspan font-family="${font}">${text}</tspan>`,
        )
        .join(''),
    );
    return {
      unbreakable: true,
      stack: [this.heading(block.title), { svg, font: BASE_FONT, fit: [TEXT_WIDTH, TALLEST_PLOT] }],
    };
  }

  private heading(title: string): Content & object {
    return { text: this.text(title), fontSize: 11, bold: true, margin: [0, 12, 0, 4] };
  }

  /** The title is a row of the table's head, so it never ends a page, and repeats on the next. */
  private table({ title, columns, rows, tones }: TableBlock): Content {
    const pointsOf = (text: string): number => FONT_SIZE * this.fonts.widthOf(text) + 1;
    const needs = rows[0].map((_, column) => {
      const widest = (separator: RegExp): number => {
        const pieces = new Set(rows.flatMap((row) => row[column].split(separator)));
        const heads = columns?.[column].split(separator) ?? [];
        return [...pieces].reduce(
          (width, piece) => Math.max(width, pointsOf(piece)),
          Math.max(0, ...heads.map((piece) => BOLD_WIDTH * pointsOf(piece))),
        );
      };
      // A number stays with its unit.
      return { least: Math.min(widest(/\n|(?<![\d≤≥]) /), TEXT_WIDTH / 2), most: widest(/\n/) };
    });
    const room = TEXT_WIDTH - COLUMN_GAP * needs.length;
    const widths = columnWidths(needs, room);
    // Pairs of name and value read best close together.
    if (widths.length === 2 && widths[0] > needs[0].most + 2 * COLUMN_GAP) {
      widths[0] = needs[0].most + 2 * COLUMN_GAP;
      widths[1] = room - widths[0];
    }
    const lines = rows.map((row) =>
      Math.max(
        ...row.map(
          (cell, column) =>
            cell.split('\n').length + Math.floor((FONT_SIZE * cell.length) / widths[column]),
        ),
      ),
    );
    const head: TableCell[][] = [
      [{ ...this.heading(title), colSpan: widths.length }, ...widths.slice(1).map(() => '')],
      ...(columns ? [columns.map((column) => ({ text: this.text(column), bold: true }))] : []),
    ];
    const body = rows.map((row, index) =>
      row.map((cell, column): TableCell => {
        const tone = tones?.[index] ?? 'plain';
        const isColoured = tone === 'good' ? column === row.length - 1 : tone !== 'plain';
        return { text: this.text(cell), ...(isColoured && { color: TONES[tone].color }) };
      }),
    );
    const keepsRows = lines.every((count) => count < MOST_UNBROKEN_LINES);
    const lineCount = lines.reduce((total, count) => total + count);
    return {
      unbreakable: rows.length <= MOST_UNBROKEN_ROWS && lineCount < MOST_UNBROKEN_LINES,
      table: {
        headerRows: head.length,
        keepWithHeaderRows: keepsRows ? 1 : 0,
        dontBreakRows: keepsRows,
        widths,
        body: [...head, ...body],
      },
      layout: {
        hLineWidth: (line) => (line <= 1 ? 0 : 0.4),
        hLineColor: () => INK.grid,
        vLineWidth: () => 0,
        paddingLeft: () => 0,
        paddingRight: () => COLUMN_GAP,
        paddingTop: () => 1.5,
        paddingBottom: () => 1.5,
      },
    };
  }
}

function banner(fillColor: string, stack: Content[]): Content {
  return {
    layout: 'noBorders',
    margin: [0, 0, 0, 4],
    table: { widths: [TEXT_WIDTH], body: [[{ stack, fillColor, fontSize: 9, margin: [6, 4] }]] },
  };
}
