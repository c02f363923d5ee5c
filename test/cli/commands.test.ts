import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadChip } from '@main/chips/catalogue';
import { buildEdf, tones } from '../support/edf';
import { newUser } from '../support/processes';

const user = newUser();
const whole = buildEdf({ signals: [{ label: '<i>&', perRecord: 500, values: tones(2000) }] });
writeFileSync(user.path('whole.EDF'), whole);
writeFileSync(user.path('cut.edf'), whole.subarray(0, -100));
writeFileSync(user.path('foreign.edf'), 'time,volts\n0,1\n');

test.each([
  ['neural playback cut.edf --port virtual', 'cut-file'],
  ['neural learn foreign.edf', 'foreign-file'],
  ['neural learn absent.edf', 'missing-file'],
  ['neural learn whole.EDF --out whole.EDF', 'same-file'],
  ['neural playback whole.EDF', 'no-port'],
  ['neural playback whole.EDF --port virtual --decoder magic', 'bad-parameter'],
  ['neural record --port virtual --seconds -1', 'out-of-range'],
  ['neural record --port virtual --seconds 1 --out a.txt', 'bad-extension'],
  ['neural record --port virtual --seconds 5m', 'out-of-range'],
  ['reg dump --port virtual --out cut.edf', 'would-overwrite'],
  ['neural learn whole.EDF --out cut.edf', 'would-overwrite'],
  ['neural plyback', 'usage'],
  ['reg read --port virtual --chip nothing', 'unknown-chip'],
  ['reg write ch0.lut0=64 --port virtual', 'out-of-range'],
  ['reg read --port virtual --profile whole.EDF', 'foreign-file'],
  ['inspect .', 'not-a-file'],
  ['report nothing --out a.pdf', 'unknown-run'],
  ['virtual cht16 --port tcp://127.0.0.1:0 --fault melt=1', 'bad-fault'],
])('%s is refused in one sentence', async (command, code) => {
  const [json, plain] = await Promise.all([
    user.json(...command.split(' ')),
    user.run(...command.split(' ')),
  ]);
  expect(json).toEqual({
    status: 2,
    stderr: '',
    result: { error: { code, message: expect.stringMatching(/^[^\n]+[.?]$/) } },
  });
  expect(plain).toEqual({ status: 2, stdout: '', stderr: `${json.result.error.message}\n` });
});

test('refused input leaves no run behind', async () => {
  expect((await user.json('runs')).result).toEqual([]);
});

test('lists and inspects', async () => {
  expect((await user.json('chips')).result).toMatchObject([
    { name: 'cht16' },
    { name: 'lbcs8' },
    { name: 'mcs16' },
    { name: 'spike-cs' },
    { name: 'rx8' },
    { name: 'mpf-pll' },
  ]);
  expect((await user.json('ports')).result.at(-1).path).toBe('virtual');
  expect((await user.json('inspect', resolve('examples/tiny-dac.map.yaml'))).result).toMatchObject({
    kind: 'register-map',
    registers: 3,
    fields: 10,
  });
  expect((await user.json('inspect', 'whole.EDF')).result).toMatchObject({
    kind: 'recording',
    channels: [{ name: '<i>&', rateHz: 500, samples: 2000, unit: 'uV', head: tones(5) }],
    annotations: [],
  });
});

describe('reports', () => {
  const [die, note] = ['<b>试 µ', '=1+1 ../x'];
  let run;
  const report = async (name, id = run.id) => {
    expect(await user.json('report', id, '--out', name)).toMatchObject({ status: 0 });
    return user.path(name);
  };
  beforeAll(async () => {
    run = (
      await user.json(
        'neural',
        'playback',
        'whole.EDF',
        '--port',
        'virtual',
        '--die',
        die,
        '--note',
        note,
      )
    ).result;
  });

  test('a run records what is needed to repeat it', () => {
    const [hash] = execFileSync('sha256sum', [user.path('whole.EDF')], { encoding: 'utf8' }).split(
      ' ',
    );
    expect(run).toMatchObject({
      die,
      note,
      seed: 1,
      inputs: [{ sha256: hash }],
      board: { virtual: true, chip: 'cht16' },
    });
    expect(Object.keys(run.registers.after)).toHaveLength(loadChip('cht16').map.fields.length);
    expect(JSON.parse(readFileSync(join(run.folder, 'run.json'), 'utf8'))).toEqual(run);
  });

  test('HTML is self-contained, with vector plots and the registers', async () => {
    const html = readFileSync(await report('r.html'), 'utf8');
    expect(html.match(/<svg /g)).toHaveLength(2);
    expect(html).toContain('ch15.lut7');
    expect(html).toContain('&#60;b&#62;试 µ');
    expect(html).not.toMatch(/<b>|<i>|<script|src=|href=|NaN|undefined/);
  });

  test('PDF has no bitmaps, and marks every page as simulated', async () => {
    const path = await report('r.PDF', run.folder);
    const pages = execFileSync('pdftotext', [path, '-'], { encoding: 'utf8' })
      .split('\f')
      .slice(0, -1);
    expect(pages.length).toBeGreaterThan(2);
    for (const page of pages) expect(page).toContain('SIMULATED DATA');
    for (const text of ['die <b>', note, '0: <i>&', 'Time (s)', 'ch15.lut7'])
      expect(pages.join()).toContain(text);
    expect(execFileSync('pdfimages', ['-list', path], { encoding: 'utf8' })).not.toContain('image');
  });

  test('CSV and JSON hold the metrics, and no formula', async () => {
    const { value } = run.metrics.snrDb;
    expect(readFileSync(await report('r.csv'), 'utf8')).toContain(
      `"'${note}",done,simulated,snrDb,${value},dB`,
    );
    expect(JSON.parse(readFileSync(await report('r.json', 'latest'), 'utf8')).runs).toMatchObject([
      run,
    ]);
  });

  test('a moved run gives the same report, and a damaged one hides no other', async () => {
    cpSync(run.folder, user.path('moved'), { recursive: true });
    expect(readFileSync(await report('moved.html', 'moved'))).toEqual(
      readFileSync(await report('r.html')),
    );
    mkdirSync(join(user.home, 'runs', 'broken'));
    writeFileSync(join(user.home, 'runs', 'broken', 'run.json'), '{"format": 1, "id"');
    expect((await user.json('runs')).result.map(({ status }) => status)).toEqual([
      'damaged',
      'done',
    ]);
  });
});

test('a run keeps its recording when a later one takes the name, and streams cannot be mixed up', async () => {
  const other = newUser();
  const record = async (seconds) =>
    (
      await other.json(
        'neural',
        'record',
        '--port',
        'virtual',
        '--seconds',
        seconds,
        '--out',
        'same',
      )
    ).result;
  const [first, second] = [await record('0.1'), await record('0.2')];
  const { files } = JSON.parse(readFileSync(join(first.folder, 'run.json'), 'utf8'));
  expect(second.files.recording).toBe(other.path('same.edf'));
  expect((await other.json('inspect', files.recording)).result.durationS).toBe(0.1);

  cpSync(files.stream, second.files.stream);
  expect((await other.json('neural', 'decode', 'same.edf')).result.error.code).toBe('wrong-stream');
});
