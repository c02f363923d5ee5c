import { describe, expect, test } from 'vitest';
import {
  blockOf,
  CLEARED,
  completed,
  never,
  NO_ERROR,
  scripted,
  taken,
} from '../../../test/support/instruments';

const RANGE = { fromHz: 2e4, toHz: 2e6 };
const PAIRS = [1e4, -90, 1e5, -100.5, 3e6, -120];
const TRACE = {
  offsetsHz: [1e4, 1e5, 3e6],
  levelsDbcPerHz: [-90, -100.5, -120],
  carrierHz: 781.25e6,
};

/** The transcript with another reply to `query`. */
const replying = (lines, query, reply) =>
  lines.map((line) => (line[0] === query ? [query, reply] : line));

async function failureOf(identity, lines) {
  const { controls } = await scripted(identity, lines, { deadlineMs: 300 });
  return controls.measure(RANGE, never).catch((error) => error);
}

describe('Keysight X-series', () => {
  const PXA = 'Keysight Technologies,N9030B,MY57140000,A.33.03';
  const SWEEP = [
    ...CLEARED,
    [':INST:CAT?', '"SA 1, PNOISE 14, BASIC 8"'],
    ...completed(':INST:SEL PNOISE'),
    ...taken(':CONF:LPL'),
    ...taken(':INIT:CONT 0'),
    ...taken(':FORM REAL,64'),
    ...taken(':FORM:BORD SWAP'),
    ...completed(':SENS:FREQ:CARR:SEAR'),
    ...taken(':SENS:LPL:FREQ:OFFS:STAR 20000'),
    ...taken(':SENS:LPL:FREQ:OFFS:STOP 2000000'),
    ...taken(':SENS:LPL:SWE:POIN 801'),
    [':SENS:LPL:FREQ:OFFS:STAR?', '1.000000000E+04'],
    [':SENS:LPL:FREQ:OFFS:STOP?', '3.000000000E+06'],
    ...completed(':INIT:LPL'),
    [':FETC:LPL1?', blockOf([-3.2, 781.25e6, 0.2, 0.0035, 9.91e37, -90, -120])],
    [':FETC:LPL3?', blockOf(PAIRS)],
    NO_ERROR,
  ];

  test.each([Infinity, 1])('a sweep, with replies in pieces of %d bytes', async (pieceBytes) => {
    const { controls, expectAllSaid } = await scripted(PXA, SWEEP, { pieceBytes });
    expect(await controls.measure(RANGE, never)).toEqual({ name: 'N9030B', ...TRACE });
    await expectAllSaid();
  });

  test.each([
    [':INST:CAT?', 'instrument-option', '"SA 1"'],
    [':SENS:LPL:FREQ:OFFS:STOP?', 'instrument-range', '1E6'],
    [':FETC:LPL1?', 'no-carrier', blockOf([-71, 1e9, 0, 0, 0, 0, 0])],
    [':FETC:LPL1?', 'no-carrier', blockOf([])],
    [':FETC:LPL1?', 'not-a-number', blockOf([0, 9.91e37, 0, 0, 0, 0, 0])],
    [':FETC:LPL3?', 'not-a-number', blockOf([1e4, -90, 3e6, NaN])],
    [':FETC:LPL3?', 'short-block', blockOf(PAIRS).subarray(0, 30)],
    [':FETC:LPL3?', 'short-block', blockOf(PAIRS.slice(0, 4))],
    [':FETC:LPL3?', 'short-block', '#15abcde'],
    [':FETC:LPL3?', 'instrument-timeout', undefined],
  ])('a bad answer to %s is %s', async (query, code, reply) => {
    const error = await failureOf(PXA, replying(SWEEP, query, reply));
    expect(error).toMatchObject({ kind: 'bench', code });
    expect(error.message).toContain('The N9030B at tcp://bench:5025');
    expect(error.message).toContain(`"${query}"`);
  });

  test('a search that the error queue calls fruitless is a missing carrier', async () => {
    const error = await failureOf(PXA, [
      ...SWEEP.slice(0, SWEEP.indexOf(':SENS:FREQ:CARR:SEAR') + 2),
      ['*ESR?', '8'],
      ['SYST:ERR?', '+503,"Carrier(s) incorrect or missing"'],
      NO_ERROR,
    ]);
    expect(error.code).toBe('no-carrier');
    expect(error.message).toMatch(/after ":SENS:FREQ:CARR:SEAR"; check the cable/);
  });

  test('a bad range is refused before anything is sent', async () => {
    const { controls, expectAllSaid } = await scripted(PXA, []);
    for (const [fromHz, toHz] of [
      [0.5, 1e3],
      [1e3, 1e11],
      [1e3, 1e3],
      [NaN, 1e3],
    ]) {
      await expect(controls.measure({ fromHz, toHz }, never)).rejects.toMatchObject({
        kind: 'input',
      });
    }
    await expectAllSaid();
  });
});

