import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { newUser, serialCable, startProcess, waitFor } from '../support/processes';

const SERVE = ['virtual', 'mpf-pll', '--port', 'tcp://127.0.0.1:0', '--scpi-port', '0'];

async function servedBench(...options) {
  const user = newUser();
  const { port, instruments } = await user.serve(...SERVE, ...options);
  const { analyser, generator } = instruments;
  const bench = ['--port', port, '--instrument', analyser, '--instrument', generator];
  const ask = async (query) => (await user.run('scpi', generator, query)).stdout.trim();
  return { user, port, analyser, generator, bench, ask };
}

test('a served bench measures what the one in memory does', async () => {
  const { user, port, bench, analyser, generator } = await servedBench();
  const transfer = ['pll', 'transfer', '--detectors', '1', '--step', '150M'];
  const { result } = await user.json(...transfer, ...bench);
  expect(result.instruments.map(({ address }) => address)).toEqual([analyser, generator]);
  expect(result.metrics.bandwidthHz.value).toBeGreaterThan(1e8);
  expect(result.metrics).toEqual(
    (await user.json(...transfer, '--port', 'virtual')).result.metrics,
  );

  const refused = await user.run(...transfer, '--port', port, '--instrument', analyser);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('one RF generator') });
});

test('Ctrl-C while the analyser hangs switches the generator off', async () => {
  const { user, bench, ask } = await servedBench('--fault', 'timeout=2');
  const running = user.start('pll', 'transfer', ...bench, '--json');
  await waitFor(async () => (await ask('OUTP?')) === '1', 'the output');
  const { status, stdout } = await running.stop('SIGINT');
  expect([status, JSON.parse(stdout).outcome, await ask('OUTP?')]).toEqual([130, 'cancelled', '0']);
});

test('the console works on a serial line, and a script stops at its first error', async () => {
  const { user, generator, ask } = await servedBench();
  const { boardEnd, hostEnd } = await serialCable();
  startProcess('socat', [`${boardEnd},raw,echo=0`, generator.replace('//', '')]);
  const { result } = await user.json('scpi', `${hostEnd}@115200`, 'FREQ 2GHz', 'FREQ?');
  expect(result).toMatchObject({
    instrument: { kind: 'RF generator', model: 'N5181B', virtual: true },
    exchanges: [{ errors: [] }, { reply: '2.00000000000E+9' }],
  });

  const script = spawnSync(process.execPath, ['out/main/cli.js', 'scpi', generator], {
    input: '\uFEFF*OPC?\r\n\r\nPOW 40\r\nOUTP ON\r\n',
    encoding: 'utf8',
    env: user.env,
  });
  expect(script).toMatchObject({ status: 3, stdout: '1\n' });
  expect(script.stderr).toContain('-222,"Data out of range" after "POW 40"');
  expect(await ask('OUTP?')).toBe('0');
});
