import { benchError } from '../errors';
import type { StreamWindow } from '../protocol/messages';
import { count } from '../text/phrases';
import type { NeuralConfiguration } from './configuration';
import {
  DECODER_TITLES,
  type Codec,
  type DecoderChoice,
  type WindowDecoder,
  type Words,
} from './scheme';
import { codecOf, SCHEMES } from './schemes';

/** `traces` is in codes times each channel's `unitsPerCode`, and is reused. */
export type DecodedListener = (counter: number, traces: readonly Float64Array[]) => void;

/** Turns a stream's windows into traces. A decoder that works on blocks hands them over late. */
export class StreamDecoder {
  readonly codec: Codec;
  unsolvedWindows = 0;
  clippedWindows = 0;
  private readonly decoder: WindowDecoder;
  private readonly block: Float64Array[];
  /** The block, window by window. */
  private readonly views: Float64Array[][];
  private readonly pending: Words[] = [];
  private pendingFollows = false;
  private nextCounter = NaN;

  constructor(
    private readonly configuration: NeuralConfiguration,
    private readonly choice: DecoderChoice,
    private readonly onDecoded: DecodedListener,
  ) {
    const { windowSamples } = SCHEMES[configuration.scheme];
    this.codec = codecOf(configuration);
    this.decoder = this.codec.decoder(choice);
    const { blockWindows } = this.decoder;
    this.block = configuration.channels.map(() => new Float64Array(blockWindows * windowSamples));
    this.views = Array.from({ length: blockWindows }, (_, window) =>
      this.block.map((trace) =>
        trace.subarray(window * windowSamples, (window + 1) * windowSamples),
      ),
    );
  }

  /** Returns the window's words. `afterBreak` says that the signal jumps here, although no window was lost. */
  push({ counter, data }: StreamWindow, afterBreak = false): Words {
    const follows = counter === this.nextCounter && !afterBreak;
    if (!follows) this.flush();
    const words = this.codec.unpack(data);
    if (!words) {
      throw benchError(
        'stream-layout',
        `Window ${counter} does not fit the settings that the registers hold; check that the ` +
          'gateware packs windows as docs/protocol.md says.',
      );
    }
    if (this.codec.isClipped?.(words)) this.clippedWindows++;
    if (this.pending.length === 0) this.pendingFollows = follows;
    this.nextCounter = counter + 1;
    if (this.pending.push(words) === this.decoder.blockWindows) this.flush();
    return words;
  }

  /** Decodes the windows that wait for the rest of their block. */
  flush(): void {
    const windows = this.pending.splice(0);
    if (windows.length === 0) return;
    if (!this.decoder.decode(windows, this.pendingFollows, this.block)) {
      this.unsolvedWindows += windows.length;
    }
    this.block.forEach((trace, channel) => {
      const { unitsPerCode } = this.configuration.channels[channel];
      for (let at = 0; at < trace.length; at++) trace[at] *= unitsPerCode;
    });
    for (let window = 0; window < windows.length; window++) {
      this.onDecoded(this.nextCounter - windows.length + window, this.views[window]);
    }
  }

  /** What whoever uses the traces should know. */
  get warnings(): string[] {
    const { unsolvedWindows, clippedWindows, choice } = this;
    return [
      unsolvedWindows > 0 &&
        `The ${DECODER_TITLES[choice.name]} decoder did not converge in ${count(unsolvedWindows, 'window')}, which hold its last estimate.`,
      clippedWindows > 0 &&
        `A sum reached the ADC's rail in ${count(clippedWindows, 'window')}; lower the gain of the summing stage.`,
    ].filter((warning) => warning !== false);
  }
}
