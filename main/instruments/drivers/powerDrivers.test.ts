import { describe, expect, test } from 'vitest';
import { CLEARED, never, NO_ERROR, scripted, taken } from '../../../test/support/instruments';

const allTaken = (...commands) => commands.flatMap(taken);
const LEVEL = { voltageV: 1.5, limitA: 0.005 };

async function powerUp(controls) {
  await controls.setVoltage(LEVEL);
  await controls.setOutput(true);
  return controls.measure();
}

const OFF = ['OUTP 0', ['OUTP?', '0']];
const ON = [...taken('OUTP 1'), ['OUTP?', '1']];
const E3631A = 'HEWLETT-PACKARD,E3631A,0,2.1-5.0-1.0';
const K2400 = 'KEITHLEY INSTRUMENTS INC.,MODEL 2400,1234567,C32';
const K2450 = 'KEITHLEY INSTRUMENTS,MODEL 2450,04400000,1.7.12b';
const forcing = (forced, measured) => [
  ...CLEARED,
  ...OFF,
  ...allTaken(`:SOUR:FUNC ${forced}`, `:SENS:FUNC '${measured}'`, `:SOUR:${forced}:RANG:AUTO 1`),
  ...allTaken(`:SENS:${measured}:RANG:AUTO 1`, `:SENS:${measured}:NPLC 1`),
];

const SOURCES = {
  E36312A: {
    identity: 'Keysight Technologies,E36312A,MY59000000,2.1.0',
    opening: [],
    start: [
      ...CLEARED,
      ...allTaken('CURR 0.005, (@1)', 'VOLT 1.5, (@1)', 'OUTP 1, (@1)'),
      ['OUTP? (@1)', '1'],
    ],
    read: (isLimited) => [
      ['MEAS:VOLT? (@1)', '+1.5E+00'],
      ['MEAS:CURR? (@1)', isLimited ? '4.99E-03' : '1E-03'],
    ],
    off: ['OUTP 0, (@1)', ['OUTP? (@1)', '0']],
  },
  E3631A: {
    identity: E3631A,
    opening: [],
    start: [
      ...CLEARED,
      ...[2, 3].flatMap((output) => [...taken(`INST:NSEL ${output}`), ['VOLT?', '+0.0E+00']]),
      ...allTaken('INST:NSEL 1', 'CURR 0.005', 'VOLT 1.5'),
      ...ON,
    ],
    read: (isLimited) => [
      ['MEAS:VOLT?', isLimited ? '0.9' : '1.5'],
      ['MEAS:CURR?', '1E-03'],
    ],
    off: OFF,
  },
  2400: {
    identity: K2400,
    opening: [],
    start: [
      ...forcing('VOLT', 'CURR'),
      ...allTaken(':SOUR:VOLT:MODE FIX', ':SYST:RSEN 0', ':TRIG:COUN 1', ':FORM:ELEM VOLT,CURR'),
      ...allTaken(':SENS:CURR:PROT 0.005', ':SOUR:VOLT:LEV 1.5'),
      ...ON,
    ],
    read: (isLimited) => [
      [':READ?', '+1.500000E+00,+1.000000E-03'],
      [':SENS:CURR:PROT:TRIP?', `${Number(isLimited)}`],
    ],
    off: OFF,
  },
  2450: {
    identity: K2450,
    opening: [['*LANG?', 'SCPI']],
    start: [
      ...forcing('VOLT', 'CURR'),
      ...allTaken(':SENS:CURR:RSEN 0', ':SOUR:VOLT:ILIM 0.005', ':SOUR:VOLT:LEV 1.5'),
      ...ON,
    ],
    read: (isLimited) => [
      [':READ?', '1.000000E-03'],
      [':SOUR:VOLT:ILIM:TRIP?', `${Number(isLimited)}`],
    ],
    off: OFF,
  },
};

describe.each(Object.entries(SOURCES))('%s', (_, { identity, opening, start, read, off }) => {
  test.each([Infinity, 1])('limit, level, output, in pieces of %d bytes', async (pieceBytes) => {
    const lines = [...opening, ...start, ...read(false), ...off];
    const { controls, expectAllSaid } = await scripted(identity, lines, { pieceBytes });
    expect(await powerUp(controls)).toEqual({ voltageV: 1.5, currentA: 1e-3 });
    await controls.makeSafe();
    await expectAllSaid();
  });

  test('compliance is no reading', async () => {
    const { controls } = await scripted(identity, [...opening, ...start, ...read(true)]);
    await expect(powerUp(controls)).rejects.toMatchObject({ kind: 'bench', code: 'compliance' });
  });

  test('nothing is sent for a bad level, or for an output without a limit', async () => {
    const { controls, expectAllSaid } = await scripted(identity, opening);
    await expect(controls.setVoltage({ ...LEVEL, voltageV: 30 })).rejects.toThrow('30 V');
    await expect(controls.setVoltage({ ...LEVEL, limitA: NaN })).rejects.toThrow('current limit');
    await expect(controls.setOutput(true)).rejects.toThrow('before its limit');
    await expectAllSaid();
  });
});

