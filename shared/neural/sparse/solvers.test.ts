import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { indices, sum } from '../../math/arrays';
import { dot, multiply, multiplyTransposed, rowsOf } from '../../math/dense';
import { Random } from '../../math/random';
import { BasisPursuit } from './basisPursuit';
import { cosampSolver } from './cosamp';
import { Homotopy } from './homotopy';
import { ihtSolver } from './iht';
import { shrinkAcrossChannels, shrinkEach, shrinkTrees } from './norms';
import { ompSolver } from './omp';
import { DenseSensing, findResidual, sideBySide } from './sensing';
import { leastNormSolver } from './splitting';
import { Daubechies4 } from './wavelet';

const TIGHT = { stepShare: 0.3, tolerance: 1e-10, dualTolerance: 1e-9, maximumIterations: 50_000 };

const vector = (length, valueAt = () => 0) => Float64Array.from(indices(length), valueAt);
const chirp = (length) => vector(length, (index) => Math.sin(index * index));
const distance = (a, b) => Math.hypot(...a.map((value, index) => value - b[index]));
const l1 = (values) => sum(values.map(Math.abs));

function times(matrix, x) {
  const y = vector(matrix.length / x.length);
  multiply(matrix, x, y);
  return y;
}

function randomSensing(random, rows, columns) {
  const matrix = vector(rows * columns, () => Math.sign(random.normal()));
  return new DenseSensing(matrix, rows, columns);
}

function sparseVector(random, length, count) {
  const x = vector(length);
  for (let n = 0; n < count; n++) x[Math.floor(random.uniform(0, length))] = random.normal();
  return x;
}

function recover(solver, sensing, x) {
  const [b, found] = [vector(sensing.rows), vector(x.length)];
  sensing.apply(x, b);
  return { ...solver.solve(b, found), b, found };
}

describe('Daubechies-4', () => {
  it('gives the coefficients of db2 in PyWavelets (test/reference/sparse.py)', () => {
    const values = chirp(16);
    new Daubechies4(16).analyse(values);
    expect(
      distance(
        values,
        [
          -0.542499564, -0.308165721, 0.015779795, -0.077856708, -0.109299045, -1.138783932,
          -0.172684868, 0.416823446, 1.18977487, 0.544528737, 0.379477714, -1.002739374,
          -0.365149271, 1.267682697, -0.976537599, -0.910724915,
        ],
      ),
    ).toBeLessThan(1e-8);
  });

  it.each([1, 2, 4, 256])('is orthonormal for two channels of %i samples', (length) => {
    const [original, values] = [chirp(2 * length), chirp(2 * length)];
    const wavelet = new Daubechies4(length);
    wavelet.analyse(values);
    expect(dot(values, values)).toBeCloseTo(dot(original, original), 9);
    wavelet.synthesise(values);
    expect(distance(values, original)).toBeLessThan(1e-12);
  });
});

