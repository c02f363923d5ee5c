import { existsSync } from 'node:fs';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { z } from 'zod';
import { inputError, withPlace } from '@shared/errors';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import { studyCodeOf } from '@shared/formats/edf/encodeHeader';
import { GAP_ANNOTATION } from '@shared/formats/recording';
import { readStreamLog } from '@shared/formats/streamLog';
import { WINDOW_SAMPLES } from '@shared/neural/cht';
import { count } from '@shared/text/phrases';
import { readProfile } from '../../files/profiles';
import { FileSource } from '../../files/read';
import { streamPathOf } from '../../files/recordings';
import { file } from '../parameters';
import { defineProcedure } from '../procedure';
import { chooseDecoder, decoderParameter, NEURAL_CHIP } from './common';
import { recordingOutputParameter, writeRecording } from './recording';

const WINDOWS_BETWEEN_YIELDS = 64;

export const decode = defineProcedure({
  name: 'neural.decode',
  title: 'Decode again',
  summary: 'Decode a recording again from its transmitted words, with either decoder.',
  ...NEURAL_CHIP,
  needsBoard: false,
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

  async run(context, { file: path, decoder, decoderFrom, out }) {
    const info = await context.jobs.run('describeRecording', path, { signal: context.signal });
    const streamPath = streamPathOf(path);
    if (!existsSync(streamPath)) {
      throw inputError(
        'missing-file',
        `There is no ${streamPath}; only a chipbench recording with its .stream file can be decoded again.`,
      );
    }
    const source = new FileSource(streamPath);
    try {
      const log = withPlace(streamPath, () => readStreamLog(source));
      if (info.studyCode !== studyCodeOf(new Date(log.header.startedAt))) {
        throw inputError(
          'wrong-stream',
          `${streamPath} belongs to another recording; put the one written with this file beside it.`,
        );
      }
      const given = decoderFrom ? readProfile(decoderFrom, context.map) : context.profile;
      const learned = chooseDecoder(decoder, given?.decoder ?? log.header.decoder);
      const header = { ...log.header, decoder: learned ?? log.header.decoder };
      const windowCount = Math.ceil(
        (info.durationS * header.configuration.sampleRateHz) / WINDOW_SAMPLES,
      );
      if (header.simulated) context.markSimulated();
      info.warnings.forEach(context.warn);

      await writeRecording(context, { out, header, learned }, async (recorder) => {
        recorder.endAt(info.durationS);
        for (const annotation of info.annotations) {
          if (annotation.text !== GAP_ANNOTATION) recorder.annotate(annotation);
        }
        let done = 0;
        for (const window of log.windows()) {
          recorder.add(window);
          if (++done % WINDOWS_BETWEEN_YIELDS > 0) continue;
          context.progress('Decoding', window.counter / windowCount);
          await yieldToEvents();
          context.signal.throwIfAborted();
        }
        if (!recorder.isFull) recorder.skipTo(windowCount + 1);
        if (recorder.lostWindows === 0) return;
        context.warn(
          `The stream file lacks ${count(recorder.lostWindows, 'window')}, which stay as gaps.`,
        );
      });
    } finally {
      source.close();
    }
  },
});
