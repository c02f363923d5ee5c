import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(path, 'utf8');
const guides = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

/** As GitHub makes them from headings. */
const anchorsOf = (path) =>
  [...read(path).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link and picture in the manual leads somewhere', () => {
  const links = ['README.md', ...guides].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)].map(
      ([, path, anchor]) => ({
        page,
        target: path ? join(dirname(page), path) : page,
        anchor,
      }),
    ),
  );
  expect(links.length).toBeGreaterThan(100);
  expect(
    links.filter(
      ({ target, anchor }) =>
        !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
    ),
  ).toEqual([]);
});

test('the README leads to every page', () => {
  expect(guides.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test.each(['shared', 'main'])('the architecture names every folder of %s', (top) => {
  const missing = readdirSync(top, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && !read('docs/architecture.md').includes(`${entry.name}/\``),
  );
  expect(missing.map(({ name }) => name)).toEqual([]);
});
