import { join } from 'node:path';
import { EdfWriter } from '@shared/formats/edf/writer';
import { indices } from '@shared/math/arrays';
import { NeuralGenerator } from '@shared/neural/generatedSignals';
import { USUAL_SEIZURE_TEXT } from '../../files/seizures/study';
import { FileSink } from '../../files/write';

const FILE_COUNT = 5;
/** The generator's first burst is over by then, and its second has not begun. */
const LENGTH_S = 12;
const RECORDS_A_SECOND = 20;
const RANGE_UV = 4000;

export interface ExampleRequest {
  folder: string;
  channelCount: number;
  sampleRateHz: number;
  seed: number;
}

/** The signals of a virtual board's electrodes, with each burst labelled. Returns the files' paths. */
export async function writeExampleStudy(
  request: ExampleRequest,
  onProgress: (fraction: number) => void,
): Promise<string[]> {
  const { folder, channelCount, sampleRateHz, seed } = request;
  const samplesPerRecord = Math.ceil(sampleRateHz / RECORDS_A_SECOND);
  const recordCount = Math.ceil((LENGTH_S * sampleRateHz) / samplesPerRecord);
  const volts = indices(channelCount).map(() => new Float64Array(samplesPerRecord));
  const paths = indices(FILE_COUNT).map((file) => join(folder, `generated-${file + 1}.edf`));
  for (const [file, path] of paths.entries()) {
    const generator = new NeuralGenerator(
      channelCount,
      sampleRateHz,
      (seed + 1000 * (file + 1)) >>> 0,
    );
    // Between them, the bursts cover the array.
    generator.burst.focusChannel = ((file + 0.5) * channelCount) / FILE_COUNT;
    const { startS, durationS } = generator.burst;
    const sink = new FileSink(path);
    try {
      const writer = new EdfWriter(sink, {
        channels: volts.map((_, channel) => ({
          label: `ch${channel}`,
          unit: 'uV',
          physicalMinimum: -RANGE_UV,
          physicalMaximum: RANGE_UV,
          note: 'generated',
        })),
        samplesPerRecord,
        recordDurationS: samplesPerRecord / sampleRateHz,
        annotationBytes: 128,
        discontinuous: false,
        startedAt: new Date(),
        equipment: 'chipbench example',
        simulated: true,
      });
      writer.annotate({ onsetS: startS, durationS, text: USUAL_SEIZURE_TEXT });
      for (let record = 0; record < recordCount; record++) {
        generator.fill(volts);
        for (const samples of volts) for (let at = 0; at < samples.length; at++) samples[at] *= 1e6;
        writer.append(volts);
        onProgress((file + record / recordCount) / FILE_COUNT);
      }
      writer.close();
    } finally {
      await sink.close();
    }
  }
  return paths;
}
