// Which ports are joined by a line, and which lines are pairs, told from the data.
import type { Network } from '../../formats/touchstone/network';
import { extent, indices, sum } from '../../math/arrays';
import { estimateDelayS } from './delay';
import {
  isSilent,
  magnitudesOf,
  portsOf,
  reversed,
  sweepOf,
  type PortPath,
  type Sweep,
} from './portPath';

const FEWEST_LOW_POINTS = 3;
/** The low end of a sweep, as a share of its last frequency. */
const LOW_END = 1e-3;
const [SURELY_THROUGH, WEAKEST_THROUGH] = [0.5, 0.03];
/** The legs of a pair couple this many times more to each other than to any other line. */
const PAIR_COUPLING_RATIO = 2;
const MOST_PAIR_SKEW = { share: 0.1, plusS: 20e-12 };

/** The mean magnitude at the low end, or 0 for coupling, which starts low and rises. */
export function throughStrength(sweep: Sweep): number {
  const { frequenciesHz } = sweep;
  const magnitudes = magnitudesOf(sweep);
  const lowEndHz = LOW_END * frequenciesHz[frequenciesHz.length - 1];
  const lowPoints = frequenciesHz.findIndex((hertz) => hertz > lowEndHz);
  const low = magnitudes.subarray(0, Math.max(FEWEST_LOW_POINTS, lowPoints));
  const strength = sum(low) / low.length;
  if (strength < WEAKEST_THROUGH) return 0;
  return strength >= SURELY_THROUGH || 2 * strength >= extent(magnitudes)![1] ? strength : 0;
}

/** Single-ended lines, all running the same way, in the order of their input ports. */
export function findLines(network: Network): PortPath[] {
  const candidates: { line: PortPath; strength: number }[] = [];
  for (let from = 1; from <= network.ports; from++) {
    for (let to = from + 1; to <= network.ports; to++) {
      const line = { from: [from], to: [to] };
      const [forward, back] = [line, reversed(line)].map((path) =>
        throughStrength(sweepOf(network, path)),
      );
      if (back > 2 * forward) candidates.push({ line: reversed(line), strength: back });
      else if (forward > 0) candidates.push({ line, strength: forward });
    }
  }
  const taken = new Set<number>();
  const lines: PortPath[] = [];
  for (const { line } of candidates.sort((a, b) => b.strength - a.strength)) {
    if (portsOf(line).some((port) => taken.has(port))) continue;
    portsOf(line).forEach((port) => taken.add(port));
    lines.push(line);
  }
  lines.sort((a, b) => a.from[0] - b.from[0]);
  for (let index = 1; index < lines.length; index++) {
    if (runsAgainst(network, lines[index], lines[index - 1])) lines[index] = reversed(lines[index]);
  }
  return lines;
}

/** Coupling to a neighbour's far end takes the line's delay; to its near end, much less. */
function runsAgainst(network: Network, line: PortPath, neighbour: PortPath): boolean {
  const [lineS, toInputS, toOutputS] = [neighbour.to, line.from, line.to].map((to) => {
    const sweep = sweepOf(network, { from: neighbour.from, to });
    return isSilent(sweep) ? NaN : estimateDelayS(sweep);
  });
  return Math.abs(toInputS - lineS) < 0.2 * lineS && toOutputS < 0.5 * lineS;
}

export function pairOf(positive: PortPath, negative: PortPath): PortPath {
  return { from: [...positive.from, ...negative.from], to: [...positive.to, ...negative.to] };
}

/** The paths that signals take: the lines themselves, or pairs of them. */
export function findThroughPaths(network: Network, lines = findLines(network)): PortPath[] {
  if (network.pairs.length > 0) return declaredPaths(network, lines);
  if (lines.length === 2) return areAlike(network, lines) ? [pairOf(lines[0], lines[1])] : lines;
  if (lines.length % 2 === 1) return lines;

  const partners = lines.map((line) => {
    const couplings = lines.map((other) => (other === line ? 0 : coupling(network, line, other)));
    const [best, next] = indices(lines.length).sort((a, b) => couplings[b] - couplings[a]);
    return couplings[best] > PAIR_COUPLING_RATIO * couplings[next] ? best : -1;
  });
  if (!partners.every((partner, index) => partners[partner] === index)) return lines;
  return lines.flatMap((line, index) =>
    partners[index] > index ? [pairOf(line, lines[partners[index]])] : [],
  );
}

function areAlike(network: Network, lines: PortPath[]): boolean {
  const [first, second] = lines.map((line) => estimateDelayS(sweepOf(network, line)));
  return Math.abs(first - second) <= MOST_PAIR_SKEW.share * Math.abs(first) + MOST_PAIR_SKEW.plusS;
}

/** The root of the power that reaches either end of the other line. */
function coupling(network: Network, line: PortPath, other: PortPath): number {
  const powers = [other.from, other.to].map((to) =>
    sum(magnitudesOf(sweepOf(network, { from: line.from, to })).map((value) => value * value)),
  );
  return Math.sqrt(sum(powers));
}

/** Joins the pairs of a mixed-mode file by their differential transmission. */
function declaredPaths(network: Network, lines: PortPath[]): PortPath[] {
  const paths: PortPath[] = [];
  const candidates = network.pairs
    .flatMap((from, index) => network.pairs.slice(index + 1).map((to) => ({ from, to })))
    .map((path) => (Math.min(...path.from) < Math.min(...path.to) ? path : reversed(path)))
    .map((path) => ({ path, strength: throughStrength(sweepOf(network, path)) }))
    .filter(({ strength }) => strength > 0)
    .sort((a, b) => b.strength - a.strength);
  for (const path of [...candidates.map((candidate) => candidate.path), ...lines]) {
    if (!paths.some((other) => sharePorts(path, other))) paths.push(path);
  }
  return paths.sort((a, b) => a.from[0] - b.from[0]);
}

export function sharePorts(a: PortPath, b: PortPath): boolean {
  return portsOf(a).some((port) => portsOf(b).includes(port));
}