test('an E3631A with another output set is refused', async () => {
  const { controls } = await scripted(E3631A, [
    ...CLEARED,
    ...taken('INST:NSEL 2'),
    ['VOLT?', '12'],
  ]);
  await expect(controls.setVoltage(LEVEL)).rejects.toThrow('output 2 set to 12 V');
});

test('a 2450 that speaks TSP is refused', async () => {
  await expect(scripted(K2450, [['*LANG?', 'TSP']])).rejects.toThrow('command set');
});

test.each([
  [
    K2400,
    [],
    [':SOUR:CURR:MODE FIX', ':SYST:RSEN 1', ':TRIG:COUN 1', ':FORM:ELEM VOLT,CURR'],
    ':SENS:VOLT:PROT',
    ',-1E-3',
  ],
  [K2450, [['*LANG?', 'SCPI']], [':SENS:VOLT:RSEN 1'], ':SOUR:CURR:VLIM', ''],
])('%s as a load', async (identity, opening, setUp, limit, rest) => {
  const { controls, expectAllSaid } = await scripted(identity, [
    ...opening,
    ...forcing('CURR', 'VOLT'),
    ...allTaken(...setUp, `${limit} 1.2`, ':SOUR:CURR:LEV -0.001'),
    ...ON,
    ...['0.998', '9.9E37'].flatMap((volts) => [
      [':READ?', volts + rest],
      [`${limit}:TRIP?`, '0'],
    ]),
  ]);
  await controls.setCurrent({ currentA: -1e-3, limitV: 1.2, isFourWire: true });
  await controls.setOutput(true);
  expect(await controls.measure()).toEqual({ voltageV: 0.998, currentA: -1e-3 });
  await expect(controls.measure()).rejects.toMatchObject({ code: 'not-a-number' });
  await expectAllSaid();
});

describe('InfiniiVision', () => {
  const SCOPE = 'KEYSIGHT TECHNOLOGIES,DSO-X 3102T,MY58000000,07.50';
  const CHANNEL = { rangeV: 2, isFiftyOhms: true };
  const SETTINGS = { channels: [CHANNEL], spanS: 1e-6, triggerV: 0.05 };
  const ARMED = [
    ...CLEARED,
    ...['DISP 1', 'COUP DC', 'IMP FIFT', 'BWL 0', 'RANG 2', 'OFFS 0'].flatMap((setting) =>
      taken(`:CHAN1:${setting}`),
    ),
    ...allTaken(':CHAN2:DISP 0', ':TIM:MODE MAIN', ':TIM:RANG 0.000001', ':ACQ:TYPE NORM'),
    ...allTaken(':TRIG:MODE EDGE', ':TRIG:EDGE:SOUR CHAN1', ':TRIG:EDGE:SLOP POS'),
    ...allTaken(':TRIG:EDGE:LEV 0.05', ':SING'),
  ];
  const capturing = (codes) => [
    ...ARMED,
    [':OPER:COND?', '+40'],
    [':OPER:COND?', '+32'],
    ...allTaken(':WAV:SOUR CHAN1', ':WAV:FORM BYTE', ':WAV:UNS 1', ':WAV:POIN:MODE RAW'),
    ...taken(':WAV:POIN MAX'),
    [':WAV:PRE?', '+0,+0,+3,+1,+2.0E-10,-5.0E-07,+0,+7.8125E-03,+2.5E-01,+128'],
    [':WAV:DATA?', Buffer.from([...Buffer.from(`#1${codes.length}`), ...codes, 10])],
    NO_ERROR,
  ];
  const captureOf = async (codes) =>
    (await scripted(SCOPE, capturing(codes))).controls.capture(SETTINGS, never);

  test.each([Infinity, 1])('a record with a line feed, in pieces of %d', async (pieceBytes) => {
    const lines = capturing([128, 10, 192]);
    const { controls, expectAllSaid } = await scripted(SCOPE, lines, { pieceBytes });
    expect(await controls.capture(SETTINGS, never)).toEqual({
      intervalS: 2e-10,
      channels: [{ volts: Float64Array.of(0.25, -0.671875, 0.75), isClipped: false }],
    });
    await expectAllSaid();
  });

  test.each([0, 1, 255])('code %d is clipped', async (code) => {
    expect((await captureOf([128, code, 128])).channels[0].isClipped).toBe(true);
  });

  test('a short record, and too few channels', async () => {
    await expect(captureOf([128, 128])).rejects.toMatchObject({ code: 'short-block' });
    const { controls } = await scripted(SCOPE, []);
    const channels = [CHANNEL, CHANNEL, CHANNEL];
    await expect(controls.capture({ ...SETTINGS, channels }, never)).rejects.toThrow('has 2');
  });
});
