import { BitReader } from '../../protocol/bitString';
import { signExtend } from '../../protocol/words';
import type { SpikeConfiguration } from '../configuration';
import type { Codec, DecoderName, WindowDecoder } from '../scheme';
import { BasisPursuit } from '../sparse/basisPursuit';
import { SpikeDetector, type GatedWindow } from './detector';
import {
  measure,
  sensingMatrix,
  SHAPES,
  TAG_BITS,
  tagFor,
  UNCOMPRESSED_TAG,
  WINDOW_SAMPLES,
} from './format';
import { ConsecutiveRecovery } from './recovery';

type Solver = (sums: Float64Array, samples: Float64Array) => boolean;

const COMPRESSED_TAGS = [tagFor(1), tagFor(2)];

/** The words are one list: the tag, then the sums or samples. */
export class SpikeCodec implements Codec {
  readonly largestDataBytes = Math.ceil(Math.max(...SHAPES.map((_, tag) => bitsOf(tag))) / 8);
  private readonly matrices = new Map<number, Float64Array>();

  constructor(private readonly configuration: SpikeConfiguration) {}

  unpack(data: Uint8Array): number[][] | undefined {
    const reader = new BitReader(data);
    const tag = reader.read(TAG_BITS);
    const { wordCount, wordBits } = SHAPES[tag];
    const words = [tag, ...Array.from({ length: wordCount }, () => reader.read(wordBits))];
    return reader.isAtEnd ? [words] : undefined;
  }

  encoder(): ReturnType<Codec['encoder']> {
    const detector = new SpikeDetector(this.configuration.thresholdFactor);
    return ([codes]) => {
      const window = detector.gate(codes);
      return window && { words: [this.wordsOf(window)], gated: [window.samples] };
    };
  }

  wordsOf({ samples, peaks }: GatedWindow): number[] {
    const tag = tagFor(peaks.length);
    if (tag === 0) return [tag];
    const values = tag === UNCOMPRESSED_TAG ? samples : measure(this.matrixOf(tag), samples);
    return [tag, ...Array.from(values, (value) => value & (2 ** SHAPES[tag].wordBits - 1))];
  }

  decoder({ name }: { name: DecoderName }): WindowDecoder {
    const solvers = new Map(COMPRESSED_TAGS.map((tag) => [tag, this.solverFor(name, tag)]));
    return {
      blockWindows: 1,
      decode([[words]], _follows, [trace]) {
        const { wordCount, wordBits } = SHAPES[words[0]];
        const values = Float64Array.from({ length: wordCount }, (_, at) =>
          signExtend(words[at + 1], wordBits),
        );
        const solve = solvers.get(words[0]);
        if (solve) return solve(values, trace);
        trace.fill(0).set(values);
        return true;
      },
    };
  }

  payloadBits([words]: readonly ArrayLike<number>[]): number {
    return bitsOf(words[0]);
  }

  sourceOf(): string {
    return `spikes over factor ${this.configuration.thresholdFactor}`;
  }

  columnsOf(): Record<string, number> {
    return {
      'Threshold factor': this.configuration.thresholdFactor,
      Seed: this.configuration.seed,
    };
  }

  describe(): ReturnType<Codec['describe']> {
    const { thresholdFactor, seed } = this.configuration;
    return { details: { thresholdFactor, seed } };
  }

  private solverFor(name: DecoderName, tag: number): Solver {
    const matrix = this.matrixOf(tag);
    if (name === 'l1') {
      const pursuit = new BasisPursuit(matrix, SHAPES[tag].wordCount, WINDOW_SAMPLES);
      return (sums, samples) => pursuit.solve(sums, samples).converged;
    }
    const recovery = new ConsecutiveRecovery(matrix, tag === tagFor(1) ? 1 : 2);
    return (sums, samples) => recovery.solve(sums, samples);
  }

  private matrixOf(tag: number): Float64Array {
    const matrix =
      this.matrices.get(tag) ?? sensingMatrix(SHAPES[tag].wordCount, this.configuration.seed);
    this.matrices.set(tag, matrix);
    return matrix;
  }
}

function bitsOf(tag: number): number {
  return TAG_BITS + SHAPES[tag].wordCount * SHAPES[tag].wordBits;
}
