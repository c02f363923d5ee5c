import { expect, test } from 'vitest';
import { boardOnCable, newUser } from '../support/processes';

test('calibrates over a serial cable, and the profile opens the eye of a new board', async () => {
  const user = newUser();
  const { port } = await boardOnCable(user, 'rx8', '--board', 'ch1', '--seed', '4');
  const calibration = await user.json(
    'serdes',
    'calibrate',
    '--port',
    port,
    '--lane',
    '3',
    '--out',
    'lane3.yaml',
  );
  expect(calibration).toMatchObject({
    status: 0,
    result: { procedure: 'serdes.calibrate', source: 'simulated' },
  });

  const scan = ['serdes', 'bathtub', '--board', 'ch1', '--seed', '4', '--profile', 'lane3.yaml'];
  const [first, again] = [await user.json(...scan), await user.json(...scan)];
  expect(first.stderr).toMatch(/^Expected bench time: about \d+ min/);
  expect(first.result.board.channel).toBe('Ch1 model');
  expect(first.result.metrics.eyeWidthUi.value).toBeGreaterThan(0.25);
  expect(again.result.details).toEqual(first.result.details);

  const elsewhere = await user.json('serdes', 'eye', '--port', port, '--board', 'ch2');
  expect(elsewhere.stderr).toMatch(/keeps its own/);
  expect(elsewhere.result.metrics.eyeHeightMv.value).toBeGreaterThan(50);
  expect(
    (await user.run('report', first.result.id, elsewhere.result.id, '--out', 'eyes.pdf')).status,
  ).toBe(0);
});

test.each([
  [['serdes', 'bathtub', '--board', 'ch3'], /ch3/],
  [['serdes', 'bathtub', '--board', 'ch2', '--ber', '0'], /Bit error ratio cannot be 0/],
  [['serdes', 'calibrate', '--board', 'ch2', '--lane', '9'], /no lane 9/],
  [['serdes', 'calibrate', '--port', 'virtual', '--chip', 'cht16'], /not a receiver/],
  [['serdes', 'eye', '--board', 'ch2', '--overlay', 'nothing'], /nothing/],
  [['virtual', 'cht16', '--port', 'tcp://127.0.0.1:0', '--board', 'ch1'], /no receiver/],
])('refuses %j', async (words, cause) => {
  const { status, result } = await newUser().json(...words);
  expect(status).toBe(2);
  expect(result.error.message).toMatch(cause);
});
