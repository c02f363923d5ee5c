// The first step of Aprile, 7.2: the latches' offsets, and the timing.
import { indices } from '@shared/math/arrays';
import { FRONT_END_ROLES } from '@shared/serdes/frontEnd';
import { correlate } from '../../../chips/receiver/correlator';
import { voltsPerCode } from '../../../chips/receiver/driver';
import { zeroTaps } from '../common';
import { Curve, curvesFigure } from './figures';
import { transmitting, type LaneCalibration } from './laneCalibration';
import { measureLevel } from './levels';

const LATCHES = [
  { role: 'dataTrim', ones: 'dataOnes', label: 'Data latch' },
  { role: 'amplitudeTrim', ones: 'amplitudeOnes', label: 'Amplitude latch' },
] as const;
const PHASES_TRIED = 16;

/** With no input, a latch without offset gives as many ones as zeros. */
export async function trimOffsets({ lane, show, warn }: LaneCalibration): Promise<void> {
  const { driver } = lane;
  // No crosstalk cancellation, and the most gain and peaking.
  const start = FRONT_END_ROLES.filter((role) => lane.has(role)).map((role): [string, number] => {
    const { name, minimum, maximum } = lane.field(role);
    return [name, role === 'leftGain' || role === 'rightGain' ? minimum : maximum];
  });
  await lane.set({
    ...driver.transmit(undefined, []),
    ...zeroTaps(lane, driver.lanes),
    ...lane.values({ threshold: 0 }),
    ...Object.fromEntries(start),
  });

  const searches = LATCHES.filter(({ role }) => lane.has(role)).map((latch) => {
    const field = lane.field(latch.role);
    const best = { code: 0, miss: Infinity };
    return {
      ...latch,
      field,
      low: field.minimum,
      high: field.maximum,
      best,
      curve: new Curve(latch.label, 'points'),
    };
  });
  const middleOf = ({ low, high }: { low: number; high: number }): number => (low + high) >> 1;
  for (
    let open = searches;
    open.length > 0;
    open = searches.filter(({ low, high }) => low <= high)
  ) {
    const values = Object.fromEntries(open.map((search) => [search.field.name, middleOf(search)]));
    const [answer] = await correlate(lane, [{ values }]);
    for (const search of open) {
      const [code, ones] = [middleOf(search), answer[search.ones]];
      search.curve.add(1000 * code * voltsPerCode(search.field), 100 * ones);
      // Of equal misses, the later lies nearer the crossing.
      if (Math.abs(ones - 0.5) <= search.best.miss)
        search.best = { code, miss: Math.abs(ones - 0.5) };
      if ((ones - 0.5) * voltsPerCode(search.field) > 0) search.low = code + 1;
      else search.high = code - 1;
    }
    const curves = searches.map(({ curve }) => curve);
    show(
      curvesFigure(
        'latch offsets',
        { label: 'Trim', unit: 'mV' },
        { label: 'Ones', unit: '%' },
        curves,
      ),
    );
  }
  for (const { field, best } of searches) {
    await lane.set({ [field.name]: best.code });
    if (best.code === field.minimum || best.code === field.maximum) {
      warn(`${field.name} is at its rail, so some of that latch's offset may remain.`);
    }
  }
}

/** The eye may still be closed, so this looks for the phase of the largest main cursor. */
export async function findTiming({ lane, tuner, show }: LaneCalibration): Promise<void> {
  const { phasesPerUi } = lane.driver;
  await lane.set(transmitting(lane, []));
  const stride = Math.ceil(phasesPerUi / PHASES_TRIED);
  // A level beyond the amplitude latch's reach would hide where the peak is.
  for (const phase of lane.has('forwardGain') ? [0, phasesPerUi >> 1] : []) {
    const field = lane.field('forwardGain');
    const before = lane.written[field.name];
    await tuner.fitGain(lane.driver.phaseValue(phase));
    await lane.set({ [field.name]: Math.min(before, lane.written[field.name]) });
  }

  const curve = new Curve('Main cursor');
  let highestV = -Infinity;
  for (const phase of indices(Math.ceil(phasesPerUi / stride)).map((step) => step * stride)) {
    const { meanV } = await measureLevel(lane, lane.driver.phaseValue(phase));
    if (meanV > highestV) [highestV, tuner.phase] = [meanV, phase];
    curve.add(phase, 1000 * meanV);
    show(
      curvesFigure(
        'timing',
        { label: 'Phase code', unit: '' },
        { label: 'Main cursor', unit: 'mV' },
        [curve],
      ),
    );
  }
}
