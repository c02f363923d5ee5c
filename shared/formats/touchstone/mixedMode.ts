import { quote } from '../../text/phrases';
import { lineError } from './faults';
import { entryOffset } from './network';

/** A row and column of a mixed-mode matrix: differential, common or single-ended. */
export interface Mode {
  kind: 'D' | 'C' | 'S';
  /** The positive port first. */
  ports: number[];
}

/** Reads `D1,3 D2,4 C1,3 C2,4`. */
export function parseModes(words: string[], line: number): Mode[] {
  const modes = words.map((word): Mode => {
    if (!/^(?:[dc]\d+,\d+|s\d+)$/i.test(word)) {
      throw lineError(line, `has the mode ${quote(word)}`, 'write it like D1,3, C1,3 or S5');
    }
    return {
      kind: word[0].toUpperCase() as Mode['kind'],
      ports: word.slice(1).split(',').map(Number),
    };
  });
  for (let port = 1; port <= modes.length; port++) {
    const own = modes.filter(({ ports }) => ports.includes(port));
    const kinds = own.map(({ kind }) => kind).sort();
    const partners = new Set(own.map(({ ports }) => ports.find((other) => other !== port)));
    const isPaired = kinds.join('') === 'CD' && partners.size === 1 && !partners.has(undefined);
    if (kinds.join('') !== 'S' && !isPaired) {
      throw lineError(
        line,
        `does not account for port ${port} exactly once`,
        'list each port as S, or in both the D and the C of one pair',
      );
    }
  }
  return modes;
}

/** A differential mode is referred to twice its ports' resistance, and a common mode to half. */
export function modeReferences(modes: Mode[], referenceOhm: number[]): number[] {
  return modes.map(({ kind, ports }) => referenceOhm[ports[0] - 1] * { D: 2, C: 0.5, S: 1 }[kind]);
}

/**
 * S = Mᵀ S_mixed M, where M turns port waves into mode waves. Bockelman and Eisenstadt, "Combined
 * Differential and Common-Mode Scattering Parameters: Theory and Simulation".
 */
export function toSingleEnded(mixed: Float64Array, modes: Mode[]): Float64Array {
  const size = modes.length;
  const terms = modes.flatMap(({ kind, ports }, index) =>
    ports.map((port, leg) => ({
      mode: index + 1,
      port,
      weight: (kind === 'D' && leg === 1 ? -1 : 1) / Math.sqrt(ports.length),
    })),
  );
  const s = new Float64Array(mixed.length);
  for (let point = 0; 2 * point * size * size < s.length; point++) {
    for (const to of terms) {
      for (const from of terms) {
        const source = entryOffset(size, point, to.mode, from.mode);
        const target = entryOffset(size, point, to.port, from.port);
        s[target] += to.weight * from.weight * mixed[source];
        s[target + 1] += to.weight * from.weight * mixed[source + 1];
      }
    }
  }
  return s;
}
