// The package as npm installs it, far from the checkout and its node_modules.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { boardOnCable, newUser, startProcess } from '../support/processes';
import { scratchFolder } from '../support/scratch';

const INSTALL_DEADLINE_MS = 600_000;
const NOT_SOURCES = ['.git', 'node_modules', 'out', 'dist', '.cache', 'test-results'];
const NPM_INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const hasPython = spawnSync('python3', ['--version']).status === 0;

/** Without what `npm test` adds, which points at the checkout. */
function plainEnvironment(user, project) {
  const kept = Object.entries(user.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache)$)|NODE_(PATH|ENV)$)/.test(name),
  );
  const path = user.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const PATH = [join(project, 'node_modules', '.bin'), ...path].join(delimiter);
  return { ...Object.fromEntries(kept), PATH };
}

function newProject() {
  const user = newUser();
  const cwd = user.path('.');
  const env = plainEnvironment(user, cwd);
  writeFileSync(user.path('package.json'), '{ "private": true }');
  const run = async (command, ...words) => {
    const { status, stdout, stderr } = await startProcess(command, words, { cwd, env }).ended;
    expect(status, `${command} ${words.join(' ')}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  };
  return { user, run, path: user.path };
}

/** Of the files as they are now. Packing builds, which must not disturb the other tests' build. */
function copyOfSources() {
  const folder = scratchFolder();
  cpSync('.', folder, {
    recursive: true,
    filter: (path) => !NOT_SOURCES.includes(relative('.', path)),
  });
  return folder;
}

async function expectMainJob({ user, run, path }) {
  const json = async (line, ...more) =>
    JSON.parse(await run('chipbench', ...line.split(' '), ...more, '--json'));
  const { port } = await boardOnCable(user);
  const raw = 'node_modules/chipbench/examples/cht16-raw.profile.yaml';
  await json(`neural record --port virtual --profile ${raw} --seconds 1 --out demo.edf`);
  await json('neural learn demo.edf --out lut.yaml');
  const { id, metrics } = await json('neural playback demo.edf --profile lut.yaml --port', port);
  expect(metrics.mismatchedWords.value).toBe(0);
  expect(metrics.snrDb.value).toBeGreaterThan(15);
  await json('report latest --out report.pdf');
  expect(await run('pdftotext', path('report.pdf'), '-')).toContain(id);
}

describe('from npm pack', () => {
  const project = newProject();
  const { run, path } = project;
  const example = (name) => {
    cpSync(path(`node_modules/chipbench/examples/scripts/${name}`), path(name));
    return name;
  };

  beforeAll(async () => {
    const sources = copyOfSources();
    symlinkSync(resolve('node_modules'), join(sources, 'node_modules'), 'junction');
    const archive = (await run('npm', 'pack', '--silent', sources)).trim().split('\n').at(-1);
    await run('npm', ...NPM_INSTALL, path(archive));
  }, INSTALL_DEADLINE_MS);

  test('the command runs the main job', () => expectMainJob(project));

  test('it holds the schemas and the page for a browser', () => {
    for (const file of ['schemas/map.schema.json', 'out/renderer/index.html']) {
      expect(existsSync(path(`node_modules/chipbench/${file}`)), file).toBe(true);
    }
  });

  test('a strict TypeScript consumer compiles, with no other types', async () => {
    for (const name of ['a.mts', 'b.cts']) cpSync('test/scripting/consumer.mts', path(name));
    const strict = '--strict --exactOptionalPropertyTypes --noUncheckedIndexedAccess --noEmit';
    const words = `${strict} --module nodenext --target es2022 a.mts b.cts`.split(' ');
    expect(await run('node', resolve('node_modules/typescript/bin/tsc'), ...words)).toBe('');
  });

  test('the example with import', async () => {
    const printed = await run('node', example('dies.mjs'));
    expect(printed).toMatch(/^Gain: code 2, 37 dB\n.*\n(D\d: [12]\d\.\d\d dB, simulated\n){3}$/);
    expect(await run('pdftotext', 'dies.pdf', '-')).toMatch(/D1[^]*D2[^]*D3/);
  });

  test('the example with require', async () => {
    expect(await run('node', example('lock.cjs'))).toMatch(/N9030B[^]*Locked at DAC code \d+\n$/);
  });

  test("the manual's script", async () => {
    const [, script] = /```js\n(.*?)```/s.exec(readFileSync('docs/scripting.md', 'utf8'));
    writeFileSync(path('manual.mjs'), script);
    expect(await run('node', 'manual.mjs')).toMatch(/value: 37.*\n\d+ simulated\n$/);
  });

  test.skipIf(!hasPython)('the example in Python', async () => {
    const printed = await run('python3', example('dies.py'));
    expect(printed).toMatch(/^(D\d: DAC code \d+, simulated\n){3}Refused \(out-of-range\)/);
    expect(readFileSync(path('dies.csv'), 'utf8')).toMatch(/D1[^]*D2[^]*D3/);
  });
});

test(
  'from a git URL, the command builds itself and runs the main job',
  async () => {
    const [project, sources] = [newProject(), copyOfSources()];
    const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgSign=false'];
    const git = (...words) =>
      project.run('git', '-C', sources, ...settings.flatMap((each) => ['-c', each]), ...words);
    await git('init');
    await git('add', '--all');
    await git('commit', '--message', 'Sources');
    await project.run('npm', ...NPM_INSTALL, `git+${pathToFileURL(sources)}`);
    await expectMainJob(project);
  },
  INSTALL_DEADLINE_MS,
);
