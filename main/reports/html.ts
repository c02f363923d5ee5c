import type { Block, Section } from '@shared/contract/report';
import { figureSvg } from '@shared/figures/svg/figure';
import { Markup, markup } from '@shared/text/markup';
import { SIMULATED_MARKS } from './blocks';
import type { Outline } from './outline';
import style from './report.css?raw';

const CHARACTERS_ACROSS = 100;

/** One file with no script and nothing to fetch. */
export function htmlReport({ title, sections }: Outline): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Markup(style)}</style>
</head>
<body>
${sections.map(setSection)}
</body>
</html>
`.source;
}

function setSection({ title, verdict, origin, simulated, blocks }: Section): Markup {
  const mark = SIMULATED_MARKS[simulated];
  return markup`<section>
${mark && markup`<header><p>${mark}</p></header>`}
<div>
<h1>${title}</h1>
<p class="verdict ${verdict.tone}"><strong>${verdict.word}</strong> ${verdict.text}</p>
<p class="verdict">${origin}</p>
${blocks.map(setBlock)}</div>
</section>
`;
}

/** Cells that are within their share of a line do not wrap, so a number stays with its unit. */
function setCell(text: string, columnCount: number): Markup {
  const isLong = text.split('\n').some((line) => line.length * columnCount > CHARACTERS_ACROSS);
  return isLong ? markup`<td class="long">${text}</td>` : markup`<td>${text}</td>`;
}

function setBlock(block: Block): Markup {
  if (block.kind === 'notice' || block.kind === 'remark')
    return markup`<p class="${block.kind}">${block.text}</p>\n`;
  if (block.kind === 'plot') return markup`<h2>${block.title}</h2>\n${figureSvg(block.figure)}\n`;
  const head = block.columns?.map((column) => markup`<th scope="col">${column}</th>`);
  const rows = block.rows.map(
    (row, index) =>
      markup`<tr class="${block.tones?.[index] ?? 'plain'}">${row.map((cell) => setCell(cell, row.length))}</tr>\n`,
  );
  return markup`<h2>${block.title}</h2>
<table>${head && markup`<thead><tr>${head}</tr></thead>`}<tbody>
${rows}</tbody></table>
`;
}
