import type { EdfChannel } from '@shared/formats/edf/encodeHeader';
import { RECONSTRUCTION_MARK } from '@shared/formats/edf/layout';
import { EdfWriter } from '@shared/formats/edf/writer';
import type { ScaledChannel } from '@shared/neural/prepare';
import { fullScaleCode } from '@shared/neural/scaling';
import type { StreamFormat } from '@shared/neural/scheme';
import type { SignalWindow } from '@shared/neural/windowedSignal';
import { FileSink } from '../../files/write';
import { HEADROOM } from '../../files/recorder';

/** A playback as EDF+: each channel's original, then its reconstruction, a window to a record. */
export class ComparisonFile {
  private readonly sink: FileSink;
  private readonly writer: EdfWriter;
  private readonly rateHz: number;
  /** The file starts with the first window, even where the source starts with a gap. */
  private originSample: number | undefined;

  constructor(
    path: string,
    channels: readonly ScaledChannel[],
    private readonly format: StreamFormat,
    marks: { discontinuous: boolean; simulated: boolean },
  ) {
    this.rateHz = channels[0].rateHz;
    this.sink = new FileSink(path);
    this.writer = new EdfWriter(this.sink, {
      channels: channels.flatMap((channel) => describePair(channel, format)),
      samplesPerRecord: format.windowSamples,
      recordDurationS: format.windowSamples / this.rateHz,
      annotationBytes: 128,
      startedAt: new Date(),
      equipment: 'chipbench playback',
      ...marks,
    });
  }

  /** A window with no reconstruction was lost, and becomes a gap. */
  append(original: SignalWindow, reconstructions: readonly Float64Array[] | undefined): void {
    this.originSample ??= original.firstSample;
    this.writer.jumpTo(original.firstSample - this.originSample);
    if (!reconstructions) return this.writer.appendGap(this.format.windowSamples);
    this.writer.append(
      original.channels.flatMap((samples, index) => [samples, reconstructions[index]]),
    );
  }

  /** Marks the start of a window, and returns its time in this file. */
  annotate({ firstSample }: SignalWindow, text: string): number {
    const onsetS = (firstSample - (this.originSample ?? firstSample)) / this.rateHz;
    this.writer.annotate({ onsetS, durationS: 0, text });
    return onsetS;
  }

  async close(): Promise<void> {
    try {
      this.writer.close();
    } finally {
      await this.sink.close();
    }
  }
}

function describePair(
  { name, unit, scaling: { mean, codesPerUnit } }: ScaledChannel,
  { sampleBits }: StreamFormat,
): EdfChannel[] {
  const reach = codesPerUnit > 0 ? (HEADROOM * fullScaleCode(sampleBits)) / codesPerUnit : 1;
  // The header's eight characters must still tell the two ends apart.
  const half = Math.max(reach, 1e-3 * Math.abs(mean));
  const range = { unit, physicalMinimum: mean - half, physicalMaximum: mean + half };
  return [
    { ...range, label: name, note: 'Original' },
    { ...range, label: `${name.slice(0, 12)} rec`, note: RECONSTRUCTION_MARK },
  ];
}
