// Recordings written byte by byte from their formats' descriptions.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withRecording } from '@main/files/recordings';
import { scratchFolder } from './scratch';

/** Returns the path of the first. */
export function saveFiles(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return join(folder, Object.keys(files)[0]);
}

export function readWhole(name) {
  return withRecording(name, ({ info, read }) => {
    const { rateHz } = info.channels[0];
    const values = read([...info.channels.keys()], 0, Math.round(info.durationS * rateHz));
    const names = info.channels.map((channel) => channel.name);
    const units = info.channels.map((channel) => channel.unit);
    return { ...info, rateHz, names, units, values: values.map((channel) => [...channel]) };
  });
}

export const bytesOf = (Type, values) => Buffer.from(Type.from(values).buffer);
export const interleave = (channels) =>
  channels[0].flatMap((_, at) => channels.map((channel) => channel[at]));

export function buildNpy(descr, shape, body, fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }\n`;
  return Buffer.concat([
    Buffer.from('\x93NUMPY\x01\0', 'latin1'),
    bytesOf(Uint16Array, [header.length]),
    Buffer.from(header),
    body,
  ]);
}

export function buildWav({ tag = 1, channels, sampleBytes, body, size = body.length }) {
  const chunk = (name, bytes, length = bytes.length) =>
    Buffer.concat([
      Buffer.from(name),
      bytesOf(Uint32Array, [length]),
      bytes,
      Buffer.alloc(bytes.length % 2),
    ]);
  const format = Buffer.concat([
    bytesOf(Uint16Array, [tag, channels]),
    bytesOf(Uint32Array, [8000, 8000 * channels * sampleBytes]),
    bytesOf(Uint16Array, [channels * sampleBytes, 8 * sampleBytes]),
  ]);
  const parts = [
    Buffer.from('WAVE'),
    chunk('LIST', Buffer.from('odd')),
    chunk('fmt ', format),
    chunk('data', body, size),
  ];
  return chunk('RIFF', Buffer.concat(parts));
}

/** With one signal of every other kind, and an amplifier that is switched off. */
export function buildRhd({ version: [major, minor], channels, timestampOf = (sample) => sample }) {
  const shorts = (...values) => bytesOf(Int16Array, values);
  const text = (value) =>
    Buffer.concat([bytesOf(Int32Array, [2 * value.length || -1]), Buffer.from(value, 'utf16le')]);
  const signal = (name, kind, isOn = 1) => [
    text(name),
    text(name.toLowerCase()),
    shorts(0, 0, kind, isOn),
    Buffer.alloc(20),
  ];
  const signals = [
    signal('A-099', 0, 0),
    ...channels.map((_, at) => signal(`A-00${at}`, 0)),
    ...[1, 2, 3, 4, 4, 5].map((kind) => signal('OTHER', kind)),
  ];
  const since = (wanted) => 10 * major + minor >= wanted;
  const header = Buffer.concat([
    bytesOf(Uint32Array, [0xc6912702]),
    shorts(major, minor),
    bytesOf(Float32Array, [25_000]),
    Buffer.alloc(36),
    ...['a note', '', ''].map(text),
    ...(since(11) ? [shorts(1)] : []),
    ...(since(13) ? [shorts(0)] : []),
    ...(since(20) ? [text('Hardware')] : []),
    ...[shorts(2), text('Port B'), text('B'), shorts(0, 32, 32)],
    ...[text('Port A'), text('A'), shorts(1, signals.length, channels.length), ...signals.flat()],
  ]);
  const size = since(20) ? 128 : 60;
  const blocks = Array.from({ length: Math.floor(channels[0].length / size) }, (_, block) => [
    bytesOf(
      Int32Array,
      Array.from({ length: size }, (_, at) => timestampOf(block * size + at)),
    ),
    ...channels.map((counts) =>
      bytesOf(
        Uint16Array,
        counts.slice(block * size, (block + 1) * size).map((count) => count + 32_768),
      ),
    ),
    Buffer.alloc(2 * (size / 4 + 1 + (since(11) ? 1 : 0) + 3 * size), 0x55),
  ]);
  return Buffer.concat([header, ...blocks.flat()]);
}

export function buildVhdr(common, rest) {
  return [
    'Brain Vision Data Exchange Header File Version 1.0',
    ...[
      '[Common Infos]',
      'DataFile=a.eeg',
      'MarkerFile=a.vmrk',
      'NumberOfChannels=2',
      'SamplingInterval=2000',
    ],
    ...common,
    ...rest,
    ...['[Channel Infos]', 'Ch1=Fp1\\1left,,0.5,µV', 'Ch2=EMG,,,mV', ''],
  ].join('\r\n');
}

export const VMRK = `Brain Vision Data Exchange Marker File, Version 1.0
[Marker Infos]
; Mk9=Comment,not a marker,1,1,0
Mk1=New Segment,,1,1,0
Mk2=Comment,eyes\\1 open,3,2,0
`;
