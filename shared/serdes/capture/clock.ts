// Clock recovery: which bit each edge starts, and how far it is from the clock.
import { fitLine } from '../../math/regression';
import { startingClock, WEAKEST_COHERENCE } from './bitRate';

/** The corner of the reference loop of Fibre Channel's MJSQ and of Ethernet is the bit rate over this. */
export const USUAL_LOOP_DIVISOR = 1667;
/** Wide enough to follow wander, and narrow enough to hold through a closed eye. */
const COUNTING_LOOP_DIVISOR = 800;
/** With it, the jitter that is left falls by 3 dB at the natural frequency, and has no peak. */
const DAMPING = Math.SQRT1_2;
/** In standard deviations of what random times give. */
const SIGNIFICANCE = 5;

export interface BitCount {
  /** The bit that each edge starts, from 0. */
  bits: Float64Array;
  /** The mean over the capture. */
  samplesPerBit: number;
}

/** Undefined where no loop stays locked to the edges. */
export function countBits(positions: Float64Array, roughRate: number): BitCount | undefined {
  let { rate, phaseUi } = startingClock(positions, roughRate);
  const bitsPerEdge = Math.min(
    8,
    ((positions[positions.length - 1] - positions[0]) * rate) / positions.length,
  );
  const { proportional, integral } = loopGains(1 / COUNTING_LOOP_DIVISOR, bitsPerEdge);
  let coherence = 0;
  const bits = positions.map((position, edge) => {
    if (edge > 0) phaseUi += rate * (position - positions[edge - 1]);
    const bit = Math.round(phaseUi);
    const angle = 2 * Math.PI * (phaseUi - bit);
    coherence += Math.cos(angle) / positions.length;
    // A sine gives no weight to an edge that could belong to either bit.
    const errorUi = Math.sin(angle) / (2 * Math.PI);
    phaseUi -= proportional * errorUi;
    rate *= 1 - integral * errorUi;
    return bit;
  });
  const isLocked =
    coherence > Math.max(WEAKEST_COHERENCE, SIGNIFICANCE / Math.sqrt(positions.length));
  const line = isLocked ? fitLine(bits, positions) : undefined;
  return line && { bits: bits.map((bit) => bit - bits[0]), samplesPerBit: line.slope };
}

/**
 * Each edge's time less the clock's, in UI. The clock is a second-order loop with its corner at
 * `bandwidth` times the bit rate (Gardner, "Phaselock Techniques"); at 0, the best constant one.
 * An even number of first edges is left out while the loop settles.
 */
export function timeErrors(
  positions: Float64Array,
  { bits, samplesPerBit }: BitCount,
  bandwidth: number,
): Float64Array {
  const wanderUi = positions.map((position, edge) => position / samplesPerBit - bits[edge]);
  const bitsPerEdge = bits[bits.length - 1] / (bits.length - 1);
  const { proportional, integral } = loopGains(bandwidth, bitsPerEdge);
  // The loop starts on the line through its first period, so that it has little to settle.
  const settling = Math.max(64, Math.ceil(1 / (bandwidth * bitsPerEdge)));
  const start = fitLine(bits.subarray(0, settling), wanderUi.subarray(0, settling));
  let { intercept: clockUi, slope: drift } = start ?? { intercept: wanderUi[0], slope: 0 };
  const errorsUi = wanderUi.map((edgeUi, edge) => {
    if (edge > 0) clockUi += drift * (bits[edge] - bits[edge - 1]);
    const errorUi = edgeUi - clockUi;
    clockUi += proportional * errorUi;
    drift += integral * errorUi;
    return errorUi;
  });
  return settling < bits.length / 4 ? errorsUi.subarray(2 * Math.ceil(settling / 2)) : errorsUi;
}

/** For one edge, so that the corner does not move with the transition density. */
function loopGains(
  bandwidth: number,
  bitsPerEdge: number,
): { proportional: number; integral: number } {
  const radiansPerBit = 2 * Math.PI * bandwidth;
  return {
    proportional: 2 * DAMPING * radiansPerBit * bitsPerEdge,
    integral: radiansPerBit ** 2 * bitsPerEdge,
  };
}
