import { z } from 'zod';
import { benchError, inputError } from '@shared/errors';
import type { Annotation } from '@shared/formats/recording';
import { indices } from '@shared/math/arrays';
import { WINDOW_SAMPLES } from '@shared/neural/cht';
import { formatRanges, quote } from '@shared/text/phrases';
import { parseQuantity } from '@shared/text/quantity';
import { ChtDriver } from '../../chips/chtDriver';
import { quantity, texts } from '../parameters';
import { defineProcedure, type BoardContext } from '../procedure';
import { chooseDecoder, decoderParameter, lossWarning, NEURAL_CHIP } from './common';
import { checkMarkText, type Recorder } from './recorder';
import { recordingOutputParameter, writeRecording } from './recording';

/** One data record. It also catches "5m" typed for five minutes. */
const SHORTEST_S = 0.05;
const LONGEST_S = 30 * 86_400;
/** A counter this far ahead of the clock is a fault, and filling its gap could fill the disk. */
const COUNTER_SLACK_S = 60;

export const record = defineProcedure({
  name: 'neural.record',
  title: 'Recording',
  summary:
    'Record the stream to EDF+, with the transmitted words in a .stream file beside it. ' +
    'On a terminal, a typed line marks an event.',
  ...NEURAL_CHIP,
  needsBoard: true,
  interactive: true,
  parameters: z.object({
    seconds: quantity('s', [SHORTEST_S, LONGEST_S], {
      label: 'Length',
      help: 'How long to record, such as 10, 500ms or 5min. By default until stopped.',
      placeholder: 'time',
    }).optional(),
    out: recordingOutputParameter,
    decoder: decoderParameter,
    mark: texts({
      label: 'Marks',
      help: 'An event at a known time, such as 2.5=stimulus. May be given many times.',
      placeholder: 'time=text',
    }).optional(),
  }),

  async run(context, { seconds, out, decoder, mark = [] }) {
    const { board, map } = context;
    const marks = mark.map((typed) => parseMark(typed, seconds));
    const learned = chooseDecoder(decoder, board.learnedDecoder);
    const driver = new ChtDriver(map);
    const values = await board.snapshot();
    driver.lineRateWarnings(values, board.chip.bridge.baud).forEach(context.warn);
    const flags = driver.channels.flatMap(({ clipped }) => (clipped ? [clipped.name] : []));
    const staleFlags = flags
      .filter((name) => values[name])
      .map((name): [string, number] => [name, 1]);
    await board.chip.write(Object.fromEntries(staleFlags), 'neural.record');

    const configuration = driver.configuration(values);
    const header = {
      chip: map.chip,
      simulated: board.chip.bridge.identity.virtual,
      startedAt: new Date().toISOString(),
      configuration,
      decoder: board.learnedDecoder,
    };
    await writeRecording(context, { out, header, learned }, async (recorder) => {
      if (seconds !== undefined) recorder.endAt(seconds);
      context.display?.restart(configuration);
      await capture(context, recorder, { marks, seconds, sampleRateHz: driver.sampleRateHz });
    });

    const after = await board.chip.read(flags);
    const clipped = indices(driver.channels.length).filter(
      (channel) => after[driver.channels[channel].clipped?.name ?? ''],
    );
    if (clipped.length > 0) {
      context.warn(`The ADC clipped on channel ${formatRanges(clipped)}; lower the gain there.`);
    }
  },
});

function parseMark(typed: string, seconds = Infinity): Annotation {
  const [, time, text] = /^([^=]*)=(.*)$/s.exec(typed) ?? [];
  const onsetS = time ? parseQuantity(time, 's') : NaN;
  if (!(onsetS >= 0 && onsetS <= seconds)) {
    throw inputError(
      'bad-mark',
      `${quote(typed)} is no mark inside the recording; write it like 2.5=stimulus.`,
    );
  }
  checkMarkText(text);
  return { onsetS, durationS: 0, text };
}

async function capture(
  { board, operator, display, signal, progress, warn }: BoardContext,
  recorder: Recorder,
  plan: { marks: Annotation[]; seconds: number | undefined; sampleRateHz: number },
): Promise<void> {
  const due = [...plan.marks].sort((a, b) => a.onsetS - b.onsetS);
  const place = (annotation: Annotation): void => {
    recorder.annotate(annotation);
    display?.mark(annotation.onsetS, annotation.text);
  };
  const startedAtMs = performance.now();
  const stream = await board.chip.bridge.startStream('live', (window, lostBefore) => {
    const streamTimeS = (window.counter * WINDOW_SAMPLES) / plan.sampleRateHz;
    if (lostBefore > 0 && streamTimeS > (performance.now() - startedAtMs) / 500 + COUNTER_SLACK_S) {
      throw benchError(
        'stream-counter',
        `The window counter jumped to ${window.counter}; check the gateware.`,
      );
    }
    if (recorder.add(window)) display?.push(recorder.decoder.traces, lostBefore);
    while (due.length > 0 && due[0].onsetS <= recorder.timeS) place(due.shift()!);
  });
  operator.onMark = (text) => {
    checkMarkText(text);
    place({ onsetS: recorder.timeS, durationS: 0, text });
    return recorder.timeS;
  };
  try {
    await stream.stopAfter(() =>
      stream.until(() => {
        // Cancelling too waits for the end of the data record, so the file does not end in a gap.
        if (operator.finished || signal.aborted) recorder.endAt(recorder.timeS);
        progress(
          `Recorded ${recorder.timeS.toFixed(1)} s`,
          plan.seconds && recorder.timeS / plan.seconds,
        );
        return recorder.isFull;
      }),
    );
    signal.throwIfAborted();
  } finally {
    operator.onMark = undefined;
    if (recorder.lostWindows > 0) warn(lossWarning(recorder.lostWindows, stream.overflowed));
  }
}
