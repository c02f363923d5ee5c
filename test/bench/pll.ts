import { indices } from '@shared/math/arrays';
import { decibels } from '@shared/math/complex';
import { closedLoop } from '@shared/pll/linearLoop';
import { simulateLoop } from '@shared/pll/multitone';
import { metricsOf, run } from '../support/bench';
import { openPll, PLL, REGISTERS } from '../support/pll';

const round = (value) => Number(value.toPrecision(3));

async function millisecondsFor(action) {
  const startedAtMs = performance.now();
  await action();
  return performance.now() - startedAtMs;
}

function judged(name, value, limit) {
  return { case: name, value: round(value), target: `≤ ${limit}`, met: value <= limit };
}

export async function benchPll() {
  console.log('\nThe PLL: transfer curves, design maps, and locking');
  const timesOf = async (action) => {
    const times = [];
    for (let repeat = 0; repeat < 9; repeat++) times.push(await millisecondsFor(action));
    return times.sort((a, b) => a - b);
  };
  const atReset = REGISTERS.loopOf({});
  const narrowest = REGISTERS.loopOf({
    ...REGISTERS.values({ pumpCurrent: 1, bias: 0, resistance: 0 }),
    ...REGISTERS.detectorValues(1),
  });
  const [wide, narrow] = [
    await timesOf(() => simulateLoop(atReset)),
    await timesOf(() => simulateLoop(narrowest)),
  ];
  const { frequenciesHz } = simulateLoop(atReset);
  const linear = await timesOf(() => frequenciesHz.map((hz) => decibels(closedLoop(atReset, hz))));
  const mapsMs = [];
  for (const detectors of [1, 2, 4])
    mapsMs.push(await millisecondsFor(() => run('pll.map', { detectors }, { definition: PLL })));

  const dies = [];
  for (const seed of indices(100)) {
    const bench = await openPll({ seed: seed + 1 });
    const { run: lock } = await run('pll.lock', {}, bench);
    dies.push({ lock, ...(seed < 20 && metricsOf(await run('pll.transfer', {}, bench))) });
  }
  const measured = dies.slice(0, 20);
  const lowestHz = Math.min(...measured.map(({ bandwidthHz }) => bandwidthHz));
  return [
    judged('ms for a curve at reset, median', wide[4], 100),
    judged('ms for the narrowest legal loop, median', narrow[4], 100),
    { case: 'baseline: ms for the same points in the s domain', value: round(linear[4]) },
    judged('s for a 20 × 20 map, slowest M', Math.max(...mapsMs) / 1000, 20),
    judged(
      'dies of 100 that do not lock',
      dies.filter(({ lock }) => lock.outcome !== 'done').length,
      0,
    ),
    judged(
      'most round trips to lock',
      Math.max(...dies.map(({ lock }) => lock.link.roundTrips)),
      40,
    ),
    {
      case: 'least bandwidth of 20 dies, of f_ref',
      value: round(lowestHz / 781.25e6),
      target: '≥ 0.9',
      met: lowestHz >= 0.9 * 781.25e6,
    },
    judged(
      'most peaking of 20 dies, dB',
      Math.max(...measured.map(({ peakingDb }) => peakingDb)),
      2.5,
    ),
  ];
}
