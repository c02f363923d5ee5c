import { z } from 'zod';
import { benchError, inputError } from '@shared/errors';
import { encodeLoggedWindow, encodeStreamLogHeader } from '@shared/formats/streamLog';
import { indices } from '@shared/math/arrays';
import type { NeuralConfiguration } from '@shared/neural/configuration';
import type { LearnedDecoder } from '@shared/neural/decoders';
import { packInjection, playedWindows } from '@shared/neural/injection';
import { rowRole, rowRoles } from '@shared/neural/lut';
import { ROW_PRESETS } from '@shared/neural/presets';
import { SCHEMES } from '@shared/neural/schemes';
import { WindowedSignal } from '@shared/neural/windowedSignal';
import { findRole, type FieldValues } from '@shared/registers/map';
import { formatRanges } from '@shared/text/phrases';
import { NeuralDriver } from '../../chips/neuralDriver';
import { openRecording } from '../../files/recordings';
import { readDetector } from '../../files/seizures/detectors';
import { FileSink } from '../../files/write';
import type { Training } from '../../jobs/train';
import { choice } from '../parameters';
import { defineProcedure, type BoardContext } from '../procedure';
import {
  channelsParameter,
  chooseDecoder,
  decoderNamed,
  decoderParameter,
  lossWarning,
  NEURAL_CHIP,
  recordingParameter,
} from './common';
import { playbackFindings, overlayFigure } from './playbackFindings';
import { detectorParameter, detectorValues } from './seizure/common';
import { checkGoals, decoderLearnedIn, GOAL_PARAMETERS, trainOn } from './training';

export const playback = defineProcedure({
  name: 'neural.playback',
  title: 'Playback',
  summary:
    'Play a recording through the board, score the reconstruction of its second half, and ' +
    'compare every word with the reference encoder.',
  ...NEURAL_CHIP,
  needsBoard: true,
  metrics: {
    snrDb: 'dB',
    mismatchedWords: '',
    comparedWords: '',
    lostWindows: '',
    effectiveCompressionRatio: '',
    bitRateBps: 'b/s',
    packedCompressionRatio: '',
    recoveryErrorPercent: '%',
    meanRecoveryErrorPercent: '%',
    poorWindows: '',
    alarms: '',
    mismatchedScores: '',
  },
  parameters: z.object({
    file: recordingParameter,
    channels: channelsParameter,
    decoder: decoderParameter,
    rows: choice(['learned', 'board', ...ROW_PRESETS.map(({ name }) => name)], {
      label: 'Rows and settings',
      help: "Program the settings learned from the first half, or a preset of rows, or keep the board's settings. What a profile sets is kept.",
    }).default('learned'),
    detector: detectorParameter(
      'Use its electrodes, scaling and rows, and compare the scores of the stream with those of the file.',
    ).optional(),
    ...GOAL_PARAMETERS,
  }),

  check(parameters, setting) {
    const { map } = setting;
    checkGoals(parameters, setting);
    if (parameters.detector) {
      detectorValues(map, readDetector(parameters.detector));
      if (parameters.channels || parameters.rows !== 'learned') {
        throw inputError(
          'bad-parameter',
          'A detector decides the channels and rows; leave those options out.',
        );
      }
    }
    decoderNamed(parameters.decoder, new NeuralDriver(map).scheme, map.chip);
    if (ROW_PRESETS.some(({ name }) => name === parameters.rows) && !findRole(map, rowRole(0, 0))) {
      throw inputError(
        'bad-parameter',
        `${map.chip} has no LUTs for ${parameters.rows}; use learned or board.`,
      );
    }
  },

  async run(context, parameters) {
    const { map, board, profile, warn, signal } = context;
    const driver = new NeuralDriver(map);
    const name = decoderNamed(parameters.decoder, driver.scheme, map.chip);
    const keepsBoard = parameters.rows === 'board';
    // The board's settings go with the decoder that was loaded with them.
    const saved = profile?.decoder ?? (keepsBoard ? board.learnedDecoder : undefined);
    const presets = presetValues(context, driver, parameters.rows);
    const detector = parameters.detector ? readDetector(parameters.detector) : undefined;
    const features = detector && detectorValues(map, detector);
    const fixed = {
      ...profile?.values,
      ...Object.assign({}, ...presets),
      ...features,
    } as FieldValues;
    const training = await trainOn(context, parameters, {
      values: { ...(await board.snapshot()), ...fixed },
      keptRoles: map.fields.flatMap(({ name, role }) =>
        role && (keepsBoard || name in fixed) ? [role] : [],
      ),
      decoder: name === 'learned' && !saved ? name : undefined,
      detector,
    });
    const { channels } = training;
    const decoder = chooseDecoder(name, saved ?? decoderLearnedIn(training, parameters.file));
    if (decoder.learned && saved) warnOfUntaught(context, saved, channels.length);
    const values = Object.assign(
      driver.valuesFor(training.roles),
      ...presets.slice(0, channels.length),
      features,
    ) as FieldValues;
    await board.program(values, 'neural.playback', warn);
    const configuration = driver.configuration(await board.snapshot());

    const streamPath = context.output('stream', 'playback.stream');
    const overflowed = await play(context, parameters.file, training, configuration, streamPath);
    const comparisonPath = context.output('comparison', 'comparison.edf');
    const score = await context.jobs.run(
      'scorePlayback',
      { path: parameters.file, channels, streamPath, comparisonPath, decoder },
      { signal, onProgress: (fraction) => context.progress('Decoding', fraction) },
    );
    if (score.lostWindows > 0) warn(lossWarning(score.lostWindows, overflowed, driver.scheme));
    score.warnings.forEach(warn);
    context.report(playbackFindings(score, training, configuration, decoder));
    context.report({
      figures: [await overlayFigure(context, comparisonPath, score, training, driver.scheme)],
    });
    if (!detector) return;
    context.progress('Detecting');
    context.report(
      await context.jobs.run(
        'detectInPlayback',
        { path: parameters.file, detector, streamPath },
        { signal },
      ),
    );
  },
});