describe('R&S FSW', () => {
  const FSW = 'Rohde&Schwarz,FSW-26,1331.5003K26/101234,5.10';
  const sweepAfter = (setUp) => [
    ...CLEARED,
    ...setUp,
    ['SENS:FREQ:STAR?', '10000'],
    ['SENS:FREQ:STOP?', '3000000'],
    ...completed('INIT'),
    ['FETC:PNO1:MEAS:LEV?', '-3.2'],
    ['FETC:PNO1:MEAS:FREQ?', '781250000'],
    ['TRAC1? TRACE1', PAIRS.join(',')],
    NO_ERROR,
  ];
  const SWEEP = sweepAfter([
    ['INST:LIST?', "'SANALYZER','PNOISE'"],
    ...completed("INST:CRE:NEW PNOISE, 'chipbench'"),
    ...taken('INIT:CONT 0'),
    ...taken('FORM ASC'),
    ...completed('SENS:ADJ:ALL'),
    ['SENS:FREQ:STOP?', '1000000'],
    ...taken('SENS:FREQ:STAR 10000'),
    ...taken('SENS:FREQ:STOP 3000000'),
  ]);

  test.each([Infinity, 1])('a sweep, with replies in pieces of %d bytes', async (pieceBytes) => {
    const { controls, expectAllSaid } = await scripted(FSW, SWEEP, { pieceBytes });
    expect(await controls.measure(RANGE, never)).toEqual({ name: 'FSW-26', ...TRACE });
    await expectAllSaid();
  });

  test("an FSWP, in the user's own channel, which stopped below the new start", async () => {
    const { controls, expectAllSaid } = await scripted(
      'Rohde&Schwarz,FSWP-8,1322.8003K08/100001,3.00',
      sweepAfter([
        ['INST:LIST?', "'SANALYZER','Spectrum','PNOISE','Lab''s PLL, 2'"],
        ...completed("INST:SEL 'Lab''s PLL, 2'"),
        ...taken('INIT:CONT 0'),
        ...taken('FORM ASC'),
        ...taken('SENS:ADJ:CONF:FREQ:AUT ON'),
        ['SENS:FREQ:STOP?', '1000'],
        ...taken('SENS:FREQ:STOP 3000000'),
        ...taken('SENS:FREQ:STAR 10000'),
      ]),
    );
    expect(await controls.measure(RANGE, never)).toMatchObject(TRACE);
    await expectAllSaid();
  });

  test.each([
    ['FETC:PNO1:MEAS:LEV?', 'no-carrier', '-88'],
    ['FETC:PNO1:MEAS:FREQ?', 'not-a-number', '9.91E37'],
    ['TRAC1? TRACE1', 'instrument-reply', '-90,-91,-92,-93'],
    ['TRAC1? TRACE1', 'short-block', PAIRS.slice(0, 5).join(',')],
    ['TRAC1? TRACE1', 'instrument-timeout', Buffer.from('10000,-90,3000000,-1')],
  ])('a bad answer to %s is %s', async (query, code, reply) => {
    const error = await failureOf(FSW, replying(SWEEP, query, reply));
    expect(error).toMatchObject({ code, message: expect.stringContaining(`"${query}"`) });
  });
});

