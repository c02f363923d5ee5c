// Stand-ins at either end of an instrument's cable.
import { expect } from 'vitest';
import { identify } from '@main/instruments/instrument';
import { memoryPair } from '@main/link/memory';
import { atCleanUp } from './scratch';

export const NO_ERROR = ['SYST:ERR?', '+0,"No error"'];
export const never = new AbortController().signal;

/** Lines of a transcript: a setting that is taken, and something slow that has ended when asked. */
export const taken = (command) => [command, NO_ERROR];
export const completed = (command) => ['*CLS', command, '*OPC', ['*ESR?', '+1'], NO_ERROR];
export const CLEARED = [['*ESR?', '+0'], '*CLS'];

export function blockOf(values) {
  const payload = Buffer.from(Float64Array.from(values).buffer);
  const digits = `${payload.length}`;
  return Buffer.concat([Buffer.from(`#${digits.length}${digits}`), payload, Buffer.from('\n')]);
}

/**
 * Opens an instrument that plays a transcript of commands and `[query, reply]`. A reply in text
 * gets its line feed; bytes go as they are, in pieces of `pieceBytes`.
 */
export async function scripted(identity, lines, { pieceBytes = Infinity, deadlineMs = 2000 } = {}) {
  const transcript = [['*IDN?', identity], ...lines].map((line) => [line].flat());
  const [hostEnd, farEnd] = memoryPair('script');
  const heard = [];
  let sending = Promise.resolve();
  const say = (reply) =>
    (sending = sending.then(async () => {
      const bytes = typeof reply === 'string' ? Buffer.from(`${reply}\n`) : reply;
      for (let at = 0; at < bytes.length; at += pieceBytes) {
        farEnd.write(bytes.subarray(at, at + pieceBytes));
        await new Promise(setImmediate);
      }
    }));
  farEnd.listen({
    onData(bytes) {
      for (const line of Buffer.from(bytes).toString().split('\n').slice(0, -1)) {
        const [expected, reply] = transcript[heard.push(line) - 1] ?? [];
        if (line === expected && reply !== undefined) say(reply);
      }
    },
    onClosed() {},
  });
  atCleanUp(() => hostEnd.close());
  const instrument = await identify(hostEnd, 'tcp://bench:5025', { deadlineMs });
  return {
    ...instrument,
    heard,
    farEnd,
    async expectAllSaid() {
      await new Promise(setImmediate);
      expect(heard).toEqual(transcript.map(([command]) => command));
    },
  };
}

/** Gives a device a clock of 1 GHz, on which an interferer shows at its distance, 10 dB down. */
export function addClock(device) {
  device.clockOutput = (interferer) => ({
    frequencyHz: 1e9,
    powerDbm: 0,
    noiseDbcPerHz: (offsetHz) => -100 - 10 * Math.log10(1 + (offsetHz / 1e7) ** 2),
    spurs: interferer
      ? [{ offsetHz: Math.abs(interferer.frequencyHz - 1e9), dbc: interferer.powerDbm - 10 }]
      : [],
  });
}
