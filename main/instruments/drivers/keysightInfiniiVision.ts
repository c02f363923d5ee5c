// One triggered acquisition of an InfiniiVision oscilloscope, as bytes.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Capture, CaptureSettings } from '../benchKinds';
import { checkRange, type Driver } from '../driver';
import type { Scpi } from '../scpi';
import { plain } from './dcSource';

const RUNNING = 0x08;
const POLL_INTERVAL_MS = 20;
/** It keeps the codes at either end for holes, and for what lay off the screen. */
const [LOWEST_CODE, HIGHEST_CODE] = [2, 254];

export const keysightInfiniiVision: Driver = {
  kind: 'oscilloscope',
  title: 'Keysight InfiniiVision (DSOX, MSOX)',
  maker: /keysight|agilent/i,
  model: /^(DSO|MSO|EDU)-?X ?\d{3}[24][A-Z]/i,
  open: (scpi) => ({ capture: (settings, signal) => capture(scpi.until(signal), settings) }),
};

async function capture(scpi: Scpi, settings: CaptureSettings): Promise<Capture> {
  await setUp(scpi, settings);
  await acquire(scpi, settings.spanS);
  const records = [];
  for (const index of settings.channels.keys()) records.push(await fetchChannel(scpi, index + 1));
  await scpi.expectNoErrors(':WAV:DATA?');
  const [{ intervalS, volts }] = records;
  if (records.some((each) => each.intervalS !== intervalS || each.volts.length !== volts.length)) {
    throw scpi.unexpected(':WAV:PRE?', 'a different time base for each channel');
  }
  return { intervalS, channels: records.map(({ volts, isClipped }) => ({ volts, isClipped })) };
}

async function setUp(scpi: Scpi, { channels, spanS, triggerV }: CaptureSettings): Promise<void> {
  // The last digit of the model's number.
  const inputs = Number(/\d{3}(\d)/.exec(scpi.link.model)?.[1]);
  if (channels.length > inputs) {
    throw scpi.link.fault(
      'instrument-option',
      `has ${inputs} channels, and ${channels.length} are needed; use another oscilloscope`,
    );
  }
  checkRange(scpi, 'a span', spanS, [1e-8, 10], 's');
  for (const { rangeV } of channels) checkRange(scpi, 'a range', rangeV, [0.008, 40], 'V');
  await scpi.clearStatus();
  for (let input = 1; input <= inputs; input++) {
    const channel = channels.at(input - 1);
    // A channel that is left on can halve the sample rate.
    await scpi.set(`:CHAN${input}:DISP ${Number(channel !== undefined)}`);
    if (!channel) continue;
    await scpi.set(`:CHAN${input}:COUP DC`);
    await scpi.set(`:CHAN${input}:IMP ${channel.isFiftyOhms ? 'FIFT' : 'ONEM'}`);
    await scpi.set(`:CHAN${input}:BWL 0`);
    await scpi.set(`:CHAN${input}:RANG ${plain(channel.rangeV)}`);
    await scpi.set(`:CHAN${input}:OFFS 0`);
  }
  for (const command of [
    ':TIM:MODE MAIN',
    `:TIM:RANG ${plain(spanS)}`,
    ':ACQ:TYPE NORM',
    ':TRIG:MODE EDGE',
    ':TRIG:EDGE:SOUR CHAN1',
    ':TRIG:EDGE:SLOP POS',
    `:TRIG:EDGE:LEV ${plain(triggerV)}`,
  ]) {
    await scpi.set(command);
  }
}

async function acquire(scpi: Scpi, spanS: number): Promise<void> {
  await scpi.set(':SING');
  const endMs = performance.now() + scpi.link.deadlineMs + 2000 * spanS;
  try {
    while ((await scpi.number(':OPER:COND?')) & RUNNING) {
      if (performance.now() > endMs) {
        throw scpi.link.fault(
          'no-trigger',
          'did not trigger after ":SING"; check the signal on channel 1 and its level',
        );
      }
      await sleep(POLL_INTERVAL_MS);
    }
  } catch (error) {
    await scpi.link.write(':STOP').catch(() => undefined);
    throw error;
  }
}

async function fetchChannel(
  scpi: Scpi,
  input: number,
): Promise<Capture['channels'][number] & { intervalS: number }> {
  for (const setting of [`SOUR CHAN${input}`, 'FORM BYTE', 'UNS 1', 'POIN:MODE RAW', 'POIN MAX']) {
    await scpi.set(`:WAV:${setting}`);
  }
  const preamble = scpi.real(':WAV:PRE?', await scpi.values(':WAV:PRE?'));
  const [format, , points, , intervalS, , , stepV, originV, referenceCode] = preamble;
  if (preamble.length !== 10 || format !== 0 || !(points > 0 && intervalS > 0 && stepV > 0)) {
    throw scpi.unexpected(':WAV:PRE?', 'no preamble of a record in bytes');
  }
  const codes = await scpi.block(':WAV:DATA?');
  if (codes.length !== points) {
    throw scpi.link.fault(
      'short-block',
      `answered ":WAV:DATA?" with ${codes.length} of ${points} points; check the connection, and try again`,
    );
  }
  return {
    intervalS,
    volts: new Float64Array(codes).map((code) => (code - referenceCode) * stepV + originV),
    isClipped: codes.some((code) => code < LOWEST_CODE || code > HIGHEST_CODE),
  };
}
