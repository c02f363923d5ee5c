import { z } from 'zod';
import { benchError, inputError } from '@shared/errors';
import type { Annotation } from '@shared/formats/recording';
import { indices } from '@shared/math/arrays';
import { lostTriggersWarning, triggerMark } from '@shared/neural/triggers';
import type { Trigger } from '@shared/protocol/messages';
import { formatRanges, quote } from '@shared/text/phrases';
import { parseQuantity } from '@shared/text/quantity';
import { NeuralDriver } from '../../chips/neuralDriver';
import { checkMarkText, Recorder } from '../../files/recorder';
import { readDetector } from '../../files/seizures/detectors';
import type { StreamListener } from '../../link/boardStream';
import { quantity, texts } from '../parameters';
import { defineProcedure, type BoardContext } from '../procedure';
import { chooseDecoder, decoderNamed, decoderParameter, lossWarning, NEURAL_CHIP } from './common';
import {
  drawRecording,
  placeRecording,
  recordingOutputParameter,
  reportRecording,
} from './recording';
import { deployDetector, detectorParameter, detectorValues } from './seizure/common';
import { LiveAlarms } from './seizure/liveAlarms';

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
  metrics: { samplesPerChannel: '', durationS: 's', lostWindows: '', alarms: '' },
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
    detector: detectorParameter('Deploy it first. Its alarms become annotations.').optional(),
  }),

  check({ decoder, detector }, { map }) {
    if (detector) detectorValues(map, readDetector(detector));
    const { scheme } = new NeuralDriver(map);
    if (scheme.liveDecoders.includes(decoderNamed(decoder, scheme, map.chip))) return;
    throw inputError(
      'bad-parameter',
      `The decoder ${decoder} cannot keep up with the chip; record without it, then use it with "neural decode".`,
    );
  },

  async run(context, { seconds, out, decoder: typedDecoder, mark = [], detector }) {
    const { board, map } = context;
    const marks = mark.map((typed) => parseMark(typed, seconds));
    const driver = new NeuralDriver(map);
    const decoder = chooseDecoder(
      decoderNamed(typedDecoder, driver.scheme, map.chip),
      board.learnedDecoder,
    );
    if (detector) await deployDetector(context, detector);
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
    const plan = { out, header, decoder };
    const path = placeRecording(context, plan);
    const recorder = new Recorder(path, header, decoder);
    const alarms = LiveAlarms.start(context, configuration);
    try {
      if (seconds !== undefined) recorder.endAt(seconds);
      context.display?.restart(configuration);
      await capture(context, recorder, { marks, seconds, driver, alarms });
    } finally {
      await recorder.close(true);
      reportRecording(context, plan, recorder.summary);
      alarms?.report();
    }
    await drawRecording(context, plan, path, recorder.timeS);

    const after = await board.chip.read(flags);
    const clipped = indices(driver.channels.length).filter(
      (channel) => after[driver.channels[channel].clipped?.name ?? ''],
    );
    if (clipped.length > 0) {
      context.warn(
        `The ADC clipped on channel ${formatRanges(clipped)}; ${driver.channels[clipped[0]].gain ? 'lower the gain there' : 'its signal is too large'}.`,
      );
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
  plan: {
    marks: Annotation[];
    seconds: number | undefined;
    driver: NeuralDriver;
    alarms: LiveAlarms | undefined;
  },
): Promise<void> {
  const due = [...plan.marks].sort((a, b) => a.onsetS - b.onsetS);
  const place = (annotation: Annotation): void => {
    recorder.annotate(annotation);
    display?.mark(annotation.onsetS, annotation.text);
  };
  recorder.onWritten = (traces, lostBefore) => display?.push(traces, lostBefore);
  const startedAtMs = performance.now();
  const onTrigger = (trigger: Trigger): void => {
    due.push(triggerMark(trigger, plan.driver));
    due.sort((a, b) => a.onsetS - b.onsetS);
  };
  const onWindow: StreamListener = (window, lostBefore) => {
    const streamTimeS = window.counter / plan.driver.windowRateHz;
    if (lostBefore > 0 && streamTimeS > (performance.now() - startedAtMs) / 500 + COUNTER_SLACK_S) {
      throw benchError(
        'stream-counter',
        `The window counter jumped to ${window.counter}; check the gateware.`,
      );
    }
    const words = recorder.add(window);
    const alarm = words && plan.alarms?.add(window.counter, words);
    if (alarm) place({ ...alarm, onsetS: Math.min(alarm.onsetS, recorder.timeS) });
    while (due.length > 0 && due[0].onsetS <= recorder.timeS) place(due.shift()!);
  };
  const stream = await board.chip.bridge.startStream('live', onWindow, onTrigger);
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
    if (stream.lostTriggers > 0) warn(lostTriggersWarning(stream.lostTriggers));
    if (recorder.lostWindows > 0)
      warn(lossWarning(recorder.lostWindows, stream.overflowed, plan.driver.scheme));
  }
}
