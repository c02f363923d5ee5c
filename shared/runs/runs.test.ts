import { describe, expect, test } from 'vitest';
import { bathtub, eye } from '../../test/support/figures';
import { limited, madeUpRun } from '../../test/support/runs';
import { overlayFigures, registerDifferences } from './compare';
import { filterRuns } from './filter';
import { lotsOf } from './lots';
import { standingOf } from './verdict';

let minute = 0;
const die = (name, metric, rest) =>
  madeUpRun(minute++, { die: name, metrics: { width: metric }, ...rest });

describe('lots', () => {
  test('mean, deviation and Cpk are those of NumPy', () => {
    const values = [0.41, 0.37, 0.44, 0.39, 0.35, 0.42];
    const spreadFor = (limits) =>
      lotsOf(values.map((value, index) => die(`${index}`, limited(value, limits))))[0].spreads[0];
    // x.mean(), x.std(ddof=1), and (x.mean() - 0.3) / (3 * x.std(ddof=1)).
    expect(spreadFor({ minimum: 0.3 }).mean).toBeCloseTo(0.39666666666667, 12);
    expect(spreadFor({ minimum: 0.3 }).deviation).toBeCloseTo(0.03326659986633, 12);
    expect(spreadFor({ minimum: 0.3 }).cpk).toBeCloseTo(0.96860581940124, 12);
    expect(spreadFor({ minimum: 0.3, maximum: 0.45 }).cpk).toBeCloseTo(0.53440321070413, 12);
    expect(spreadFor({ maximum: 0.38 }).cpk).toBeCloseTo(-0.16700100334504, 12);
  });

  test('the latest verdict counts, and a later fault or gap does not replace it', () => {
    const unmeasured = { outcome: 'fail', details: { verdict: 'unmeasured' } };
    const runs = [
      die('A', limited(0.2), { outcome: 'fail' }),
      die('A', limited(0.4)),
      die('A', limited(0.9), { outcome: 'error' }),
      die('B', limited(0.5)),
      die('B ', limited(0.1), { outcome: 'fail' }),
      die('B', limited(null), unmeasured),
      die('C', limited(0.9), { outcome: 'error' }),
      die('D', limited(null), unmeasured),
      die('E', limited(0.6, undefined, { qualifier: 'atLeast' })),
      die('F', limited(0.7), { partOf: 'a plan' }),
      die(undefined, limited(0.8)),
    ];
    const [lot, ...others] = lotsOf([...runs].reverse());
    expect(others).toEqual([]);
    expect(lot.dies.map(({ die, verdict }) => `${die} ${verdict}`).join()).toBe(
      'A pass,B fail,C error,D unmeasured,E pass',
    );
    expect(lot.dies.map(({ firstVerdict }) => firstVerdict).slice(0, 2)).toEqual(['fail', 'pass']);
    expect(lot.yield).toMatchObject({ passed: 2, failed: 1, fraction: 2 / 3 });
    // scipy.stats.binomtest(2, 3).proportion_ci(method='wilson')
    expect(lot.yield.interval).toEqual([
      expect.closeTo(0.20765960080205, 12),
      expect.closeTo(0.9385080552796, 12),
    ]);
    expect(lot.spreads).toMatchObject([{ samples: [0.4, 0.1], bounds: 1, missing: 2, outside: 1 }]);
  });

  test('sources, chips and options are not pooled, but files may differ', () => {
    const pair = (rest, parameters) =>
      ['A', 'B'].map((name) =>
        die(name, limited(0.4), {
          procedure: 'serdes.eye',
          parameters: { file: `/${name}.csv`, ...parameters },
          ...rest,
        }),
      );
    const lots = lotsOf(
      [pair(), pair({ source: 'measured' }), pair({ chip: 'mine' }), pair({}, { lane: 2 })].flat(),
    );
    expect(lots.map(({ dies }) => dies.length)).toEqual([2, 2, 2, 2]);
  });

  test('there is no Cpk without a spread or with unlike limits, and no yield without a verdict', () => {
    const same = lotsOf(
      ['A', 'B', 'C'].map((name) => die(name, limited(0.7), { outcome: 'done' })),
    );
    expect(same).toMatchObject([{ yield: null, spreads: [{ deviation: 0, cpk: null }] }]);
    const unlike = lotsOf([die('A', limited(0.4)), die('B', limited(0.5, { minimum: 0.2 }))]);
    expect(unlike[0].spreads).toMatchObject([{ limitsDiffer: true, cpk: null }]);
  });
});

