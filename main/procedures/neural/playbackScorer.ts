import type { PlaybackDetails } from '@shared/contract/neuralDetails';
import { benchError } from '@shared/errors';
import { encodeChannel, WINDOW_SAMPLES } from '@shared/neural/cht';
import type { ChtConfiguration } from '@shared/neural/configuration';
import type { LearnedDecoder } from '@shared/neural/decoders';
import { quantise, type ChannelScaling } from '@shared/neural/scaling';
import { SnrMeter } from '@shared/neural/snr';
import { StreamDecoder } from '@shared/neural/streamDecoder';
import type { SignalWindow, WindowedSignal } from '@shared/neural/windowedSignal';
import type { StreamWindow } from '@shared/protocol/messages';
import type { ComparisonFile } from './comparisonFile';

/** Holds what comes back from the board against the file that went in. */
export class PlaybackScorer {
  readonly chipChannels: number;
  readonly meters: SnrMeter[];
  /** By chip channel. Channels with no signal get zeros, and are compared too. */
  readonly mismatchedWords: number[];
  firstMismatch: PlaybackDetails['firstMismatch'];
  comparedWords = 0;
  lostWindows = 0;
  testStartS = 0;
  /** Reads the file a second time, so that nothing in flight has to be remembered. */
  private readonly originals: Generator<SignalWindow, undefined>;
  private readonly decoder: StreamDecoder;
  private readonly codes = new Int16Array(WINDOW_SAMPLES);

  constructor(
    private readonly signal: WindowedSignal,
    private readonly channels: readonly { scaling: ChannelScaling }[],
    private readonly configuration: ChtConfiguration,
    learned: LearnedDecoder | undefined,
    private readonly file: ComparisonFile,
  ) {
    this.chipChannels = configuration.channels.length;
    this.meters = channels.map(() => new SnrMeter());
    this.mismatchedWords = configuration.channels.map(() => 0);
    this.originals = signal.windows();
    // Injection bypasses the amplifier, so codes go back to the file's unit rather than to volts.
    const inFileUnits = configuration.channels.map((setting, channel) => {
      const codesPerUnit = channels.at(channel)?.scaling.codesPerUnit;
      return { ...setting, unitsPerCode: codesPerUnit ? 1 / codesPerUnit : 0 };
    });
    this.decoder = new StreamDecoder(inFileUnits, learned);
  }

  add(window: StreamWindow): void {
    const original = this.skipTo(window.counter);
    if (!original) {
      throw benchError(
        'stream-counter',
        'The board sent more windows than were injected; check its gateware.',
      );
    }
    this.decoder.decode(window, original.afterBreak);
    this.compareWords(original);
    this.channels.forEach(({ scaling }, channel) => {
      const reconstruction = this.decoder.traces[channel];
      for (let index = 0; index < WINDOW_SAMPLES; index++) reconstruction[index] += scaling.mean;
      if (original.index < this.signal.trainingWindows) return;
      this.meters[channel].add(original.channels[channel], reconstruction, scaling.mean);
    });
    this.file.append(original, this.decoder.traces);
  }

  /** Whatever has not come back by now is lost. */
  finish(): void {
    this.skipTo(Infinity);
  }

  private skipTo(counter: number): SignalWindow | undefined {
    for (;;) {
      const original = this.originals.next().value;
      if (original?.index === this.signal.trainingWindows) {
        this.testStartS = this.file.annotate(original, 'Scored from here');
      }
      if (!original || original.index === counter) return original;
      this.lostWindows++;
      this.file.append(original, undefined);
    }
  }

  private compareWords(original: SignalWindow): void {
    this.configuration.channels.forEach((setting, channel) => {
      const samples = original.channels.at(channel);
      if (samples) quantise(samples, this.channels[channel].scaling, this.codes);
      else this.codes.fill(0);
      encodeChannel(this.codes, setting).forEach((expected, word) => {
        const got = this.decoder.words[channel][word];
        this.comparedWords++;
        if (got === expected) return;
        this.mismatchedWords[channel]++;
        this.firstMismatch ??= { window: original.index, channel, word, expected, got };
      });
    });
  }
}
