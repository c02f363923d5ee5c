// What keeps `reg read` quick, and that it changes no result. The time itself is a benchmark.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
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

test('a read loads no parser of files', async () => {
  const user = newUser();
  const env = { ...user.env, NODE_V8_COVERAGE: user.path('coverage') };
  await startProcess(process.execPath, ['out/main/cli.js', ...READ], { env }).ended;
  const [report] = readdirSync(env.NODE_V8_COVERAGE);
  const { result } = JSON.parse(readFileSync(join(env.NODE_V8_COVERAGE, report), 'utf8'));
  const source = result
    .flatMap(({ url }) => /out\/main\/.*\.js$/.exec(url) ?? [])
    .map((file) => readFileSync(file, 'utf8'))
    .join('');
  const holds = (name) => source.includes(`node_modules/${name}/`);
  expect(['commander', 'yaml', 'zod', 'papaparse', 'moo'].filter(holds)).toEqual(['commander']);
});

test('bytecode that V8 refuses is passed over', async () => {
  const user = newUser();
  cpSync('out/main', user.path('main'), { recursive: true });
  writeFileSync(user.path('main/command.js.bytecode'), 'Of another release.'.repeat(10));
  const words = [user.path('main/cli.js'), ...READ];
  const { stdout } = await startProcess(process.execPath, words, { env: user.env }).ended;
  expect(JSON.parse(stdout).values).toEqual({ 'ch0.lut3': 16 });
});
