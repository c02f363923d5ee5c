// The loop in time, from edge to edge. Between edges the current is constant, so the filter's
// voltage and the VCO's phase have closed forms. Time counts reference periods.
import { DETECTOR_PHASES, middlePhase, type Loop } from './loop';

/** The retimer's four phases each rise and fall once in a cycle of the divided clock. */
export const EDGES_PER_CYCLE = 2 * DETECTOR_PHASES;
/** A ring that is starved of current stops; it does not run backwards. */
const SLOWEST = 0.02;
const TIME_TOLERANCE = 1e-12;

export interface EdgeRun {
  /** When reference edge `index` arrives, against `index / 2`. Even ones rise. */
  referenceError: (index: number) => number;
  cycles: number;
  /** How far the VCO starts from N × f_ref, as a share of that. */
  detuning?: number;
  /** How far the feedback starts from its locked phase, in cycles. */
  phaseError?: number;
}

/**
 * When each edge reaches the detectors, against `index / EDGES_PER_CYCLE`. Undefined once the loop
 * has slipped a cycle, since it has then lost the reference.
 */
export function simulateEdges(loop: Loop, run: EdgeRun): Float64Array | undefined {
  const { referenceHz, detectors, resistanceOhm, c1F, c2F } = loop;
  const { referenceError, cycles, detuning = 0, phaseError = 0 } = run;
  // Voltages are kept as the frequency they give, in feedback cycles to a reference period.
  const perCoulomb = loop.vcoHzPerV / (loop.divider * referenceHz) / (c1F + c2F);
  const ramp = (perCoulomb * loop.currentA) / referenceHz;
  const step = perCoulomb * loop.currentA * resistanceOhm * c1F * (c1F / (c1F + c2F));
  const decay = Math.max(TIME_TOLERANCE, (referenceHz * resistanceOhm * c1F * c2F) / (c1F + c2F));
  const delay = loop.delayS * referenceHz;

  const lockedLag = 0.25 - middlePhase(loop) / EDGES_PER_CYCLE;
  const arrivals = new Float64Array(cycles * EDGES_PER_CYCLE);
  /** Of the VCO, in cycles. It makes edge 0 at phase 0. */
  let phase = -lockedLag + delay - phaseError;
  let made = Math.ceil(phase * EDGES_PER_CYCLE);
  // Edges that were made before time 0 came evenly, and some are still on their way.
  const arrivalOf = (edge: number): number =>
    edge < firstMade ? edge / EDGES_PER_CYCLE + lockedLag + phaseError : pending[edge - firstMade];
  const [firstMade, pending] = [made, [] as number[]];
  let arrived = Math.ceil((-lockedLag - phaseError) * EDGES_PER_CYCLE);
  let [time, slow, fast, nextReference] = [0, 1 + detuning, 0, 1];

  while (arrived < arrivals.length) {
    // Edge e toggles phase e mod 4. A detector sources current while its inputs differ.
    let pumping = 0;
    for (const detector of detectors) {
      const isHigh = ((arrived - 1 - detector) & (EDGES_PER_CYCLE - 1)) < DETECTOR_PHASES;
      pumping += isHigh === (nextReference % 2 === 1) ? -1 : 1;
    }
    const [slope, settled] = [pumping * ramp, pumping * step];
    const advanceIn = (span: number): number =>
      (slow + settled) * span +
      0.5 * slope * span ** 2 -
      (fast - settled) * decay * Math.expm1(-span / decay);
    const gainIn = (span: number): number => Math.max(SLOWEST * span, advanceIn(span));

    const referenceAt = nextReference / 2 + referenceError(nextReference);
    const arrivalAt = arrived < made ? arrivalOf(arrived) : Infinity;
    let span = Math.max(0, Math.min(referenceAt, arrivalAt) - time);
    const missing = made / EDGES_PER_CYCLE - phase;
    const makesEdge = gainIn(span) >= missing;
    if (makesEdge) span = solve(gainIn, missing, span);

    phase += gainIn(span);
    slow += slope * span;
    fast = settled + (fast - settled) * Math.exp(-span / decay);
    time += span;
    if (makesEdge) {
      pending[made++ - firstMade] = time + delay;
    } else if (referenceAt <= arrivalAt) {
      nextReference++;
    } else {
      if (arrived >= 0) arrivals[arrived] = time - arrived / EDGES_PER_CYCLE;
      arrived++;
    }
    if (Math.abs(time - arrived / EDGES_PER_CYCLE - lockedLag) > 0.75) return undefined;
  }
  return arrivals;
}

/** Where a rising, nearly straight function from 0 reaches `wanted`: the Illinois method. */
function solve(gainIn: (span: number) => number, wanted: number, longest: number): number {
  if (wanted <= 0) return 0;
  let [low, high, below, above, side] = [0, longest, -wanted, gainIn(longest) - wanted, 0];
  for (let round = 0; ; round++) {
    const span = (low * above - high * below) / (above - below);
    const miss = gainIn(span) - wanted;
    if (Math.abs(miss) < TIME_TOLERANCE || round === 60) return span;
    if (miss > 0) {
      if (side > 0) below /= 2;
      high = span;
      above = miss;
    } else {
      if (side < 0) above /= 2;
      low = span;
      below = miss;
    }
    side = Math.sign(miss);
  }
}
