// A virtual receiver, and an optimiser that may look inside it.
import { climb, finishClimb } from '@shared/math/climb';
import { BUILT_IN_BUNDLES } from '@shared/serdes/boards';
import { peakPosition, pulseAt } from '@shared/serdes/cursors';
import { FRONT_END_CODES } from '@shared/serdes/frontEnd';
import { openingAround } from '@shared/serdes/statisticalEye';
import { loadChip } from '@main/chips/catalogue';
import { ReceiverDriver, voltsPerCode } from '@main/chips/receiver/driver';
import { nearestCode } from '@main/chips/receiver/lane';
import { readChannel } from '@main/files/channels';
import { ReceiverDevice } from '@main/virtual/receiver/receiverDevice';
import { openBoard } from './bench';

export const RX8 = loadChip('rx8');
export const DRIVER = new ReceiverDriver(RX8.map);

/** `ch1`, `ch2`, or the paths of a thru and its crosstalk files. */
export function bundleOf(board) {
  if (!Array.isArray(board)) return BUILT_IN_BUNDLES.get(board)();
  return readChannel({ file: board[0], fext: board.slice(1), rateHz: DRIVER.bitRateHz }).bundle;
}

export function openReceiver(bundle, options = {}) {
  return openBoard({ definition: RX8, bundle, ...options });
}

/** The model's own width at `ber`, for the registers as they are. */
export function trueWidthUi(device, lane, ber = 1e-12) {
  const path = device.pathOf(lane);
  const slicer = path.slicer();
  const ratio = (at) => slicer.errorRatio(at, path.thresholdV('data'));
  const peak = peakPosition(slicer.input.sources[0].pulse);
  const candidates = Array.from({ length: 14 }, (_, step) => peak - 18 + 2 * step);
  const best = candidates.sort((a, b) => ratio(a) - ratio(b))[0];
  const [from, to] = openingAround(ratio, best, 32, ber) ?? [0, 0];
  return to - from;
}

/**
 * The widest eye that a search finds when it reads the die's offsets and pulses directly. It climbs
 * over the front end and the phase that the taps cancel, from several starts, and then over each
 * DFE tap and the nearest lanes' first DFXC taps on their own.
 */
export function optimalWidthUi(bundle, seed, lane) {
  const device = new ReceiverDevice(RX8.map, seed, bundle);
  const { values } = device.registers;
  const path = device.pathOf(lane);
  const trim = DRIVER.field(lane, 'dataTrim');
  values[trim.name] = nearestCode(trim, -path.mismatch.dataOffsetV / voltsPerCode(trim));
  const order = [lane, ...DRIVER.lanes.filter((other) => other !== lane)];

  const widthWith = ({ early, ...codes }) => {
    Object.assign(values, DRIVER.values(lane, codes));
    const { sources } = path.slicer().input;
    const position = peakPosition(sources[0].pulse) + 8 - early;
    order.forEach((fromLane, source) =>
      DRIVER.taps(lane, fromLane).forEach((tap, index) => {
        const cursorV = pulseAt(sources[source].pulse, position + 32 * (index + 1));
        values[tap.name] = nearestCode(tap, cursorV / voltsPerCode(tap) / path.mismatch.tapGain);
      }),
    );
    // A closed eye still needs a slope to climb.
    return trueWidthUi(device, lane) || trueWidthUi(device, lane, 1e-5) - 1;
  };
  const highest = { ...FRONT_END_CODES, early: 24 };
  const moves = [
    ...Object.keys(highest).map((name) => ({ [name]: 1 })),
    { ctleResistor: 1, ctleCapacitor: -1 },
    { ctleResistor: 1, forwardGain: 1 },
    { ctleCapacitor: 1, early: -1 },
    { leftGain: 1, rightGain: 1 },
  ];
  const [best] = [
    { ...FRONT_END_CODES, leftGain: 3, rightGain: 3 },
    { ...FRONT_END_CODES, leftGain: 7, rightGain: 7 },
    {
      ...FRONT_END_CODES,
      leftGain: 0,
      rightGain: 0,
      forwardGain: 4,
      ctleResistor: 8,
      ctleCapacitor: 6,
    },
  ]
    .map((start) => finishClimb(climb({ ...start, early: 10 }, highest, moves), widthWith))
    .sort((a, b) => widthWith(b) - widthWith(a));
  widthWith(best);

  const taps = [
    ...DRIVER.taps(lane, lane),
    ...[lane - 1, lane + 1].flatMap((other) => DRIVER.taps(lane, (other + 8) % 8).slice(0, 2)),
  ];
  const byTap = (codeOf) => Object.fromEntries(taps.map((tap) => [tap.name, codeOf(tap)]));
  const widthWithTaps = (codes) => {
    Object.assign(
      values,
      byTap((tap) => codes[tap.name] + tap.minimum),
    );
    return trueWidthUi(device, lane);
  };
  const search = climb(
    byTap((tap) => values[tap.name] - tap.minimum),
    byTap((tap) => tap.maximum - tap.minimum),
    taps.map(({ name }) => ({ [name]: 1 })),
  );
  return { widthUi: widthWithTaps(finishClimb(search, widthWithTaps)), codes: best };
}
