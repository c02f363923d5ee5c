import { expect, test } from 'vitest';
import { newUser, startProcess, waitFor } from '../support/processes';

test("a script's own handler of Ctrl-C gets to cancel its run", async () => {
  const user = newUser();
  const script = `
    import { connect, run } from 'chipbench';
    const stop = new AbortController();
    process.once('SIGINT', () => stop.abort());
    const board = await connect({ port: 'virtual' });
    const [file, out] = process.argv.slice(1);
    await board.run('neural.record', { seconds: 0.5, out: file });
    await run('neural.learn', { file, out });
    const options = { signal: stop.signal, onProgress: () => console.error('recording') };
    await board.run('neural.record', { out: file + '.edf' }, options).catch(({ run }) => console.log(run.outcome));
    await board.close();`;
  const words = ['--input-type=module', '--eval', script, user.path('a.edf'), user.path('a.yaml')];
  const child = startProcess(process.execPath, words, { env: user.env });
  await waitFor(() => child.output.stderr, 'the recording');
  expect(await child.stop('SIGINT')).toMatchObject({ stdout: 'cancelled\n', status: 0 });
});
