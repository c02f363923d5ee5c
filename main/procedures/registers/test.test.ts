import { expect, test } from 'vitest';
import { openBoard, run } from '../../../test/support/bench';

/** A board whose write path passes through `distort`. */
async function testWith(distort) {
  const tamper = ({ registers }) => {
    const write = registers.write.bind(registers);
    registers.write = (address, word) => distort(address, word).every((pair) => write(...pair));
  };
  const { session } = await openBoard({ tamper });
  return (await run('reg.test', {}, { session })).run;
}

test('a good board passes, and gets its values back', async () => {
  const { outcome, registers } = await testWith((address, word) => [[address, word]]);
  expect(outcome).toBe('pass');
  expect(registers.after).toEqual(registers.before);
});

test('a stuck bit is a failure, not a fault of the bench', async () => {
  const { outcome, details } = await testWith((address, word) => [
    [address, address === 0x124 ? word | 0x100 : word],
  ]);
  expect(outcome).toBe('fail');
  expect(details.failed).toMatchObject([{ field: 'ch2.lut1' }]);
});

test('two registers at one address are found', async () => {
  const { details } = await testWith((address, word) => [
    [address, word],
    [address === 0x114 ? 0x104 : address, word],
  ]);
  expect(details.failed.map(({ field }) => field).sort()).toEqual([
    'ch0.lut0',
    'ch0.lut1',
    'ch0.lut2',
    'ch0.lut3',
  ]);
});
