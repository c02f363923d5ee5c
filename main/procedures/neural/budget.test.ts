import { expect, test } from 'vitest';
import { metricsOf, run } from '../../../test/support/bench';

test('a run follows its options: twice the channels take twice the conventional power', async () => {
  const [few, many] = await Promise.all(
    [16, 32].map((channels) => run('neural.budget', { channels })),
  );
  expect(few.run).toMatchObject({ outcome: 'done', source: 'simulated' });
  expect(metricsOf(many).conventionalPowerW / metricsOf(few).conventionalPowerW).toBeCloseTo(2, 6);
});
