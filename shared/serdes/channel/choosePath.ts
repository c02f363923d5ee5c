// The victim and its neighbours in one file, and what looks wrong about a path that was given.
import { inputError } from '../../errors';
import type { Network } from '../../formats/touchstone/network';
import { count, listAlternatives } from '../../text/phrases';
import { checkPorts, formatPath, reversed, sweepOf, type PortPath } from './portPath';
import { findLines, findThroughPaths, pairOf, sharePorts, throughStrength } from './throughLines';

const MOST_SUGGESTED = 4;

export interface PathChoice {
  /** Side by side, and running the same way. */
  lanes: PortPath[];
  /** The index in `lanes`. */
  victim: number;
  warnings: string[];
}

export function choosePath(network: Network, given: PortPath | undefined): PathChoice {
  const lines = findLines(network);
  const found = findThroughPaths(network, lines);
  if (!given) {
    if (found.length > 0) return { lanes: found, victim: (found.length - 1) >> 1, warnings: [] };
    throw inputError(
      'no-through-path',
      network.ports === 1
        ? 'The file has 1 port, so it has no through path; name a file with 2 or more.'
        : `No through path joins any two of the ${count(network.ports, 'port')} at low frequencies; if this is crosstalk, give it as a crosstalk file beside its thru, or else give the path.`,
    );
  }
  checkPorts(network, given);
  const same = (path: PortPath): boolean => endsOf(path) === endsOf(given);
  const isFound = (paths: PortPath[]): boolean => paths.some(same);
  const candidates = [found, found.map(reversed)]
    .concat([lines, lines.map(reversed)].map((turned) => lanesLike(given, turned)))
    .find(isFound);
  if (!candidates) {
    return { lanes: [given], victim: 0, warnings: [notThroughWarning(network, given, lines)] };
  }

  const victim = candidates.findIndex(same);
  const meant = candidates[victim];
  const warnings: string[] = [];
  if ((given.from[0] === meant.from[0]) !== (given.to[0] === meant.to[0])) {
    const upright = formatPath({ from: given.from, to: [...given.to].reverse() });
    warnings.push(
      `The port order is suspicious: ${formatPath(given)} swaps the pair's legs, which inverts the signal; ${upright} is probably meant.`,
    );
  }
  const declared = found.find((path) => path.from.length === 2 && sharePorts(path, given));
  if (network.pairs.length > 0 && given.from.length === 1 && declared) {
    warnings.push(
      `The file is mixed-mode, and ${formatPath(given)} is one single-ended leg of it; its differential path is ${formatPath(declared)}.`,
    );
  }
  return { lanes: candidates.map((lane) => (lane === meant ? given : lane)), victim, warnings };
}

/** The same for a pair whichever leg is positive. */
function endsOf({ from, to }: PortPath): string {
  const ascending = (ports: number[]): number[] => [...ports].sort((a, b) => a - b);
  return formatPath({ from: ascending(from), to: ascending(to) });
}

/** The lines, paired as `given` pairs its two. One that is left over stays single-ended. */
function lanesLike(given: PortPath, lines: PortPath[]): PortPath[] {
  if (given.from.length === 1) return lines;
  const [first, second] = given.from
    .map((port) => lines.findIndex(({ from }) => from[0] === port))
    .sort((a, b) => a - b);
  if (first < 0) return [];
  const partners = new Map([[first, second]]);
  const taken = new Set([first, second]);
  lines.forEach((_, index) => {
    const partner = index + second - first;
    if (taken.has(index) || taken.has(partner) || partner >= lines.length) return;
    partners.set(index, partner);
    taken.add(index).add(partner);
  });
  return lines.flatMap((line, index) => {
    const partner = partners.get(index);
    return partner !== undefined ? [pairOf(line, lines[partner])] : taken.has(index) ? [] : [line];
  });
}

function notThroughWarning(network: Network, given: PortPath, lines: PortPath[]): string {
  const start = `The port order is suspicious: ${formatPath(given)}`;
  const found = findThroughPaths(network, lines);
  if (found.length === 0) {
    return `${start} is not a through path, and the file has none; check that it is the thru and not crosstalk.`;
  }
  const touching = (paths: PortPath[]): PortPath[] =>
    paths.filter((path) => sharePorts(path, given));
  const ownLines = touching(lines);
  const fromInput = ownLines.filter((line) => sharePorts(line, { from: given.from, to: [] }));
  const ownPair = ownLines.length === 2 ? [pairOf(ownLines[0], ownLines[1])] : [];
  const ownPaths = touching(found).filter(({ from }) => from.length === 2);
  const isMixed = network.pairs.length > 0;
  const options = given.from.length === 1 && !isMixed ? [fromInput] : [ownPaths, ownPair];
  const meant = options.find((paths) => paths.length > 0) ?? found;
  const isThrough = throughStrength(sweepOf(network, given)) > 0;
  const fault = isThrough ? 'does not follow the lines in the file' : 'is not a through path';
  const suggested = listAlternatives(meant.slice(0, MOST_SUGGESTED).map(formatPath));
  return `${start} ${fault}; ${suggested} is probably meant${isMixed ? ' in this mixed-mode file' : ''}.`;
}
