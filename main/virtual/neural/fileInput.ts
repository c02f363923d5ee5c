import { inputError, withPlace } from '@shared/errors';
import { findScaling, quantise, type ChannelScaling } from '@shared/neural/scaling';
import type { StreamFormat } from '@shared/neural/scheme';
import { selectChannels } from '@shared/neural/selectChannels';
import { WindowedSignal, type SignalWindow } from '@shared/neural/windowedSignal';
import { openRecording } from '../../files/recordings';

/** Passed in, so that a board with no file starts without the readers of recordings. */
export type InputOpener = (format: StreamFormat, channelCount: number) => FileInput;

/** A recording as ADC codes, sample for sample and over and over, scaled as playback scales it. */
export class FileInput {
  private readonly signal: WindowedSignal;
  private readonly scaling: ChannelScaling[];
  private windows: Generator<SignalWindow, undefined>;

  /** The file stays open for as long as the board runs. */
  constructor(path: string, { windowSamples, sampleBits }: StreamFormat, channelCount: number) {
    const recording = openRecording(path);
    const { channels } = withPlace(path, () =>
      selectChannels(recording.info.channels, undefined, channelCount),
    );
    this.signal = new WindowedSignal(recording, channels, windowSamples);
    if (this.signal.trainingWindows === 0) {
      const samples = 2 * windowSamples;
      throw inputError('too-short', `${path} has under ${samples} samples; choose a longer one.`);
    }
    this.scaling = findScaling(this.signal, sampleBits);
    this.windows = this.signal.windows();
  }

  restart(): void {
    this.windows = this.signal.windows();
  }

  /** Chip channels that the file has none for get zeros. */
  fill(channels: readonly Int16Array[]): void {
    const window = this.windows.next().value;
    if (!window) {
      this.restart();
      return this.fill(channels);
    }
    channels.forEach((codes, channel) => {
      const samples = window.channels.at(channel);
      if (samples) quantise(samples, this.scaling[channel], codes);
      else codes.fill(0);
    });
  }
}
