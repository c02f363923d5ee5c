// What the manual shows has to work. The byte vectors were computed with Python's zlib and SciPy.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { loadChip } from '@main/chips/catalogue';
import { NeuralDriver } from '@main/chips/neuralDriver';
import { VirtualBoard } from '@main/virtual/board';
import { createDevice } from '@main/virtual/models';
import { indices } from '@shared/math/arrays';
import { encodeChannel, WindowLayout } from '@shared/neural/cht';
import { packInjection } from '@shared/neural/injection';
import { windowMasks } from '@shared/neural/mcs/format';
import { SCHEMES } from '@shared/neural/schemes';
import { sensingMatrix } from '@shared/neural/spike/format';
import { encodeFrame } from '@shared/protocol/frame';
import { encodeWindow } from '@shared/protocol/messages';
import { parseProfile } from '@shared/registers/profile';
import { newUser } from '../support/processes';

const { map } = loadChip('cht16');
const protocol = readFileSync('docs/protocol.md', 'utf8');
const numbersAfter = (start) =>
  [...protocol.matchAll(new RegExp(`^${start} +(.*)$`, 'gm'))].map(([, text]) =>
    text.split(' ').map((hex) => parseInt(hex, 16)),
  );

test("the protocol's session", () => {
  const board = new VirtualBoard(createDevice(map, { seed: 1 }));
  const replies = [];
  let receive;
  board.attach({
    listen: ({ onData }) => (receive = onData),
    write: (bytes) => replies.push([...bytes]),
  });
  for (const request of numbersAfter('>')) receive(Uint8Array.from(request));
  expect(replies).toHaveLength(10);
  expect(replies).toEqual(numbersAfter('<'));
});

test("the protocol's window and injected codes", () => {
  const layout = new WindowLayout(['cht']);
  const codes = indices(64).map((index) => index - 20);
  layout.channelWords[0].set(
    encodeChannel(codes, { mode: 'cht', rows: [0, 32, 48, 16, 24, 56, 40, 8] }),
  );
  const payload = encodeWindow({ counter: 5, afterOverflow: false, data: layout.pack() });
  expect([[...layout.channelWords[0]]]).toEqual(numbersAfter('words'));
  expect([[...encodeFrame({ type: 0x90, sequence: 7, payload })]]).toEqual(numbersAfter('frame'));
  expect([
    ...packInjection({ windowSamples: 1, sampleBits: 10 }, [[1], [-1], [511], [-512]]),
  ]).toEqual([0x00, 0x7f, 0xf7, 0xfe, 0x00]);
});

test("the protocol's vectors for the other neural chips", () => {
  const nextWindow = (chip, values, codes) => {
    const definition = loadChip(chip).map;
    const device = createDevice(definition, { seed: 1 });
    Object.assign(device.registers.values, values);
    return device.nextWindow(packInjection(SCHEMES[definition.driver], codes));
  };
  const ramps = indices(8).map(() => indices(64).map((index) => index - 20));
  const data = nextWindow('lbcs8', { 'ch0.threshold': 300 }, ramps);
  // The last six bits of the vector are padding, where the next channel would start.
  expect([[...data.subarray(0, 6), data[6] & 0xc0]]).toEqual(numbersAfter('lbcs'));
  const configuration = new NeuralDriver(loadChip('mcs16').map).configuration({});
  expect([[...windowMasks(configuration).subarray(0, 4)]]).toEqual(numbersAfter('masks'));
  const matrix = sensingMatrix(167, 0xb5c9);
  for (const column of [0, 1, 499]) {
    const bits = indices(16).map((row) => matrix[500 * row + column]);
    expect(protocol).toMatch(new RegExp(`^column ${column} +${bits.join('')}$`, 'm'));
  }
});

test('the profile in the description of files', () => {
  const [, text] = /## Profile\s+```yaml\n([^`]*)```/.exec(readFileSync('docs/formats.md', 'utf8'));
  expect(parseProfile(text, map).values).toEqual({ 'ch0.mode': 0, 'ch0.lut3': 16, 'ch0.gain': 2 });
});

test("the README's commands", async () => {
  const user = newUser();
  for (const [, command] of readFileSync('README.md', 'utf8').matchAll(
    /^chipbench ((?:neural|reg|run|report) [^#\n]+)/gm,
  )) {
    expect(
      await user.run(
        ...command
          .trim()
          .split(' ')
          .map((word) => (word.startsWith('examples/') ? resolve(word) : word.replaceAll("'", ''))),
      ),
      command,
    ).toMatchObject({
      status: 0,
      stderr: command.startsWith('run ') ? expect.stringContaining('prompts were skipped') : '',
    });
  }
  for (const name of ['report.pdf', 'lot.pdf']) expect(existsSync(user.path(name))).toBe(true);
});
