import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadChip } from '@main/chips/catalogue';
import { NeuralDriver } from '@main/chips/neuralDriver';
import { isSetting } from '@shared/registers/map';
import { openBoard } from '../support/bench';
import { boardOnCable, newUser } from '../support/processes';
import { scratchFolder } from '../support/scratch';
import { openElectron } from '../support/windows';
import { rounded } from './measure';
import { capturedBytes, record, timeOfPlainWrite } from './recording';

const LATENCY_MS = 16;
const IMPLANT_SECONDS = 8;

function writeWideMap(channels, mode) {
  const path = join(scratchFolder(), 'wide.map.yaml');
  const each = (name, address, fields) => ({
    name,
    address,
    repeat: { index: 'n', count: channels, stride: 16 },
    fields,
  });
  const rows = (first, reset) => [
    {
      name: 'ch{n}.lut{k}',
      role: 'channel{n}.row{k}',
      bits: '5:0',
      repeat: { index: 'k', first, count: 4, stride: 8 },
      reset,
    },
  ];
  const registers = [
    each('ch{n}.control', 0, [
      {
        name: 'ch{n}.mode',
        role: 'channel{n}.mode',
        bits: 0,
        enum: { raw: 0, cht: 1 },
        reset: mode,
      },
    ]),
    each('ch{n}.low', 4, rows(0, [0, 32, 48, 16])),
    each('ch{n}.high', 8, rows(4, [24, 56, 40, 8])),
  ];
  writeFileSync(
    path,
    JSON.stringify({
      chip: 'wide',
      driver: 'cht',
      constants: { channels, sampleRateHz: 20_000 },
      registers,
    }),
  );
  return path;
}

async function profileRows() {
  const definition = loadChip('rx8');
  const { session, bridge } = await openBoard({ definition, faults: [`delay=${LATENCY_MS}`] });
  const settings = definition.map.fields.filter(isSetting);
  const values = Object.fromEntries(
    settings.map(({ name, enums, maximum }) => [
      name,
      enums ? Object.values(enums).at(-1) : maximum,
    ]),
  );
  const [before, startedAtMs] = [bridge.statistics.roundTrips, performance.now()];
  await session.applyProfile({ values }, 'bench', () => {});
  const trips = bridge.statistics.roundTrips - before;
  const single = 3 * new Set(settings.map(({ address }) => address)).size;
  return [
    {
      case: `apply and verify ${settings.length} fields of rx8`,
      figure: `${trips} round trips, ${Math.round(performance.now() - startedAtMs)} ms`,
      target: '≤ 20',
      met: trips <= 20,
    },
    {
      case: 'baseline: a read, a write and a read for each register',
      figure: `${single} round trips, ${single * LATENCY_MS} ms`,
    },
  ];
}

async function implantRows() {
  const capture = await capturedBytes(loadChip(writeWideMap(1000, 'cht')), IMPLANT_SECONDS, {
    inject: () => new Uint8Array(80_000).map((_, at) => 37 * at),
  });
  const path = join(scratchFolder(), 'implant.edf');
  const megabits = (8 * capture.wire.length) / 1e6;
  const rate = megabits / (await record(capture, { name: 'linear' }, path));
  return [
    {
      case: `parse, decode and record 1000 channels at ${rounded(megabits / IMPLANT_SECONDS, 1)} Mb/s`,
      figure: `${Math.round(rate)} Mb/s`,
      target: '≥ its own rate',
      met: rate >= megabits / IMPLANT_SECONDS,
    },
    {
      case: 'baseline: only writing as many bytes',
      figure: `${Math.round(megabits / (await timeOfPlainWrite(capture, path)))} Mb/s`,
    },
  ];
}

export async function benchLink() {
  console.log(`\nA link with ${LATENCY_MS} ms of latency, and a very wide chip on one core`);
  return [...(await profileRows()), ...(await implantRows())];
}

/** Records across a pseudo-terminal, while the views are switched and the traces drawn. */
export async function benchFastLine(minutes) {
  const [user, map] = [newUser(), writeWideMap(47, 'raw')];
  const baud = new NeuralDriver(loadChip(map).map).neededBaud({});
  console.log(
    `\nRecording ${rounded(baud / 1e6, 2)} Mbaud for ${minutes} min, with the window in use`,
  );
  const { port } = await boardOnCable(user, map, '--baud', '12M');
  const { page, chooseFile } = await openElectron(user, { width: 1280, height: 800 });
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  await chooseFile(map, () => page.getByLabel('Chip').selectOption('*'));
  await page.getByLabel('Port', { exact: true }).fill(port);
  await page.getByLabel('Baud rate').fill('12M');
  await click('Connect');
  await page.getByRole('textbox', { name: 'Length' }).fill(`${60 * minutes}`);
  await click('Record to EDF+');
  let clicks = 0;
  for (
    const endMs = performance.now() + 60_000 * minutes;
    performance.now() < endMs;
    await sleep(2000)
  ) {
    await click(['Link', 'Neural', 'Registers', 'Neural', 'Runs', 'Neural'][clicks++ % 6]);
  }
  await click('Neural');
  await page.getByRole('button', { name: 'Open the recording' }).waitFor({ timeout: 300_000 });
  const [{ metrics }] = (await user.json('runs')).result;
  const lost = metrics.lostWindows.value;
  return [
    { case: 'baseline: windows that the chip made', figure: metrics.durationS.value * 312.5 },
    {
      case: `windows lost, over ${clicks} changes of view`,
      figure: lost,
      target: '0',
      met: lost === 0,
    },
  ];
}
