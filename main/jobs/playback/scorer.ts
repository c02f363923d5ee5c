import type { PlaybackDetails } from '@shared/contract/neuralDetails';
import type { Metric } from '@shared/contract/run';
import { benchError } from '@shared/errors';
import type { NeuralConfiguration } from '@shared/neural/configuration';
import { playedWindows } from '@shared/neural/injection';
import type { ScaledChannel } from '@shared/neural/prepare';
import { RecoveryMeter } from '@shared/neural/recoveryMeter';
import type { DecoderChoice, Encoded, Words } from '@shared/neural/scheme';
import { SCHEMES } from '@shared/neural/schemes';
import { SnrMeter, type Snr } from '@shared/neural/snr';
import { StreamDecoder } from '@shared/neural/streamDecoder';
import type { SignalWindow, WindowedSignal } from '@shared/neural/windowedSignal';
import type { StreamWindow } from '@shared/protocol/messages';
import type { ComparisonFile } from './comparisonFile';

export interface PlaybackScore {
  snrs: Snr[];
  /** By list of words. Channels with no signal get zeros, and are compared too. */
  mismatchedWords: number[];
  firstMismatch: PlaybackDetails['firstMismatch'];
  comparedWords: number;
  lostWindows: number;
  testStartS: number;
  /** Of the channels in use, over the test half. Undefined where none of it arrived. */
  bitsPerWindow: number | undefined;
  unsolvedWindows: number;
  /** Against the gated signal, for a chip that gates. */
  recovery: Record<string, Metric> | undefined;
  warnings: string[];
}

type Reference = Encoded & { original: SignalWindow };

/** Holds what came back from the board against the file that went in. */
export class PlaybackScorer {
  private readonly meters: SnrMeter[];
  private readonly mismatchedWords: number[] = [];
  private firstMismatch: PlaybackDetails['firstMismatch'];
  private recovery: RecoveryMeter | undefined;
  private comparedWords = 0;
  private lostWindows = 0;
  private testStartS = 0;
  private testBits = 0;
  private testWindows = 0;
  private readonly references: Generator<Reference, undefined>;
  /** Those whose windows are with the decoder. */
  private readonly decoding: Reference[] = [];
  private readonly decoder: StreamDecoder;

  constructor(
    private readonly signal: WindowedSignal,
    private readonly channels: readonly ScaledChannel[],
    private readonly configuration: NeuralConfiguration,
    choice: DecoderChoice,
    private readonly file: ComparisonFile,
  ) {
    this.meters = channels.map(() => new SnrMeter());
    // Injection bypasses the amplifier, so traces stay in codes until they go to the file's unit.
    const inCodes = structuredClone(configuration);
    for (const channel of inCodes.channels) channel.unitsPerCode = 1;
    this.decoder = new StreamDecoder(inCodes, choice, (_, traces) => this.score(traces));
    this.references = this.encode();
  }

  add(window: StreamWindow): void {
    const reference = this.skipTo(window.counter);
    if (!reference) {
      throw benchError(
        'stream-counter',
        'The board sent more windows than were injected; check its gateware.',
      );
    }
    this.decoding.push(reference);
    const words = this.decoder.push(window, reference.original.afterBreak);
    this.compare(words, reference);
    if (window.counter < this.signal.trainingWindows) return;
    this.testWindows++;
    this.testBits += this.decoder.codec.payloadBits(words, this.channels.length);
  }

  /** Whatever has not come back by now is lost. */
  finish(): PlaybackScore {
    this.decoder.flush();
    this.skipTo(Infinity);
    const { mismatchedWords, firstMismatch, comparedWords, lostWindows, testStartS } = this;
    return {
      mismatchedWords,
      firstMismatch,
      comparedWords,
      lostWindows,
      testStartS,
      snrs: this.meters.map((meter) => meter.result()),
      bitsPerWindow: this.testWindows > 0 ? this.testBits / this.testWindows : undefined,
      unsolvedWindows: this.decoder.unsolvedWindows,
      recovery: this.recovery?.metrics,
      warnings: this.decoder.warnings,
    };
  }

  /** Lost windows go through the reference encoder too, since it may remember them. */
  private *encode(): Generator<Reference, undefined> {
    const { scheme, channels } = this.configuration;
    const encoder = this.decoder.codec.encoder();
    const originals: SignalWindow[] = [];
    for (const { original, codes } of playedWindows(
      this.signal,
      this.channels,
      SCHEMES[scheme],
      channels.length,
    )) {
      if (original) originals.push(original);
      const encoded = encoder(codes);
      if (encoded) yield { ...encoded, original: originals.shift()! };
    }
  }

  private skipTo(counter: number): Reference | undefined {
    for (;;) {
      const reference = this.references.next().value;
      if (!reference || reference.original.index === counter) return reference;
      this.decoder.flush();
      this.lostWindows++;
      this.keep(reference.original, undefined);
    }
  }

  private score(traces: readonly Float64Array[]): void {
    const { original, gated } = this.decoding.shift()!;
    this.channels.forEach(({ scaling: { mean, codesPerUnit } }, channel) => {
      const trace = traces[channel];
      if (gated) (this.recovery ??= new RecoveryMeter()).add(gated[channel], trace);
      const unitsPerCode = codesPerUnit ? 1 / codesPerUnit : 0;
      for (let at = 0; at < trace.length; at++) trace[at] = trace[at] * unitsPerCode + mean;
      if (original.index < this.signal.trainingWindows) return;
      this.meters[channel].add(original.channels[channel], trace, mean);
    });
    this.keep(original, traces);
  }

  private keep(original: SignalWindow, traces: readonly Float64Array[] | undefined): void {
    if (original.index === this.signal.trainingWindows) {
      this.testStartS = this.file.annotate(original, 'Scored from here');
    }
    this.file.append(original, traces);
  }

  private compare(words: Words, reference: Reference): void {
    reference.words.forEach((wanted, list) => {
      this.mismatchedWords[list] ??= 0;
      for (let word = 0; word < Math.max(wanted.length, words[list].length); word++) {
        const [expected, got] = [wanted[word] ?? null, words[list][word] ?? null];
        this.comparedWords++;
        if (got === expected) continue;
        this.mismatchedWords[list]++;
        const channel = words.length === this.configuration.channels.length ? list : null;
        this.firstMismatch ??= { window: reference.original.index, channel, word, expected, got };
      }
    });
  }
}
