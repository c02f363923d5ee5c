import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { boardOnCable, newUser } from '../support/processes';

const MAP = resolve('examples/synthesiser.map.yaml');
const PATTERN = `0x8${'0'.repeat(62)}1`;

test('a 256-bit value is the same in JSON, a profile, a diff, the log and a report', async () => {
  const user = newUser();
  const { port } = await boardOnCable(user, MAP);
  const reg = async (...words) =>
    (await user.json('reg', ...words, '--chip', MAP, '--port', port)).result;
  expect((await reg('write', `hop_pattern=${2n ** 255n + 1n}`)).values).toEqual({
    hop_pattern: PATTERN,
  });
  await reg('dump', '--out', 'saved.yaml');
  await reg('write', `hop_pattern=${2n ** 255n}`);
  expect((await reg('diff', 'saved.yaml')).differences).toEqual([
    { field: 'hop_pattern', a: PATTERN, b: PATTERN.replace(/1$/, '0') },
  ]);
  expect((await reg('test', '--profile', 'saved.yaml')).registers.after.hop_pattern).toBe(PATTERN);
  const { result: log } = await user.json('reg', 'log', '--last', '1000');
  expect(log[0]).toMatchObject({ written: PATTERN, readBack: PATTERN, result: 'verified' });
  await user.run('report', 'latest', '--out', 'report.html');
  expect(readFileSync(user.path('report.html'), 'utf8')).toContain(PATTERN);
});

test("an export replaces an earlier export, but not a user's own file", async () => {
  const user = newUser();
  const exportTo = async (name) =>
    (await user.json('reg', 'export', '--chip', MAP, '--out', name)).result;
  await exportTo('chip.md');
  expect(await exportTo('chip.md')).toMatchObject({ registers: 17, fields: 9 });
  writeFileSync(user.path('top.v'), 'module top; endmodule');
  expect((await exportTo('top.v')).error.code).toBe('would-overwrite');
  expect((await exportTo('chip.txt')).error.code).toBe('unknown-format');
});
