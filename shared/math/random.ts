import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

/** Seeded random numbers. Each `purpose` gets its own sequence, so one user never shifts another. */
export class Random {
  private readonly generator: RandomGenerator;
  private spareNormal: number | undefined;

  constructor(seed: number, purpose: string) {
    // FNV-1a, so that neighbouring seeds start far apart.
    let hash = 0x811c9dc5;
    for (const character of `${purpose}:${seed}`) {
      hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
    }
    const generator = xoroshiro128plus(hash);
    generator.jump();
    this.generator = generator;
  }

  /** Uniform on the open interval, so that its logarithm is finite. */
  uniform(low = 0, high = 1): number {
    return low + ((high - low) * ((this.generator.next() >>> 0) + 0.5)) / 2 ** 32;
  }

  /** Zero mean and unit variance, by the Box–Muller transform. */
  normal(): number {
    const spare = this.spareNormal;
    this.spareNormal = undefined;
    if (spare !== undefined) return spare;
    const radius = Math.sqrt(-2 * Math.log(this.uniform()));
    const angle = this.uniform(0, 2 * Math.PI);
    this.spareNormal = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }

  /** Zero mean and unit variance from the sum of four bytes: quick, but it ends at 3.45. */
  roughNormal(): number {
    const bits = this.generator.next();
    return (
      ((bits & 255) + ((bits >> 8) & 255) + ((bits >> 16) & 255) + (bits >>> 24) - 510) / 147.8
    );
  }

  /** The wait until the next event of a Poisson process. */
  exponential(mean: number): number {
    return -mean * Math.log(this.uniform());
  }
}
