import type { Figure } from '@shared/contract/figure';
import { figureSvg } from '@shared/figures/svg/figure';
import { figureRows } from '@shared/figures/table';
import { writeCsv } from '@shared/formats/csv';

export const EXPORT_FORMATS = ['png', 'svg', 'csv'] as const;

const PNG_SCALE = 3;
const DOWNLOAD_LIFETIME_MS = 600_000;

/** Pictures are drawn as in a report, whatever the window's theme. */
export async function exportFigure(
  figure: Figure | undefined,
  format: (typeof EXPORT_FORMATS)[number],
  simulated: boolean,
): Promise<void> {
  if (!figure) throw new Error('The plot is still empty; try again once it shows something.');
  const title = simulated ? `${figure.title} (simulated)` : figure.title;
  const name = `${title.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '')}.${format}`;
  if (format === 'csv' || figure.kind === 'table') {
    const rows = figureRows(figure).map((row, index) =>
      simulated ? [...row, index ? 'simulated' : 'Source'] : row,
    );
    return download(name, new Blob([writeCsv(rows)], { type: 'text/csv' }));
  }
  const svg = new Blob([figureSvg(figure, title).source], { type: 'image/svg+xml' });
  download(name, format === 'svg' ? svg : await rasterise(svg));
}

async function rasterise(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  // The save dialog may stay open for a while.
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LIFETIME_MS);
}
