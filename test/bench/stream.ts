// Bytes from the port to EDF+ on disk, through the bridge and the recorder that the product uses.
import { closeSync, fdatasyncSync, openSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { openBoard } from '../support/bench';
import { scratchFolder } from '../support/scratch';
import { Recorder } from '@main/files/recorder';
import { indices } from '@shared/math/arrays';
import { encodeFrame } from '@shared/protocol/frame';
import { encodeWindow, FrameType } from '@shared/protocol/messages';

const CHIP_SECONDS = 120;
const WINDOW_COUNT = CHIP_SECONDS * 312.5;
const PORT_READ_BYTES = 4096;
const REPEATS = 5;
const TARGET = 50;

function median(values) {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

async function capturedBytes() {
  const { device } = await openBoard();
  const frames = indices(WINDOW_COUNT).map((counter) => {
    const payload = encodeWindow({
      counter,
      afterOverflow: false,
      data: device.stream.nextWindow(),
    });
    // 1 is the tag of a session's first stream.
    return encodeFrame({ type: FrameType.window, sequence: 1, payload });
  });
  return Buffer.concat(frames);
}

/** The slower of the clock and the processor time of all threads, so a second core is no help. */
async function secondsFor(action) {
  const [startedAtMs, usedBefore] = [performance.now(), process.cpuUsage()];
  await action();
  const { user, system } = process.cpuUsage(usedBefore);
  return Math.max((performance.now() - startedAtMs) / 1e3, (user + system) / 1e6);
}

async function record(wire, learned, path) {
  // The board answers requests but never clocks its chip; the captured bytes are played in its place.
  const tamper = (device) => Object.assign(device, { windowRateHz: 1e-9 });
  const { bridge, session, boardEnd } = await openBoard({ tamper });
  const configuration = session.neural.configuration(await session.snapshot());
  const header = {
    chip: 'cht16',
    simulated: true,
    startedAt: new Date().toISOString(),
    configuration,
  };
  return secondsFor(async () => {
    const recorder = new Recorder(path, header, { name: learned ? 'learned' : 'linear', learned });
    const stream = await bridge.startStream('live', (window) => recorder.add(window));
    await stream.stopAfter(async () => {
      for (let offset = 0; offset < wire.length; offset += PORT_READ_BYTES) {
        boardEnd.write(wire.subarray(offset, offset + PORT_READ_BYTES));
        await new Promise(setImmediate);
      }
    });
    await recorder.close();
    if (recorder.samplesPerChannel !== WINDOW_COUNT * 64 || recorder.lostWindows > 0) {
      throw new Error('The recording is not whole.');
    }
  });
}

function writePlainly(path, byteCount) {
  const descriptor = openSync(path, 'w');
  const record = Buffer.alloc(33_024, 1);
  for (let written = 0; written < byteCount; written += record.length)
    writeSync(descriptor, record);
  fdatasyncSync(descriptor);
  closeSync(descriptor);
}

export async function benchStream() {
  console.log(`\nParse, decode and record ${CHIP_SECONDS} s of one cht16; median of ${REPEATS}`);
  const wire = await capturedBytes();
  const path = join(scratchFolder(), 'bench.edf');
  const autocovariance = indices(16).map(() => indices(128).map((lag) => 0.98 ** lag));
  const cases = [
    ['linear decoder', () => record(wire, undefined, path), TARGET],
    ['learned decoder', () => record(wire, { autocovariance }, path), TARGET],
    [
      'baseline: only writing as many bytes',
      () => secondsFor(() => writePlainly(`${path}.raw`, statSync(path).size + wire.length)),
    ],
  ];
  const rows = [{ case: 'baseline: one chip in real time', 'windows/s': 312.5, '× one chip': 1 }];
  for (const [name, measure, target] of cases) {
    const times = [];
    while (times.length < REPEATS) times.push(await measure());
    const speed = CHIP_SECONDS / median(times);
    const row = {
      case: name,
      'windows/s': Math.round(312.5 * speed),
      '× one chip': Math.round(speed),
    };
    rows.push(target ? { ...row, target: `≥ ${target}`, met: speed >= target } : row);
  }
  return rows;
}
