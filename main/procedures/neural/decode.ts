import { existsSync, rmSync } from 'node:fs';
import { z } from 'zod';
import { inputError, withPlace } from '@shared/errors';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import { studyCodeOf } from '@shared/formats/edf/encodeHeader';
import { readStreamLog, type StreamLogHeader } from '@shared/formats/streamLog';
import { SCHEMES } from '@shared/neural/schemes';
import { count } from '@shared/text/phrases';
import { readDecoder } from '../../files/profiles';
import { FileSource } from '../../files/read';
import { streamPathOf } from '../../files/recordings';
import { file } from '../parameters';
import { defineProcedure } from '../procedure';
import { chooseDecoder, decoderNamed, decoderParameter } from './common';
import {
  drawRecording,
  placeRecording,
  recordingOutputParameter,
  reportRecording,
} from './recording';

export const decode = defineProcedure({
  name: 'neural.decode',
  title: 'Decode again',
  summary: "Decode a recording again from its transmitted words, with any of its chip's decoders.",
  needsBoard: false,
  metrics: { samplesPerChannel: '', durationS: 's', lostWindows: '' },
  parameters: z.object({
    file: file('inputFile', ['edf'], {
      label: 'Recording',
      help: 'An EDF+ file made by chipbench, with its .stream file beside it.',
      positional: true,
    }),
    decoder: decoderParameter,
    decoderFrom: file('inputFile', YAML_EXTENSIONS, {
      label: 'Decoder profile',
      help: 'Take the learned decoder from this profile. By default it is the one loaded while recording.',
    }).optional(),
    out: recordingOutputParameter,
  }),

  async run(context, { file: path, decoder: typedDecoder, decoderFrom, out }) {
    const info = await context.jobs.run('describeRecording', path, { signal: context.signal });
    const streamPath = streamPathOf(path);
    if (!existsSync(streamPath)) {
      throw inputError(
        'missing-file',
        `There is no ${streamPath}; only a chipbench recording with its .stream file can be decoded again.`,
      );
    }
    const recorded = headerOf(streamPath);
    if (info.studyCode !== studyCodeOf(new Date(recorded.startedAt))) {
      throw inputError(
        'wrong-stream',
        `${streamPath} belongs to another recording; put the one written with this file beside it.`,
      );
    }
    const given = decoderFrom ? readDecoder(decoderFrom, recorded.chip) : context.profile?.decoder;
    const name = decoderNamed(typedDecoder, SCHEMES[recorded.configuration.scheme], recorded.chip);
    const decoder = chooseDecoder(name, given ?? recorded.decoder);
    if (decoder.learned && !decoder.learned.mixing !== (recorded.configuration.scheme !== 'mcs')) {
      throw inputError(
        'wrong-profile',
        `That decoder was not learned for ${recorded.chip}; learn one with that chip named.`,
      );
    }
    const header = { ...recorded, decoder: decoder.learned ?? recorded.decoder };
    if (header.simulated) context.markSimulated();
    info.warnings.forEach(context.warn);

    const plan = { out, header, decoder };
    const outPath = placeRecording(context, plan);
    const summary = await context.jobs
      .run(
        'decodeAgain',
        { streamPath, info, header, decoder, outPath },
        {
          signal: context.signal,
          onProgress: (fraction) => context.progress('Decoding', fraction),
        },
      )
      .catch((error) => {
        // A part would pass for a whole, and the original is still there.
        for (const part of [outPath, streamPathOf(outPath)]) rmSync(part, { force: true });
        throw error;
      });
    if (summary.lostWindows > 0) {
      context.warn(
        `The stream file lacks ${count(summary.lostWindows, 'window')}, which stay as gaps.`,
      );
    }
    reportRecording(context, plan, summary);
    await drawRecording(context, plan, outPath, summary.timeS);
  },
});

function headerOf(streamPath: string): StreamLogHeader {
  const source = new FileSource(streamPath);
  try {
    return withPlace(streamPath, () => readStreamLog(source).header);
  } finally {
    source.close();
  }
}
