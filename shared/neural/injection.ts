// A window to inject: every channel at instant 0, then every channel at instant 1, and so on.
import { packWords, regroupBits, signExtend } from '../protocol/words';
import { quantiseClipped, type ChannelScaling } from './scaling';
import type { StreamFormat } from './scheme';
import type { SignalWindow, WindowedSignal } from './windowedSignal';

export function injectedBytesPerWindow(
  { windowSamples, sampleBits }: StreamFormat,
  channelCount: number,
): number {
  return (channelCount * windowSamples * sampleBits) / 8;
}

export function packInjection(
  { windowSamples, sampleBits }: StreamFormat,
  channels: readonly Int16Array[],
): Uint8Array {
  const interleaved = new Int16Array(channels.length * windowSamples);
  channels.forEach((codes, channel) => {
    for (let instant = 0; instant < windowSamples; instant++) {
      interleaved[instant * channels.length + channel] = codes[instant];
    }
  });
  return packWords(interleaved, sampleBits);
}

export function unpackInjection(
  { windowSamples, sampleBits }: StreamFormat,
  bytes: Uint8Array,
  channels: readonly Int16Array[],
): void {
  const interleaved = new Uint16Array(channels.length * windowSamples);
  regroupBits(bytes, 8, interleaved, sampleBits);
  channels.forEach((codes, channel) => {
    for (let instant = 0; instant < windowSamples; instant++) {
      codes[instant] = signExtend(interleaved[instant * channels.length + channel], sampleBits);
    }
  });
}

/**
 * A recording as the chip gets it. Channels with no signal get zeros, and so do the windows after
 * its end that push its last ones out. `codes` is reused.
 */
export function* playedWindows(
  signal: WindowedSignal,
  channels: readonly { scaling: ChannelScaling }[],
  { windowSamples, sampleBits, latencyWindows }: StreamFormat,
  chipChannels: number,
): Generator<{ original: SignalWindow | undefined; codes: Int16Array[] }> {
  const codes = Array.from({ length: chipChannels }, () => new Int16Array(windowSamples));
  for (const original of signal.windows()) {
    original.channels.forEach((samples, index) =>
      quantiseClipped(samples, channels[index].scaling, sampleBits, codes[index]),
    );
    yield { original, codes };
  }
  for (const channel of codes) channel.fill(0);
  for (let extra = 0; extra < latencyWindows; extra++) yield { original: undefined, codes };
}
