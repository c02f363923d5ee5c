import { z } from 'zod';
import { benchError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { packInjection, WINDOW_SAMPLES } from '@shared/neural/cht';
import type { ChtConfiguration } from '@shared/neural/configuration';
import { ROW_PRESETS } from '@shared/neural/presets';
import { quantise } from '@shared/neural/scaling';
import { WindowedSignal } from '@shared/neural/windowedSignal';
import type { Field } from '@shared/registers/map';
import { formatRanges } from '@shared/text/phrases';
import { ChtDriver } from '../../chips/chtDriver';
import { openRecording } from '../../files/recordings';
import type { Training } from '../../jobs/train';
import { choice } from '../parameters';
import { defineProcedure, type BoardContext } from '../procedure';
import { channelsParameter, decoderLearnedIn, decoderParameter, lossWarning } from './common';
import { NEURAL_CHIP, recordingParameter, trainOn } from './common';
import { ComparisonFile } from './comparisonFile';
import { playbackFindings, overlayFigure } from './playbackFindings';
import { PlaybackScorer } from './playbackScorer';

export const playback = defineProcedure({
  name: 'neural.playback',
  title: 'Playback',
  summary:
    'Play a recording through the board, score the reconstruction of its second half, and ' +
    'compare every word with the reference encoder.',
  ...NEURAL_CHIP,
  needsBoard: true,
  parameters: z.object({
    file: recordingParameter,
    channels: channelsParameter,
    decoder: decoderParameter,
    rows: choice(['learned', 'board', ...ROW_PRESETS.map(({ name }) => name)], {
      label: 'Rows',
      help: "Program the rows learned from the first half, or a preset, or keep the board's LUTs and modes. What a profile sets is kept.",
    }).default('learned'),
  }),

  async run(context, parameters) {
    const isLearned = parameters.decoder === 'learned';
    // The board's LUTs go with the decoder that was loaded with them.
    const saved =
      context.profile?.decoder ??
      (parameters.rows === 'board' ? context.board.learnedDecoder : undefined);
    const training = await trainOn(context, parameters, isLearned && !saved);
    const learned = isLearned ? (saved ?? decoderLearnedIn(training, parameters.file)) : undefined;
    const untaught = indices(training.channels.length).filter(
      (channel) => !saved?.autocovariance.at(channel)?.length,
    );
    if (isLearned && saved && untaught.length > 0) {
      context.warn(
        `The profile has no learned decoder for channel ${formatRanges(untaught)}, so the linear one is used there.`,
      );
    }
    const configuration = await configure(context, training, parameters.rows);

    const recording = openRecording(parameters.file);
    try {
      const fileChannels = training.channels.map(({ fileChannel }) => fileChannel);
      const signal = new WindowedSignal(recording, fileChannels);
      const path = context.output('comparison', 'comparison.edf');
      const file = new ComparisonFile(path, training.channels, {
        discontinuous: recording.info.gaps.length > 0,
        simulated: context.board.chip.bridge.identity.virtual || training.simulated,
      });
      let scorer: PlaybackScorer;
      try {
        scorer = new PlaybackScorer(signal, training.channels, configuration, learned, file);
        await play(context, signal, training, scorer);
      } finally {
        await file.close();
      }
      context.report(playbackFindings(scorer, training, configuration, learned));
      context.report({ figures: [await overlayFigure(context, path, scorer, training)] });
    } finally {
      recording.close();
    }
  },
});

/** Programs the channels that are used, and returns what the board then says it holds. */
async function configure(
  { map, board, profile, warn }: BoardContext,
  training: Training,
  rowsName: string,
): Promise<ChtConfiguration> {
  const driver = new ChtDriver(map);
  if (rowsName !== 'board') {
    const preset = ROW_PRESETS.find(({ name }) => name === rowsName);
    const isInProfile = (field: Field): boolean => profile?.values[field.name] !== undefined;
    const settings = training.channels.map(({ rows }, channel) => ({
      mode: isInProfile(driver.channels[channel].mode) ? undefined : ('cht' as const),
      rows: driver.channels[channel].rows.some(isInProfile) ? undefined : (preset?.rows ?? rows),
    }));
    if (preset && settings.some(({ rows }) => !rows)) {
      warn(`The profile sets LUTs, and those channels keep them in place of ${preset.name}.`);
    }
    await board.program(driver.valuesFor(settings), 'neural.playback', warn);
  }
  return driver.configuration(await board.snapshot());
}

async function play(
  context: BoardContext,
  signal: WindowedSignal,
  training: Training,
  scorer: PlaybackScorer,
): Promise<void> {
  const { bridge } = context.board.chip;
  const codes = training.channels.map(() => new Int16Array(WINDOW_SAMPLES));
  const stream = await bridge.startStream('injected', (window) => {
    scorer.add(window);
    context.progress('Playing', window.counter / signal.windowCount);
  });
  const madeWindows = await stream.stopAfter(async () => {
    for (const { channels } of signal.windows()) {
      channels.forEach((samples, index) =>
        quantise(samples, training.channels[index].scaling, codes[index]),
      );
      await stream.inject(packInjection(codes, scorer.chipChannels), context.signal);
    }
    await stream.drain(signal.windowCount, context.signal);
  });
  if (madeWindows !== signal.windowCount) {
    throw benchError(
      'stream-stalled',
      `The board made ${madeWindows} windows from the ${signal.windowCount} injected; check the chip's clock.`,
    );
  }
  scorer.finish();
  if (scorer.lostWindows > 0) context.warn(lossWarning(scorer.lostWindows, stream.overflowed));
}