/** By channel; none where `rowsName` is no preset. */
function presetValues(
  { profile, warn }: BoardContext,
  driver: NeuralDriver,
  rowsName: string,
): FieldValues[] {
  const preset = ROW_PRESETS.find(({ name }) => name === rowsName);
  if (!preset) return [];
  return driver.channels.map((_, channel) => {
    const values = driver.valuesFor(rowRoles(channel, preset.rows));
    if (!Object.keys(values).some((name) => profile?.values[name] !== undefined)) return values;
    warn(`The profile sets LUTs, and those channels keep them in place of ${preset.name}.`);
    return {};
  });
}

function warnOfUntaught(
  { warn }: BoardContext,
  { mixing, autocovariance }: LearnedDecoder,
  channelCount: number,
): void {
  const untaught = indices(channelCount).filter(
    (channel) => !(mixing ?? autocovariance).at(channel)?.length,
  );
  if (untaught.length === 0) return;
  const outcome = mixing ? 'it is decoded as zero' : 'the linear one is used there';
  warn(`The profile has no learned decoder for channel ${formatRanges(untaught)}, so ${outcome}.`);
}

/** Keeps what comes back in a stream file, and returns whether the board dropped any of it. */
async function play(
  context: BoardContext,
  path: string,
  { channels, windowCount }: Training,
  configuration: NeuralConfiguration,
  streamPath: string,
): Promise<boolean> {
  const { bridge } = context.board.chip;
  const scheme = SCHEMES[configuration.scheme];
  const sink = new FileSink(streamPath);
  const recording = openRecording(path);
  try {
    const { chip, virtual: simulated } = bridge.identity;
    sink.append(
      encodeStreamLogHeader({
        chip,
        simulated,
        startedAt: new Date().toISOString(),
        configuration,
      }),
    );
    const fileChannels = channels.map(({ fileChannel }) => fileChannel);
    const signal = new WindowedSignal(recording, fileChannels, scheme.windowSamples);
    const stream = await bridge.startStream('injected', (window) => {
      sink.append(encodeLoggedWindow(window));
      context.progress('Playing', window.counter / windowCount);
    });
    const madeWindows = await stream.stopAfter(async () => {
      for (const { codes } of playedWindows(
        signal,
        channels,
        scheme,
        configuration.channels.length,
      )) {
        await stream.inject(packInjection(scheme, codes), context.signal);
      }
      await stream.drain(windowCount, context.signal);
    });
    if (madeWindows === windowCount) return stream.overflowed;
    throw benchError(
      'stream-stalled',
      `The board made ${madeWindows} windows from the ${windowCount} injected; check the chip's clock.`,
    );
  } finally {
    recording.close();
    await sink.close();
  }
}
