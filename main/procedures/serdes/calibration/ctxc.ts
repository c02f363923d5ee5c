import { zeroTaps } from '../common';
import { Curve, curvesFigure } from './figures';
import { codesAcross, ctxcBranches, type LaneCalibration } from './laneCalibration';
import { climbLadder } from './levels';

/** The crosstalk's size is the level that this share of the samples exceeds. */
const PEAK_SHARE = 0.02;
const MOST_CODES = 16;

/**
 * Each neighbour on in turn, and its gain swept (Aprile, 7.2.1). The lane's own transmitter is off
 * and its DFE at zero, so that the amplitude latch sees that crosstalk alone.
 */
export async function sweepCtxc(calibration: LaneCalibration): Promise<void> {
  const { lane, tuner, show } = calibration;
  const settings = tuner.settings();
  await lane.set({ ...zeroTaps(lane, [lane.index]), ...lane.driver.phaseValue(tuner.phase) });
  const curves: Curve[] = [];
  for (const { role, neighbour } of ctxcBranches(calibration)) {
    const field = lane.field(role);
    const curve = new Curve(`From lane ${neighbour}`);
    curves.push(curve);
    await lane.set(lane.driver.transmit(undefined, [neighbour]));
    let lastV = Infinity;
    let least = { code: field.minimum, levelV: Infinity };
    for (const code of codesAcross(field, MOST_CODES).reverse()) {
      // A short ladder is a fine one, but the level may have outgrown it.
      const levelV =
        (await climbLadder(lane, 'all', 1.6 * lastV, { [field.name]: code })).levelV(PEAK_SHARE) ??
        (await climbLadder(lane, 'all')).levelV(PEAK_SHARE);
      if (levelV === undefined) continue;
      lastV = levelV;
      if (levelV < least.levelV) least = { code, levelV };
      curve.add(code, 1000 * levelV);
      show(
        curvesFigure(
          'CTXC sweep',
          { label: 'Gain code', unit: '' },
          { label: 'Crosstalk peak', unit: 'mV' },
          curves,
        ),
      );
    }
    await lane.set({ [field.name]: (settings[field.name] = least.code) });
  }
  await lane.change(settings);
}
