import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { serialCable } from '../../test/support/processes';
import { openSerial } from './serial';

test('a write that had to wait goes on after a read has begun to wait too', async () => {
  const { boardEnd, hostEnd } = await serialCable();
  const [writer, reader] = await Promise.all(
    [boardEnd, hostEnd].map((end) => openSerial(end, 1e6)),
  );
  onTestFinished(() => Promise.all([writer.close(), reader.close()]));
  const received = { writer: 0, reader: 0 };
  const listener = (end) => ({ onData: ({ length }) => (received[end] += length), onClosed() {} });
  writer.write(new Uint8Array(2 ** 20));
  await sleep(300);
  writer.listen(listener('writer'));
  await sleep(300);
  reader.listen(listener('reader'));
  await expect.poll(() => received, { timeout: 15_000 }).toEqual({ writer: 0, reader: 2 ** 20 });
});
