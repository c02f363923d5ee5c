// DejaVu, and the machine's own fonts for the characters that it lacks.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { create, type Font } from 'fontkit';
import type { TFontDictionary } from 'pdfmake/interfaces';

export const BASE_FONT = 'DejaVu';
/** Looking for a font starts a process, so a text of every script gets only so many tries. */
const MOST_SEARCHES = 12;
const MOST_CANDIDATES = 8;

// DejaVu has the Greek letters and mathematical signs that units need.
const regular = require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
const bold = require.resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf');
const base = create(readFileSync(regular)) as Font;

interface Found {
  path: string;
  font: Font;
  isInCollection: boolean;
}

export interface Stretch {
  text: string;
  font: string;
}

/** Files that may have a character. `CHIPBENCH_PDF_FONTS` replaces the search. */
export function systemFontFiles(codePoint: number): string[] {
  const named = process.env.CHIPBENCH_PDF_FONTS;
  if (named !== undefined) return named.split(delimiter).filter(Boolean);
  if (process.platform === 'win32') {
    const names = ['msyh.ttc', 'YuGothR.ttc', 'malgun.ttf', 'simsun.ttc', 'Nirmala.ttf'];
    return names.map((name) => join(process.env.WINDIR ?? 'C:\\Windows', 'Fonts', name));
  }
  if (process.platform === 'darwin') {
    const names = [
      'Supplemental/Arial Unicode.ttf',
      'Hiragino Sans GB.ttc',
      'AppleSDGothicNeo.ttc',
    ];
    return names.map((name) => join('/System/Library/Fonts', name));
  }
  const pattern = `:charset=${codePoint.toString(16)}:outline=true:color=false`;
  const { stdout } = spawnSync('fc-list', ['--format', '%{file}\n', pattern], {
    encoding: 'utf8',
    timeout: 5000,
  });
  const isPlain = (path: string): number =>
    Number(!/bold|italic|oblique|light|thin|black|serif/i.test(path));
  return [...new Set((stdout ?? '').split('\n').filter(Boolean))]
    .sort()
    .sort((first, second) => isPlain(second) - isPlain(first));
}

/** The fonts of one document. */
export class PdfFonts {
  private readonly found: Found[] = [];
  private readonly chosen = new Map<string, Stretch>();
  private searches = 0;

  constructor(private readonly filesFor: (codePoint: number) => string[]) {}

  get paths(): string[] {
    return [regular, bold, ...this.found.map(({ path }) => path)];
  }

  get usesSystemFonts(): boolean {
    return this.found.length > 0;
  }

  get dictionary(): TFontDictionary {
    const others = this.found.map(({ path, font, isInCollection }, index) => {
      const source = isInCollection ? [path, font.postscriptName] : path;
      return [`System${index}`, { normal: source, bold: source }];
    });
    return { [BASE_FONT]: { normal: regular, bold }, ...(Object.fromEntries(others) as object) };
  }

  /** A character that no font has is spelled out, rather than drawn as an empty box. */
  split(text: string): Stretch[] {
    const stretches: Stretch[] = [];
    for (const [piece] of text.normalize().matchAll(/[\n -~]+|[^]/gu)) {
      const next = /^[\n -~]/.test(piece) ? { text: piece, font: BASE_FONT } : this.set(piece);
      const last = stretches.at(-1);
      if (last?.font === next.font) last.text += next.text;
      else stretches.push({ ...next });
    }
    return stretches;
  }

  /** In ems, without kerning. Another font's characters are taken as square. */
  widthOf(text: string): number {
    let width = 0;
    for (const stretch of this.split(text)) {
      for (const character of stretch.text) {
        width +=
          stretch.font === BASE_FONT
            ? base.glyphForCodePoint(character.codePointAt(0)!).advanceWidth / base.unitsPerEm
            : 1;
      }
    }
    return width;
  }

  private set(character: string): Stretch {
    if (!this.chosen.has(character)) this.chosen.set(character, this.choose(character));
    return this.chosen.get(character)!;
  }

  private choose(character: string): Stretch {
    const codePoint = character.codePointAt(0)!;
    if (/\p{Cc}/u.test(character)) return { text: ' ', font: BASE_FONT };
    if (base.hasGlyphForCodePoint(codePoint)) return { text: character, font: BASE_FONT };
    const place = (): number =>
      this.found.findIndex(({ font }) => font.hasGlyphForCodePoint(codePoint));
    if (place() < 0 && this.searches++ < MOST_SEARCHES) {
      for (const path of this.filesFor(codePoint).slice(0, MOST_CANDIDATES)) {
        const candidate = openFont(path, codePoint);
        if (candidate && this.found.push(candidate)) break;
      }
    }
    if (place() >= 0) return { text: character, font: `System${place()}` };
    return {
      text: `[U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}]`,
      font: BASE_FONT,
    };
  }
}

function openFont(path: string, codePoint: number): Found | undefined {
  try {
    const file = create(readFileSync(path));
    const isInCollection = 'fonts' in file;
    const font = (isInCollection ? file.fonts : [file]).find(
      (each) =>
        each.hasGlyphForCodePoint(codePoint) &&
        each.glyphForCodePoint(codePoint).path.commands.length > 0,
    );
    return font && { path, font, isInCollection };
  } catch {
    // Not there, or not a kind of font that can be embedded.
    return undefined;
  }
}
