import { benchError } from '../errors';
import type { StreamWindow } from '../protocol/messages';
import { signExtend } from '../protocol/words';
import { ROWS_KEPT, SAMPLE_BITS, unpackCoefficients, WINDOW_SAMPLES, WindowLayout } from './cht';
import type { ChtConfiguration } from './configuration';
import { decoderFor, type ChannelDecoder, type LearnedDecoder } from './decoders';

/** Turns a stream's windows into traces. Its arrays are reused, and hold the latest window. */
export class StreamDecoder {
  /** Each channel's words as sent. */
  readonly words: Uint16Array[];
  /** Each channel's reconstruction, in codes times its `unitsPerCode`. */
  readonly traces: Float64Array[];
  private readonly layout: WindowLayout;
  private readonly decoders: ChannelDecoder[];
  private readonly coefficients = new Int16Array(ROWS_KEPT);
  private nextCounter = NaN;

  constructor(
    private readonly channels: ChtConfiguration['channels'],
    learned?: LearnedDecoder,
  ) {
    this.layout = new WindowLayout(channels.map(({ mode }) => mode));
    this.words = this.layout.channelWords;
    this.traces = channels.map(() => new Float64Array(WINDOW_SAMPLES));
    this.decoders = channels.map(({ rows }, channel) => decoderFor(rows, learned, channel));
  }

  /** `afterBreak` says that the signal itself jumps here, although no window was lost. */
  decode({ counter, data }: StreamWindow, afterBreak = false): void {
    if (!this.layout.unpack(data)) {
      throw benchError(
        'stream-layout',
        `Window ${counter} does not have the channel modes that the registers hold; check that ` +
          'the gateware packs windows as docs/protocol.md says.',
      );
    }
    const follows = counter === this.nextCounter && !afterBreak;
    this.nextCounter = counter + 1;
    for (let channel = 0; channel < this.channels.length; channel++) {
      const { mode, unitsPerCode } = this.channels[channel];
      const words = this.words[channel];
      const trace = this.traces[channel];
      if (mode === 'raw') {
        for (let at = 0; at < WINDOW_SAMPLES; at++) trace[at] = signExtend(words[at], SAMPLE_BITS);
      } else {
        unpackCoefficients(words, this.coefficients);
        this.decoders[channel].decode(this.coefficients, follows, trace);
      }
      for (let at = 0; at < WINDOW_SAMPLES; at++) trace[at] *= unitsPerCode;
    }
  }
}
