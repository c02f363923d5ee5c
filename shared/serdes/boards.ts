// The two test boards of Aprile, "Learning-Based Hardware Design for Data Acquisition Systems", 6.2.
// Lengths, losses and signal-to-crosstalk ratios are published. Whatever is named FITTED is not: it
// was chosen so that the calibrated eyes come near those of 7.2 (docs/receiver.md compares them).
import { indices } from '../math/arrays';
import { add, decibels, divide, multiply, polar, type Complex } from '../math/complex';
import { MIDDLE_LANE, type Bundle, type Response } from './bundle';

export const PUBLISHED_RATE_HZ = 7e9;
const NYQUIST_HZ = PUBLISHED_RATE_HZ / 2;
const DELAY_S_PER_M = 6.2e-9;
const NEPERS_PER_DB = Math.LN10 / 20;
const ONE: Complex = { re: 1, im: 0 };

/** A place where lanes couple. Each adds `weight` × jω × the forward signal, `delayS` late. */
interface Coupling {
  weight: number;
  delayS: number;
}

interface Board {
  title: string;
  lengthM: number;
  lossDb: number;
  /** At Nyquist, against both nearest lanes switching together. */
  signalToCrosstalkDb: number;
  /** How much of the line's loss at Nyquist is skin effect; the rest is dielectric. */
  skinShare: number;
  stubs?: { notchesHz: [number, number]; apartM: number };
  nearest: Coupling[];
  /** Directly from two lanes away, in a connector. It falls off as the square of the distance. */
  further: Coupling[];
  /** How much longer each lane is. The transmitters make up for it in the forward path only. */
  skewsS: number[];
}

const FITTED_CH1 = {
  skinShare: 0.3,
  nearest: [{ weight: 1, delayS: 0 }],
  further: [],
  skewsS: [0, 0, 0, 0, 0, 0, 0, 0],
};

const FITTED_CH2 = {
  skinShare: 0.35,
  stubs: { notchesHz: [11e9, 13e9] as [number, number], apartM: 0.03 },
  // The lines themselves, then echoes from the connectors and via arrays.
  nearest: [
    { weight: 1, delayS: 0 },
    { weight: 0.75, delayS: 400e-12 },
    { weight: -0.2, delayS: 500e-12 },
  ],
  further: [
    { weight: 0.2, delayS: 20e-12 },
    { weight: 0.2, delayS: 330e-12 },
  ],
  skewsS: [0, 14, -8, 6, 20, 2, -10, 8].map((ps) => ps * 1e-12),
};

/** The noise is published. The swing is fitted to Table 6.2's signal, the jitter to Ch2's 40 % UI. */
const FITTED_BENCH = { amplitudeV: 0.3, jitterS: 3.7e-12 };
export const BENCH = { noiseV: 0.004, ...FITTED_BENCH };

const BOARDS: Record<string, Board> = {
  ch1: { title: 'Ch1 model', lengthM: 0.995, lossDb: 30, signalToCrosstalkDb: 0, ...FITTED_CH1 },
  ch2: { title: 'Ch2 model', lengthM: 0.72, lossDb: 28, signalToCrosstalkDb: 6, ...FITTED_CH2 },
};

export const DEFAULT_BOARD = 'ch2';

export const BUILT_IN_BUNDLES = new Map<string, () => Bundle>(
  Object.entries(BOARDS).map(([name, board]) => [name, () => bundleOf(board)]),
);

function bundleOf(board: Board): Bundle {
  const forward = forwardPath(board);
  const nearestDb = decibels(sumOf(board.nearest, NYQUIST_HZ));
  const scale = 10 ** (-(board.signalToCrosstalkDb + nearestDb) / 20) / 2 / NYQUIST_HZ;
  const crosstalk = (distance: number, frequencyHz: number): Complex => {
    const derivative = { re: 0, im: -scale * frequencyHz };
    const hop = multiply(derivative, sumOf(board.nearest, frequencyHz));
    // What hops from lane to lane along the way adds up to hop^distance / distance!.
    const hops = indices(distance).map((count) => divide(hop, { re: count + 1, im: 0 }));
    const falloff = { re: distance > 1 ? (2 / distance) ** 2 : 0, im: 0 };
    return add(multiply(...hops), multiply(derivative, falloff, sumOf(board.further, frequencyHz)));
  };
  return {
    title: board.title,
    lane: MIDDLE_LANE,
    delayS: board.lengthM * DELAY_S_PER_M,
    response(toLane, fromLane) {
      const distance = Math.abs(toLane - fromLane);
      if (distance === 0) return forward;
      // On average, crosstalk changes lanes half-way along.
      const skewS = (board.skewsS[toLane] - board.skewsS[fromLane]) / 2;
      return (frequencyHz) =>
        multiply(crosstalk(distance, frequencyHz), delay(skewS, frequencyHz), forward(frequencyHz));
    },
  };
}

function delay(delayS: number, frequencyHz: number): Complex {
  return polar(1, -2 * Math.PI * frequencyHz * delayS);
}

function sumOf(couplings: Coupling[], frequencyHz: number): Complex {
  return couplings
    .map(({ weight, delayS }) => polar(weight, -2 * Math.PI * frequencyHz * delayS))
    .reduce(add, { re: 0, im: 0 });
}

/** The line takes whatever loss the stubs leave of the published total. */
function forwardPath(board: Board): Response {
  const withLineLoss =
    (lineLossDb: number): Response =>
    (frequencyHz) => {
      const line = (lengthM: number): Complex => lossyLine(board, lineLossDb, lengthM, frequencyHz);
      if (!board.stubs) return line(board.lengthM);
      const [first, second] = board.stubs.notchesHz.map((hz) => stubReflection(frequencyHz / hz));
      const echo = multiply({ re: -1, im: 0 }, first, second, line(2 * board.stubs.apartM));
      return divide(
        multiply(line(board.lengthM), add(ONE, first), add(ONE, second)),
        add(ONE, echo),
      );
    };
  let lineLossDb = board.lossDb;
  for (let round = 0; round < 4; round++) {
    lineLossDb += board.lossDb + decibels(withLineLoss(lineLossDb)(NYQUIST_HZ));
  }
  return withLineLoss(lineLossDb);
}

/**
 * Both losses are powers of jω, and so causal: skin effect as √(jω), and the dielectric with a
 * constant loss tangent (Kjartansson, "Constant Q-Wave Propagation and Attenuation").
 */
function lossyLine(board: Board, lossDb: number, lengthM: number, frequencyHz: number): Complex {
  const nepers = (lossDb * NEPERS_PER_DB * lengthM) / board.lengthM;
  const [skin, dielectric] = [board.skinShare * nepers, (1 - board.skinShare) * nepers];
  const radians = 2 * Math.PI * NYQUIST_HZ * lengthM * DELAY_S_PER_M;
  const ratio = frequencyHz / NYQUIST_HZ;
  const [root, power] = [
    Math.sqrt(ratio),
    ratio ** (Math.atan2(radians, dielectric) / (Math.PI / 2)),
  ];
  return polar(Math.exp(-skin * root - dielectric * power), -skin * root - radians * power);
}

/** Of an open quarter-wave stub across a matched line. A little loss keeps its notch finite. */
function stubReflection(ofNotch: number): Complex {
  const roundTrip = polar(Math.exp(-0.1 * ofNotch), -Math.PI * ofNotch);
  return divide(add({ re: -1, im: 0 }, roundTrip), add({ re: 3, im: 0 }, roundTrip));
}
