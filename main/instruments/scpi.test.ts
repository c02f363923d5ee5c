import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cancelledError } from '@shared/errors';
import { blockOf, NO_ERROR, scripted } from '../../test/support/instruments';
import { parseInstrumentAddress } from './address';
import { sendLine } from './console';
import { ReplyReader } from './replies';

const IDENTITY = 'Maker (UK),X1,7,1.0';
const HASTY = { deadlineMs: 30 };

test.each([
  ['tcp://Bench-3', 'tcp://bench-3:5025'],
  [' TCP://10.0.0.7:5555/ ', 'tcp://10.0.0.7:5555'],
  ['tcp://[::1]', 'tcp://[::1]:5025'],
  ['TCPIP0::10.0.0.7::5025::SOCKET', 'tcp://10.0.0.7:5025'],
  ['10.0.0.7', 'tcp://10.0.0.7:5025'],
  ['pxa.lab:5025', 'tcp://pxa.lab:5025'],
  ['/dev/ttyUSB0', '/dev/ttyUSB0@9600'],
  ['com12 @ 115.2k', 'COM12@115200'],
  ['ASRL3::INSTR', 'COM3@9600'],
  ['ASRL/dev/ttyS0::INSTR@19200', '/dev/ttyS0@19200'],
])('the address %s', (typed, name) => {
  expect(parseInstrumentAddress(typed).name).toBe(name);
  expect(parseInstrumentAddress(name)).toEqual(parseInstrumentAddress(typed));
});

test.each([
  ['TCPIP::10.0.0.7::inst0::INSTR', 'tcp://10.0.0.7:5025'],
  ['GPIB0::18::INSTR', 'GPIB or USBTMC'],
  ['tcp://bench:70000', "not an instrument's address"],
  ['', "not an instrument's address"],
  ['COM3@0', 'not a baud rate'],
])('the address %j is refused', (typed, words) => {
  expect(() => parseInstrumentAddress(typed)).toThrow(words);
});

