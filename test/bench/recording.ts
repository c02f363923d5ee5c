// Bytes from the port to EDF+ on disk, through the bridge and the recorder that the product uses.
import { closeSync, fdatasyncSync, openSync, statSync, writeSync } from 'node:fs';
import { Recorder } from '@main/files/recorder';
import { encodeFrame } from '@shared/protocol/frame';
import { encodeWindow, FrameType } from '@shared/protocol/messages';
import { openBoard } from '../support/bench';

const PORT_READ_BYTES = 4096;

/** `inject` gives each window's samples, in place of the board's own. */
export async function capturedBytes(definition, seconds, { values = {}, inject } = {}) {
  const { device, chip, session } = await openBoard({ definition });
  await chip.write(values, 'bench');
  const frames = [];
  for (let sampled = 0; frames.length < seconds * device.windowRateHz; sampled++) {
    const data = device.nextWindow(inject?.(sampled));
    if (!data) continue;
    const payload = encodeWindow({ counter: frames.length, afterOverflow: false, data });
    // 1 is the tag of a session's first stream.
    frames.push(encodeFrame({ type: FrameType.window, sequence: 1, payload }));
  }
  const configuration = session.neural.configuration(await session.snapshot());
  return { definition, seconds, configuration, wire: Buffer.concat(frames) };
}

/** The slower of the clock and the processor time of all threads, so a second core is no help. */
async function secondsFor(action) {
  const [startedAtMs, usedBefore] = [performance.now(), process.cpuUsage()];
  await action();
  const { user, system } = process.cpuUsage(usedBefore);
  return Math.max((performance.now() - startedAtMs) / 1e3, (user + system) / 1e6);
}

export async function record({ definition, seconds, configuration, wire }, decoder, path) {
  // The board answers requests but never clocks its chip; the captured bytes are played in its place.
  const tamper = (device) => Object.assign(device, { windowRateHz: 1e-9 });
  const { bridge, boardEnd } = await openBoard({ definition, tamper });
  const header = {
    chip: definition.map.chip,
    simulated: true,
    startedAt: new Date().toISOString(),
    configuration,
  };
  return secondsFor(async () => {
    const recorder = new Recorder(path, header, decoder);
    recorder.endAt(seconds);
    const stream = await bridge.startStream('live', (window) => recorder.add(window));
    await stream.stopAfter(async () => {
      for (let offset = 0; offset < wire.length; offset += PORT_READ_BYTES) {
        boardEnd.write(wire.subarray(offset, offset + PORT_READ_BYTES));
        await new Promise(setImmediate);
      }
    });
    await recorder.close();
    if (
      recorder.timeS < seconds ||
      recorder.lostWindows > 0 ||
      recorder.summary.warnings.length > 0
    ) {
      throw new Error('The recording is not whole.');
    }
  });
}

/** The baseline: writing as many bytes as `record` did. */
export function timeOfPlainWrite({ wire }, path) {
  const byteCount = statSync(path).size + wire.length;
  return secondsFor(() => {
    const descriptor = openSync(`${path}.raw`, 'w');
    const piece = Buffer.alloc(33_024, 1);
    for (let written = 0; written < byteCount; written += piece.length)
      writeSync(descriptor, piece);
    fdatasyncSync(descriptor);
    closeSync(descriptor);
  });
}
