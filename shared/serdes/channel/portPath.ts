import { inputError } from '../../errors';
import { entryOffset, type Network } from '../../formats/touchstone/network';
import { count, quote } from '../../text/phrases';

/** One port at each end, or a pair's positive and negative. Ports count from 1. */
export interface PortPath {
  from: number[];
  to: number[];
}

/** A transfer function where it was measured. */
export interface Sweep {
  frequenciesHz: Float64Array;
  re: Float64Array;
  im: Float64Array;
}

/** Reads `1:2`, or `1,3:2,4` for a pair. */
export function parsePath(typed: string): PortPath {
  const ends = typed.split(/:|->|→/).map((end) => end.split(',').map((port) => port.trim()));
  const [from, to] = ends.map((end) => end.map(Number));
  const isWritten = ends.length === 2 && ends.flat().every((port) => /^\d{1,6}$/.test(port));
  if (!isWritten || from.length !== to.length || from.length > 2) {
    throw inputError(
      'bad-path',
      `${quote(typed)} is not a path; write the ports from and to like 1:2, or 1,3:2,4 for a pair.`,
    );
  }
  const ports = [...from, ...to];
  if (ports.includes(0)) {
    throw inputError('bad-path', `The path ${quote(typed)} has a port 0; count ports from 1.`);
  }
  if (new Set(ports).size < ports.length) {
    throw inputError('bad-path', `The path ${quote(typed)} has a port twice; name each once.`);
  }
  return { from, to };
}

export function formatPath({ from, to }: PortPath): string {
  return `${from.join(',')}:${to.join(',')}`;
}

export function portsOf({ from, to }: PortPath): number[] {
  return [...from, ...to];
}

export function reversed({ from, to }: PortPath): PortPath {
  return { from: to, to: from };
}

export function checkPorts({ ports }: Network, path: PortPath): void {
  const highest = Math.max(...portsOf(path));
  if (highest <= ports) return;
  throw inputError(
    'bad-path',
    `The path ${formatPath(path)} needs port ${highest}, but the file has ${count(ports, 'port')}; check the path and the file.`,
  );
}

/** S(to, from). A pair is driven and read differentially: Sdd21 = (S21 − S23 − S41 + S43) / 2. */
export function sweepOf({ ports, frequenciesHz, s }: Network, { from, to }: PortPath): Sweep {
  const [re, im] = [new Float64Array(frequenciesHz.length), new Float64Array(frequenciesHz.length)];
  to.forEach((output, outputLeg) =>
    from.forEach((input, inputLeg) => {
      const weight = (outputLeg === inputLeg ? 1 : -1) / Math.sqrt(from.length * to.length);
      for (let point = 0; point < re.length; point++) {
        const at = entryOffset(ports, point, output, input);
        re[point] += weight * s[at];
        im[point] += weight * s[at + 1];
      }
    }),
  );
  return { frequenciesHz, re, im };
}

export function magnitudesOf({ re, im }: Sweep): Float64Array {
  return re.map((real, point) => Math.sqrt(real * real + im[point] * im[point]));
}

export function isSilent({ re, im }: Sweep): boolean {
  return re.every((real, point) => real === 0 && im[point] === 0);
}