test('lines and blocks come back whole, however they are split', () => {
  const awkwardBytes = fc.array(fc.constantFrom(10, 13, 35, 49, 0, 255), { maxLength: 120 });
  const replies = fc.array(fc.oneof(fc.stringMatching(/^(#H)?[\w,"+.]{0,20}$/), awkwardBytes));
  const property = fc.property(replies, fc.integer({ min: 1, max: 40 }), (sent, pieceBytes) => {
    const bytes = Buffer.concat(
      sent.flatMap((reply) =>
        typeof reply === 'string'
          ? [Buffer.from(`${reply}\r\n`)]
          : [`#3${`${reply.length}`.padStart(3, '0')}`, reply, '\n'].map((part) =>
              Buffer.from(part),
            ),
      ),
    );
    const [reader, read] = [new ReplyReader(), []];
    for (let at = 0; at < bytes.length; at += pieceBytes) {
      reader.push(bytes.subarray(at, at + pieceBytes));
      for (let reply; (reply = reader.nextReply());) {
        read.push(reply.block ? [...reply.block] : reply.text);
      }
    }
    expect(read).toEqual(sent);
  });
  fc.assert(property, { seed: 1 });
});

test('a late reply is never taken for the next, nor is that to a late marker', async () => {
  const { scpi, expectAllSaid } = await scripted(
    IDENTITY,
    [
      'A?',
      '*ESE?;*IDN?',
      ['*ESE?;*ESE?;*IDN?', `111\n+0;${IDENTITY}\n+0;+0;${IDENTITY}`],
      ['B?', '222'],
    ],
    { pieceBytes: 3 },
  );
  await expect(scpi.number('A?', HASTY)).rejects.toMatchObject({
    kind: 'bench',
    code: 'instrument-timeout',
    message: expect.stringContaining('The X1 at tcp://bench:5025 did not answer "A?" within 30 ms'),
  });
  await expect(scpi.number('B?', HASTY)).rejects.toThrow('did not answer "B?"');
  expect(await scpi.number('B?')).toBe(222);
  await expectAllSaid();
});

test('a block that stops short is named, and the link recovers', async () => {
  const { scpi } = await scripted(IDENTITY, [
    ['DATA?', blockOf([1, 2, 3]).subarray(0, 14)],
    ['*ESE?;*IDN?', `0;${IDENTITY}`],
    ['DATA?', blockOf([1, 2, 3])],
  ]);
  await expect(scpi.link.query('DATA?', { deadlineMs: 100 })).rejects.toThrow(
    'sent 10 of the 24 bytes that it announced for "DATA?"',
  );
  expect(await scpi.values('DATA?')).toEqual([1, 2, 3]);
});

test('what a serial line held for its last owner is not taken for the identity', async () => {
  const { record } = await scripted(`1.0,2.0,3.0,4.0\n${IDENTITY}`, []);
  expect(record).toMatchObject({
    identity: IDENTITY,
    model: 'X1',
    kind: undefined,
    virtual: false,
  });
});

test.each([
  ['9.91E+37', 'not-a-number', '9.91e37 (not a number)'],
  ['+9.9E37', 'not-a-number', 'with 9.9e37 (out of range)'],
  ['-9.90000E+037', 'not-a-number', '-9.9e37 (out of range)'],
  ['', 'instrument-reply', '""'],
  ['0x10', 'instrument-reply', '"0x10"'],
  ['#9999999999', 'instrument-reply', 'more than 128 MiB'],
])('%j is no number', async (reply, code, words) => {
  const { scpi } = await scripted(IDENTITY, [['A?', reply]]);
  await expect(scpi.number('A?')).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

test('the whole error queue is read, and blamed on the command', async () => {
  const { scpi, expectAllSaid } = await scripted(IDENTITY, [
    'POW 99',
    ['SYST:ERR?', '-222,"Data out of range"'],
    ['SYST:ERR?', '-221,"Settings conflict"'],
    NO_ERROR,
  ]);
  await expect(scpi.set('POW 99')).rejects.toThrow(
    'reported -222,"Data out of range" and 1 more after "POW 99"',
  );
  await expectAllSaid();
});

test('a wait polls, and a cancel ends it at once and aborts the sweep', async () => {
  const start = ['*CLS', 'INIT', '*OPC', ['*ESR?', '0']];
  const { scpi, heard, expectAllSaid } = await scripted(IDENTITY, [
    ...[...start, ['*ESR?', '0'], ['*ESR?', '1'], NO_ERROR],
    ...[...start, '*ESR?', 'ABOR'],
  ]);
  await scpi.complete('INIT', 60, 'ABOR');
  const controller = new AbortController();
  const waiting = scpi.until(controller.signal).complete('INIT', 60, 'ABOR');
  await expect.poll(() => heard.length).toBe(13);
  controller.abort(cancelledError());
  await expect(waiting).rejects.toMatchObject({ kind: 'cancelled' });
  await expectAllSaid();
});

test('a wait that never ends, and a lost connection, name the command', async () => {
  const start = ['*CLS', 'INIT', '*OPC'];
  const { scpi, farEnd, heard } = await scripted(IDENTITY, [...start, ['*ESR?', '0'], ...start]);
  await expect(scpi.complete('INIT', 0)).rejects.toThrow('did not finish "INIT"');
  const waiting = scpi.complete('INIT', 60).catch((error) => error.message);
  await expect.poll(() => heard.length).toBe(9);
  await farEnd.close();
  expect(await waiting).toContain('no longer connected at "*ESR?" after "INIT"');
});

test('the console explains a time-out by the error queue, and knows a query from text', async () => {
  const { scpi, expectAllSaid } = await scripted(IDENTITY, [
    'FROQ?',
    ['*ESE?;*IDN?', `0;${IDENTITY}`],
    ['SYST:ERR?', '-113,"Undefined header"'],
    NO_ERROR,
    'DISP:TEXT "why?"',
    NO_ERROR,
  ]);
  expect(await sendLine(scpi, 'FROQ?', HASTY)).toMatchObject({
    problem: { code: 'instrument-timeout' },
    errors: ['-113,"Undefined header"'],
  });
  expect((await sendLine(scpi, 'DISP:TEXT "why?"')).problem).toBeUndefined();
  await expectAllSaid();
});
