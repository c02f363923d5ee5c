// What keeps `reg read` quick, and that it changes no result. The time itself is a benchmark.
import { cpSync, mkdtempSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listChips, loadChip } from '@main/chips/catalogue';
import { unpackMap } from '@shared/registers/packedMap';
import { newUser, startProcess } from '../support/processes';

const READ = ['--port', 'virtual', '--json', 'reg', 'read', 'ch0.lut3'];

test.each(listChips())('the built map of $name is the parsed one', ({ name }) => {
  const map = unpackMap(readFileSync(`out/main/maps/${name}.json`, 'utf8'));
  expect(map).toEqual(loadChip(name).map);
  expect(map.fields).toContain(map.registers[0].fields[0]);
});

async function librariesLoadedBy(user, words) {
  const env = { ...user.env, NODE_V8_COVERAGE: mkdtempSync(user.path('coverage')) };
  await startProcess(process.execPath, ['out/main/cli.js', ...words], { env }).ended;
  const [report] = readdirSync(env.NODE_V8_COVERAGE);
  const { result } = JSON.parse(readFileSync(join(env.NODE_V8_COVERAGE, report), 'utf8'));
  const source = result
    .flatMap(({ url }) => /out\/main\/.*\.js$/.exec(url) ?? [])
    .map((file) => readFileSync(file, 'utf8'))
    .join('');
  const holds = (name) => source.includes(`node_modules/${name}/`);
  return ['commander', 'yaml', 'zod', 'papaparse', 'moo'].filter(holds);
}

test.each(['cht16', 'rx8'])('a read of %s loads no parser of files', async (chip) => {
  const words = ['--port', 'virtual', '--chip', chip, 'reg', 'read'];
  expect(await librariesLoadedBy(newUser(), words)).toEqual(['commander']);
});

test("a user's map is parsed once, and again after an edit or damage to the cache", async () => {
  const user = newUser();
  const mapPath = user.path('dial.yaml');
  const saveWithReset = (reset) => {
    const field = `{ name: level, bits: '7:0', reset: ${reset} }`;
    const register = `{ name: control, address: 0, fields: [${field}] }`;
    writeFileSync(mapPath, `format: 1\nchip: dial\nregisters: [${register}]\n`);
    // An edit may keep both the size and the time.
    utimesSync(mapPath, 1e9, 1e9);
  };
  const words = ['--port', 'virtual', '--chip', mapPath, '--json', 'reg', 'read'];
  const read = async () => {
    const started = startProcess(process.execPath, ['out/main/cli.js', ...words], {
      env: user.env,
    });
    return Object.values(JSON.parse((await started.ended).stdout).values);
  };

  saveWithReset(17);
  expect(await librariesLoadedBy(user, words)).toContain('yaml');
  expect(await librariesLoadedBy(user, words)).toEqual(['commander']);
  expect(await read()).toEqual([17]);
  saveWithReset(23);
  expect(await read()).toEqual([23]);

  const folder = join(user.env.CHIPBENCH_HOME, 'maps.cache');
  const cache = join(folder, readdirSync(folder)[0]);
  const whole = readFileSync(cache, 'utf8');
  const damaged = whole.replace('"reset":23', '"reset":99');
  expect(damaged).not.toBe(whole);
  writeFileSync(cache, damaged);
  expect(await read()).toEqual([23]);
});

test('bytecode that V8 refuses is passed over', async () => {
  const user = newUser();
  cpSync('out/main', user.path('main'), { recursive: true });
  writeFileSync(user.path('main/command.js.bytecode'), 'Of another release.'.repeat(10));
  const words = [user.path('main/cli.js'), ...READ];
  const { stdout } = await startProcess(process.execPath, words, { env: user.env }).ended;
  expect(JSON.parse(stdout).values).toEqual({ 'ch0.lut3': 16 });
});
