// Plays one recording through three virtual dies, and writes one report: node dies.mjs [FOLDER]
import { join } from 'node:path';
import { connect, openRecording, run, writeReport } from 'chipbench';

const folder = process.argv[2] ?? '.';
const [file, profile] = ['demo.edf', 'lut.yaml'].map((name) => join(folder, name));

// Ctrl-C cancels the run in hand, which leaves the bench safe.
const stop = new AbortController();
process.once('SIGINT', () => stop.abort());

/** For a real board: { port: '/dev/ttyUSB0' } or { port: 'COM3' }. */
async function withBoard(seed, use) {
  const board = await connect({ port: 'virtual', chip: 'cht16', seed });
  try {
    return await use(board);
  } finally {
    await board.close();
  }
}

await withBoard(1, async (board) => {
  await board.write({ 'ch*.mode': 'raw', 'ch0.gain': '37 dB' });
  const gain = await board.read('ch0.gain');
  console.log(`Gain: code ${gain.code}, ${gain.value} ${gain.unit}`);
  await board.run('neural.record', { seconds: 2, out: file }, { signal: stop.signal });
});

const recording = await openRecording(file);
const samples = await recording.read(0, { endS: 0.5 });
console.log(`Read ${samples.length} samples of ${recording.channels[0].name}`);
await recording.close();

await run('neural.learn', { file, out: profile }, { signal: stop.signal });

const runs = [];
for (const seed of [1, 2, 3]) {
  const options = { die: `D${seed}`, profile, signal: stop.signal };
  const result = await withBoard(seed, (board) => board.run('neural.playback', { file }, options));
  const { value, unit, reason } = result.metrics.snrDb;
  console.log(`${result.die}: ${value?.toFixed(2) ?? reason} ${unit}, ${result.source}`);
  runs.push(result);
}
await writeReport(runs, join(folder, 'dies.pdf'));