describe('basis pursuit', () => {
  it.each([
    [16, 256, 23.6892293],
    [64, 128, 45.7492374],
    [167, 500, 129.9880891],
  ])(
    "finds the least norm of SciPy's linprog at %i × %i (test/reference/sparse.py)",
    (rows, columns, least) => {
      const matrix = chirp(rows * columns).map((value) => Number(value > 0));
      const y = times(matrix, vector(columns, Math.cos));
      const x = vector(columns);
      expect(new BasisPursuit(matrix, rows, columns).solve(y, x).converged).toBe(true);
      expect(l1(x)).toBeCloseTo(least, 5);
      expect(distance(times(matrix, x), y)).toBeLessThan(1e-9);
    },
  );

  it('has a dual certificate for a signal that is not sparse', () => {
    const random = new Random(1, 'certificate');
    const matrix = vector(24 * 64, () => random.normal());
    const x = vector(64);
    new BasisPursuit(matrix, 24, 64).solve(chirp(24), x);
    const support = indices(64).filter((column) => x[column] !== 0);
    const columns = new Matrix(rowsOf(matrix, 64)).subMatrixColumn(support).transpose();
    const dual = solve(columns, Matrix.columnVector(support.map((at) => Math.sign(x[at]))));
    const slopes = vector(64);
    multiplyTransposed(matrix, Float64Array.from(dual.to1DArray()), slopes);
    expect(Math.max(...slopes.map(Math.abs))).toBeCloseTo(1, 9);
  });

  it('gets past ties, and dependent or zero rows and columns', () => {
    const lists = (length, min, max) =>
      fc.array(fc.integer({ min, max }), { minLength: length, maxLength: length });
    fc.assert(
      fc.property(lists(60, 0, 1), lists(10, -1, 1), (entries, values) => {
        const [matrix, x] = [Float64Array.from(entries), vector(10)];
        const y = times(matrix, Float64Array.from(values));
        expect(new BasisPursuit(matrix, 6, 10).solve(y, x).converged).toBe(true);
        expect(distance(times(matrix, x), y)).toBeLessThan(1e-8);
        expect(l1(x)).toBeLessThan(l1(values) + 1e-5);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it.each([
    ['contradict each other', [1, 2]],
    ['are not numbers', [NaN, NaN]],
  ])('does not converge where measurements %s', (_, y) => {
    const pursuit = new BasisPursuit(Float64Array.of(1, 1, 0, 1, 1, 0), 2, 3);
    expect(pursuit.solve(y, vector(3)).converged).toBe(false);
  });
});

describe('recovery of sparse signals', () => {
  it.each([
    ['the ℓ₁ path', (sensing) => new Homotopy(sensing)],
    ['ℓ₁ by splitting', (sensing) => leastNormSolver(sensing, shrinkEach, TIGHT)],
    ['OMP', (sensing) => ompSolver(sensing, 16)],
    ['CoSaMP', (sensing) => cosampSolver(sensing, 16)],
    ['IHT', (sensing) => ihtSolver(sensing, 16)],
  ])('is exact by %s, for 8 of 256 from 64', (_, create) => {
    const random = new Random(1, 'sparse');
    const sensing = randomSensing(random, 64, 256);
    const solver = create(sensing);
    for (const count of [0, 1, 8, 8, 8, 8, 8, 8]) {
      const x = sparseVector(random, 256, count);
      const { converged, found } = recover(solver, sensing, x);
      expect(converged).toBe(true);
      expect(distance(found, x)).toBeLessThan(1e-6);
    }
  });

  it('is exact by ℓ₂,₁ for a shared support that is beyond ℓ₁', () => {
    const random = new Random(1, 'groups');
    const sensing = sideBySide(Array(8).fill(randomSensing(random, 24, 64)));
    const x = vector(8 * 64, (index) => ((index % 64) % 8 === 0 ? random.normal() : 0));
    const error = (shrink) =>
      distance(recover(leastNormSolver(sensing, shrink, TIGHT), sensing, x).found, x);
    expect(error(shrinkAcrossChannels(64))).toBeLessThan(1e-6);
    expect(distance(recover(new Homotopy(sensing), sensing, x).found, x)).toBeGreaterThan(0.1);
  });

  it('is exact by the tree norm for a rooted tree that is beyond ℓ₁', () => {
    const random = new Random(1, 'trees');
    const sensing = randomSensing(random, 32, 256);
    const x = vector(256, (node) => (node < 12 ? random.normal() : 0));
    const error = (solver) => distance(recover(solver, sensing, x).found, x);
    expect(error(leastNormSolver(sensing, shrinkTrees(256), TIGHT))).toBeLessThan(1e-6);
    expect(error(new Homotopy(sensing))).toBeGreaterThan(0.1);
  });
});

describe('optimality on signals that are not sparse', () => {
  const descendants = (node) =>
    node >= 16 ? [] : [node, ...descendants(2 * node), ...descendants(2 * node + 1)];
  const trees = [indices(16), ...indices(15).map((node) => descendants(node + 1))];
  const shift = (group) => group.map((index) => index + 16);

  it.each([
    ['ℓ₁', shrinkEach, indices(32).map((index) => [index])],
    ['ℓ₂,₁', shrinkAcrossChannels(16), indices(16).map((index) => [index, index + 16])],
    ['the tree norm', shrinkTrees(16), [...trees, ...trees.map(shift)]],
  ])('holds for %s, against the norm written out in full', (_, shrink, groups) => {
    const norm = (x) => sum(groups.map((group) => Math.hypot(...group.map((at) => x[at]))));
    const random = new Random(1, 'optimal');
    const sensing = randomSensing(random, 12, 32);
    const { converged, found } = recover(
      leastNormSolver(sensing, shrink, TIGHT),
      sensing,
      chirp(32),
    );
    expect(converged).toBe(true);
    const shrunk = chirp(32);
    shrink(shrunk, 0.3);
    const cost = (x) => 0.3 * norm(x) + distance(x, chirp(32)) ** 2 / 2;
    // p is the proximal point of v only if v − p is a subgradient at p, so ⟨v − p, p⟩ = step·‖p‖.
    expect(dot(chirp(32), shrunk) - dot(shrunk, shrunk)).toBeCloseTo(0.3 * norm(shrunk), 9);
    const [image, seen] = [vector(12), vector(32)];
    for (let trial = 0; trial < 300; trial++) {
      const move = sparseVector(random, 32, 1 + (trial % 4)).map((value) => 1e-4 * value);
      expect(cost(shrunk.map((value, at) => value + move[at]))).toBeGreaterThan(cost(shrunk));
      sensing.apply(move, image);
      sensing.adjoint(image, seen);
      const feasible = found.map((value, at) => value + move[at] - seen[at]);
      expect(norm(feasible)).toBeGreaterThan(norm(found) - 1e-8);
    }
  });

  it.each([
    ['OMP', ompSolver],
    ['CoSaMP', cosampSolver],
    ['IHT', ihtSolver],
  ])('leaves %s at the least-squares fit of its support', (_, create) => {
    const sensing = randomSensing(new Random(1, 'greedy'), 32, 128);
    const { converged, b, found } = recover(create(sensing, 8), sensing, chirp(128));
    const [residual, gradient] = [vector(32), vector(128)];
    findResidual(sensing, b, found, residual);
    sensing.adjoint(residual, gradient);
    const onSupport = gradient.filter((_, column) => found[column] !== 0);
    expect([converged, onSupport.length]).toEqual([true, 8]);
    expect(Math.hypot(...onSupport)).toBeLessThan(1e-4 * Math.hypot(...residual));
    // A fixed point of hard thresholding: no entry outside would displace one inside.
    const least = Math.min(...found.filter(Boolean).map(Math.abs));
    expect(Math.max(...gradient.map(Math.abs))).toBeLessThan(least);
  });

  it('is not claimed by a solver that ran out of iterations', () => {
    const sensing = randomSensing(new Random(1, 'short'), 12, 32);
    const solver = leastNormSolver(sensing, shrinkEach, { ...TIGHT, maximumIterations: 3 });
    expect(recover(solver, sensing, chirp(32))).toMatchObject({ converged: false, iterations: 3 });
  });
});