describe('Keysight N51xx', () => {
  const MXG = 'Agilent Technologies, N5181B, MY53050000, B.01.86';
  const OPTIONS = ['*OPT?', '"1EA,503,UNT"'];

  test.each([Infinity, 1])('a tone, with replies in pieces of %d bytes', async (pieceBytes) => {
    const lines = [
      OPTIONS,
      ...CLEARED,
      ...taken('SOUR:POW -20.50 DBM'),
      ...completed('SOUR:FREQ 881250000.00'),
      ...completed('OUTP:STAT 1'),
      ['OUTP:STAT?', '1'],
      'OUTP:STAT 0',
      ['OUTP:STAT?', '0'],
    ];
    const { controls, expectAllSaid } = await scripted(MXG, lines, { pieceBytes });
    await controls.setTone({ frequencyHz: 881.25e6, powerDbm: -20.5 });
    await controls.setOutput(true);
    await controls.makeSafe();
    await expectAllSaid();
  });

  test('limits come first, and the output last', async () => {
    const { controls, expectAllSaid } = await scripted(MXG, [OPTIONS]);
    await expect(controls.setTone({ frequencyHz: 4e9, powerDbm: 0 })).rejects.toThrow(
      'cannot take a frequency of 4 GHz; stay within 9 kHz to 3 GHz.',
    );
    await expect(controls.setTone({ frequencyHz: 1e9, powerDbm: 25 })).rejects.toThrow('25 dBm');
    await expect(controls.setOutput(true)).rejects.toThrow('before its tone');
    await expectAllSaid();
  });

  test('off is sent even while a cut reply has the link out of step', async () => {
    const lines = [OPTIONS, ['*ESR?', Buffer.from('+')], 'OUTP:STAT 0', '*ESE?;*IDN?'];
    const { controls, expectAllSaid } = await scripted(MXG, lines, { deadlineMs: 150 });
    await expect(controls.setTone({ frequencyHz: 1e9, powerDbm: 0 })).rejects.toThrow(
      'did not finish its answer',
    );
    await expect(controls.makeSafe()).rejects.toThrow('did not answer "OUTP:STAT?"');
    await expectAllSaid();
  });
});

test('Keysight 33500: levels change only with the output off, and it goes on last', async () => {
  const sine = { shape: 'sine', frequencyHz: 1000, peakToPeakV: 0.4, offsetV: -0.05 };
  const off = ['OUTP1 0', ['OUTP1?', '0']];
  const { controls, expectAllSaid } = await scripted(
    'Agilent Technologies,33522B,MY52800000,3.03-1.19',
    [
      ...CLEARED,
      ...off,
      ...[
        '*RST',
        'OUTP1:LOAD INF',
        'SOUR1:FUNC SIN',
        'SOUR1:VOLT:UNIT VPP',
        'SOUR1:VOLT:OFFS 0',
        'SOUR1:VOLT 0.4',
        'SOUR1:VOLT:OFFS -0.05',
      ].flatMap(taken),
      ...completed('SOUR1:FREQ 1000.000000'),
      ...completed('OUTP1 1'),
      ['OUTP1?', '1'],
      ...CLEARED,
      ...completed('SOUR1:FREQ 0.020000'),
      ...off,
    ],
  );
  await expect(controls.setOutput(true)).rejects.toThrow(/before its level was set/);
  await expect(controls.setStimulus({ ...sine, peakToPeakV: 11 }, 50)).rejects.toThrow(
    /1 mV to 10 V/,
  );
  await controls.setStimulus(sine, Infinity);
  await controls.setOutput(true);
  await controls.setStimulus({ ...sine, frequencyHz: 0.02 }, Infinity);
  await controls.makeSafe();
  await expectAllSaid();
});