test.each([
  [1, undefined, 'within'],
  [3, undefined, 'outside'],
  [null, undefined, 'unmeasured'],
  [1, 'atMost', 'within'],
  [3, 'atMost', 'unproven'],
  [1, 'atLeast', 'unproven'],
  [3, 'atLeast', 'outside'],
])('against a maximum of 2, %s (%s) is %s', (value, qualifier, standing) => {
  expect(standingOf(limited(value, { maximum: 2 }, { qualifier }))).toBe(standing);
});

test('filters', () => {
  const at = (day, hour) => new Date(2025, 2, day, hour, 59).toISOString();
  const runs = [
    { id: 'a', status: 'pass', run: { die: 'W3-1', chip: 'rx8', startedAt: at(9, 23) } },
    {
      id: 'b',
      status: 'fail',
      run: { die: 'W3-17', chip: 'rx8', startedAt: at(10, 0), note: 'hot' },
    },
    { id: 'c', status: 'pass', run: { die: '(.', chip: 'cht16', startedAt: at(10, 23) } },
    { id: 'd', status: 'done', run: { die: 'W3-1', startedAt: at(11, 0) }, partOf: 'a' },
    { id: 'e', status: 'damaged' },
  ];
  const found = (filter) =>
    filterRuns(runs, filter)
      .map(({ id }) => id)
      .join('');
  expect(
    [{}, { steps: true }, { chip: 'RX8' }, { outcome: 'damaged' }, { search: 'HOT w3' }].map(found),
  ).toEqual(['abce', 'abcde', 'ab', 'e', 'b']);
  expect(
    ['w3-1', 'W3-*', '*7', '(.', 'W*3*1', 'W3-1*1', 'x**', '*'].map((id) => found({ die: id })),
  ).toEqual(['a', 'ab', 'b', 'c', 'a', '', '', 'abc']);
  expect(found({ since: '2025-03-10', until: '2025-03-10', steps: true })).toBe('bc');
  for (const since of ['2025-02-30', '10/03/2025'])
    expect(() => found({ since })).toThrow('is no date');
});

test('an overlay gives each run a colour, keeps styles, and marks the simulated one', () => {
  const stored = ['measured', 'simulated'].map((source) => ({
    run: madeUpRun(0, { source, die: 'X' }),
    figures: [bathtub(), eye(), { ...bathtub(), y: { label: source, unit: '' } }],
  }));
  const [{ series }, ...others] = overlayFigures(stored);
  expect(others).toEqual([]);
  expect(series.map(({ colour, style, y }) => ({ colour, style, y }))).toEqual(
    [0, 1].flatMap((colour) => bathtub().series.map(({ style, y }) => ({ colour, style, y }))),
  );
  expect(series.find(({ colour }) => colour === 1).label).toContain('B: X (simulated)');
});

test('a register diff lists what differs, and what one side lacks', () => {
  const runs = [{ a: 1, b: 2 }, undefined, { a: 1, b: 3, c: 0 }].map((before) =>
    madeUpRun(0, { registers: before && { before } }),
  );
  expect(registerDifferences(runs, 'before')).toMatchObject({
    columns: ['Field', 'A', 'C'],
    rows: [
      ['b', 2, 3],
      ['c', null, 0],
    ],
  });
  expect(registerDifferences(runs, 'after')).toBeUndefined();
});
