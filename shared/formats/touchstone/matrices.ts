// From the numbers of each record to a full matrix of S-parameters.
import { LuDecomposition, Matrix } from 'ml-matrix';
import { lineError } from './faults';
import type { Header } from './header';
import { entryOffset } from './network';
import type { NumberBlock } from './numbers';
import { recordLength } from './records';

const RADIANS_PER_DEGREE = Math.PI / 180;
const NEPERS_PER_DECIBEL = Math.LN10 / 20;

/** Where each pair of numbers in a record goes in a matrix, and where its mirror image does. */
function placesOf(ports: number, { matrix, columnsFirst }: Header): [number[], number[]] {
  const [places, mirrors]: number[][] = [[], []];
  for (let row = 1; row <= ports; row++) {
    const [first, last] = [matrix === 'upper' ? row : 1, matrix === 'lower' ? row : ports];
    for (let column = first; column <= last; column++) {
      places.push(entryOffset(ports, 0, row, column));
      mirrors.push(entryOffset(ports, 0, column, row));
    }
  }
  if (matrix !== 'full') return [places, mirrors];
  return ports === 2 && columnsFirst ? [mirrors, mirrors] : [places, places];
}

/** Uses up `block.values`: full matrices are written over them, which saves half of the memory. */
export function readMatrices(
  block: NumberBlock,
  ports: number,
  points: number,
  header: Header,
): Float64Array {
  const [isPolar, inDecibels] = [header.format !== 'RI', header.format === 'DB'];
  const length = recordLength(ports, header.matrix);
  const [places, mirrors] = placesOf(ports, header);
  const size = 2 * points * ports * ports;
  const matrices =
    header.matrix === 'full' ? block.values.subarray(0, size) : new Float64Array(size);
  const values = new Float64Array(length);
  for (let point = 0; point < points; point++) {
    const base = entryOffset(ports, point, 1, 1);
    values.set(block.values.subarray(point * length, (point + 1) * length));
    for (let entry = 0, at = 1; entry < places.length; entry++, at += 2) {
      let re = values[at];
      let im = values[at + 1];
      if (isPolar) {
        const magnitude = inDecibels ? Math.exp(re * NEPERS_PER_DECIBEL) : re;
        re = magnitude * Math.cos(im * RADIANS_PER_DEGREE);
        im = magnitude * Math.sin(im * RADIANS_PER_DEGREE);
      }
      if (!Number.isFinite(re + im)) {
        const line = block.numberOf(block.lineHolding(point * length + at));
        throw lineError(line, 'has a value that is infinite', 'check it, and the option line');
      }
      matrices[base + places[entry]] = matrices[base + mirrors[entry]] = re;
      matrices[base + places[entry] + 1] = matrices[base + mirrors[entry] + 1] = im;
    }
  }
  return matrices;
}

/**
 * Turns one Y or Z matrix into S, in place: S = 1 − 2(z + 1)⁻¹ = 2(y + 1)⁻¹ − 1, with z and y
 * normalised (Pozar, "Microwave Engineering", 4.3). Returns false where there is no such S.
 */
export function toScattering(
  matrix: Float64Array,
  parameter: 'Y' | 'Z',
  referenceOhm: number[],
): boolean {
  const ports = referenceOhm.length;
  const sign = parameter === 'Y' ? 1 : -1;
  // A complex matrix A + jB as the real one [A −B; B A].
  const real = new Matrix(2 * ports, 2 * ports);
  for (let row = 0; row < ports; row++) {
    for (let column = 0; column < ports; column++) {
      const at = entryOffset(ports, 0, row + 1, column + 1);
      const scale = (referenceOhm[row] * referenceOhm[column]) ** (sign / 2);
      const [re, im] = [scale * matrix[at] + Number(row === column), scale * matrix[at + 1]];
      real.set(row, column, re).set(ports + row, ports + column, re);
      real.set(ports + row, column, im).set(row, ports + column, -im);
    }
  }
  const factors = new LuDecomposition(real);
  if (factors.isSingular()) return false;
  const inverse = factors.solve(Matrix.eye(2 * ports, ports));
  for (let row = 0; row < ports; row++) {
    for (let column = 0; column < ports; column++) {
      const at = entryOffset(ports, 0, row + 1, column + 1);
      matrix[at] = sign * (2 * inverse.get(row, column) - Number(row === column));
      matrix[at + 1] = sign * 2 * inverse.get(ports + row, column);
    }
  }
  return matrix.every(Number.isFinite);
}
