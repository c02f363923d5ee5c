import { createWriteStream } from 'node:fs';
import { mkdir, mkdtemp, readFile, rm } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';

const RENDERER_FOLDER = join(__dirname, '..', 'renderer');
const CONTENT_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript'],
  ['.css', 'text/css'],
  ['.svg', 'image/svg+xml'],
]);
/** The page carries the rest of its content security policy itself, since Electron needs it too. */
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export async function sendAsset(response: ServerResponse, route: string): Promise<void> {
  const name = route === '/' ? 'index.html' : /^\/(assets\/[\w-][\w.-]*)$/.exec(route)?.[1];
  const type = CONTENT_TYPES.get(extname(name ?? ''));
  const content = name && (await readFile(join(RENDERER_FOLDER, name)).catch(() => undefined));
  if (content && type) response.writeHead(200, { ...HEADERS, 'Content-Type': type }).end(content);
  else response.writeHead(404, HEADERS).end();
}

/** A browser tells no path for a dropped file, so it sends a copy, and gets that one's path back. */
export async function receiveUpload(
  request: IncomingMessage,
  response: ServerResponse,
  uploadsFolder: string,
  name: string | null,
): Promise<void> {
  let folder: string | undefined;
  const headers = { ...HEADERS, 'Content-Type': 'text/plain; charset=utf-8' };
  try {
    await mkdir(uploadsFolder, { recursive: true });
    folder = await mkdtemp(join(uploadsFolder, 'file-'));
    const safeName = (name ?? '').replace(/[^\p{L}\p{N} ._-]/gu, '_').slice(-80);
    const path = join(folder, safeName.replace(/^\.*/, '') || 'file');
    await pipeline(request, createWriteStream(path));
    response.writeHead(200, headers).end(path);
  } catch {
    if (folder) await rm(folder, { recursive: true, force: true });
    response
      .writeHead(500, headers)
      .end(`Could not copy the file into ${uploadsFolder}; open it by its path.`);
  }
}
