import type { StoredRun } from '@shared/contract/run';
import { figureSvg } from '@shared/figures/svg/figure';
import { Markup, markup } from '@shared/text/markup';
import { outlineOf, reportTitle, type Block, type Section } from './outline';
import style from './report.css?raw';

/** One file with no script and nothing to fetch. */
export function htmlReport(runs: readonly StoredRun[]): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${reportTitle(runs)}</title>
<style>${new Markup(style)}</style>
</head>
<body>
${runs.map(outlineOf).map(setSection)}
</body>
</html>
`.source;
}

function setSection({ title, verdict, simulated, blocks }: Section): Markup {
  return markup`<section>
<h1>${title}</h1>
<p class="verdict${simulated && ' simulated'}">${verdict}</p>
${blocks.map(setBlock)}</section>
`;
}

function setBlock(block: Block): Markup {
  if (block.kind === 'notice') return markup`<p class="notice">${block.text}</p>\n`;
  if (block.kind === 'plot') return markup`<h2>${block.title}</h2>\n${figureSvg(block.figure)}\n`;
  const head = block.columns?.map((column) => markup`<th scope="col">${column}</th>`);
  const rows = block.rows.map(
    (row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
  );
  return markup`<h2>${block.title}</h2>
<table>${head && markup`<thead><tr>${head}</tr></thead>`}<tbody>
${rows}</tbody></table>
`;
}
