import { z } from 'zod';
import { inputError } from '@shared/errors';
import type { FieldValues } from '@shared/registers/map';
import { BENCH, BUILT_IN_BUNDLES, PUBLISHED_RATE_HZ } from '@shared/serdes/boards';
import { BUNDLE_LANES } from '@shared/serdes/bundle';
import { FRONT_END_CODES, FRONT_END_ROLES, type FrontEndCodes } from '@shared/serdes/frontEnd';
import { peakingDb } from '@shared/serdes/prediction/studies';
import { formatQuantity, formatRatio } from '@shared/text/quantity';
import { modelCode, ReceiverDriver, usesReceiverDriver } from '../../chips/receiver/driver';
import type { PredictRequest } from '../../jobs/predict';
import { choice, file, parseParameters, quantity, wholeNumber } from '../parameters';
import { defineProcedure, metric, noMetric } from '../procedure';
import {
  AGGRESSOR_REACH,
  aggressorsParameter,
  boardParameter,
  cancellersOf,
  cancelParameter,
} from './common';
import { berParameter, rateParameter, touchstoneParameters } from './parameters';

/** Aprile, 6.4. */
const PUBLISHED = { noiseV: 0.004, jitterS: 5e-12, sensitivityV: 0.005, taps: 8 };
/** Seven sigma of more, on each side, would close any eye. */
const LARGEST_JITTER_UI = 0.15;

const code = (role: keyof FrontEndCodes, label: string): z.ZodOptional<z.ZodType<number>> =>
  wholeNumber([0, FRONT_END_CODES[role]], {
    label,
    help: `Code 0 to ${FRONT_END_CODES[role]}; tuned unless given.`,
  }).optional();

const parameters = z.object({
  file: boardParameter('A Touchstone file, or a model.', true).optional(),
  board: boardParameter('The same as the argument.').optional(),
  pulse: file('inputFile', ['csv', 'txt'], {
    label: 'Pulse responses',
    help: "A CSV of time, then the victim's and each aggressor's response after the front end.",
  }).optional(),
  ...touchstoneParameters,
  lane: wholeNumber([0, BUNDLE_LANES - 1], {
    label: 'Lane',
    help: 'The victim, from 0.',
  }).optional(),
  aggressors: aggressorsParameter,
  cancel: cancelParameter,
  rate: rateParameter("Of the link; the front end's frequencies scale with it.").default(
    PUBLISHED_RATE_HZ,
  ),
  ber: berParameter('Where the one tail is cut.').default(1e-12),
  noise: quantity('V', [0, 1], { label: 'Noise', help: 'RMS, at the slicer.' }).default(
    PUBLISHED.noiseV,
  ),
  jitter: quantity('s', [0, 1e-4], {
    label: 'Jitter',
    help: "RMS, of the sampling instant. Unless given, the published 5 ps, or for ch1 and ch2 the virtual bench's.",
  }).optional(),
  sensitivity: quantity('V', [0, 1], {
    label: 'Sensitivity',
    help: 'The overdrive that the slicer needs.',
  }).default(PUBLISHED.sensitivityV),
  dfeTaps: wholeNumber([0, 256], { label: 'DFE taps', help: 'Ideal ones.' }).default(
    PUBLISHED.taps,
  ),
  dfxcTaps: wholeNumber([0, 256], {
    label: 'DFXC taps',
    help: 'Ideal ones, for each aggressor.',
  }).default(PUBLISHED.taps),
  swing: quantity('V', [1e-3, 10], {
    label: 'Swing',
    help: 'Of each transmitter, peak to peak.',
  }).default(2 * BENCH.amplitudeV),
  frontEnd: choice(['rx8', 'none'], {
    label: 'Front end',
    help: 'What follows the channel.',
  }).default('rx8'),
  ctleR: code('ctleResistor', 'CTLE resistor'),
  ctleC: code('ctleCapacitor', 'CTLE capacitor'),
  ctxcLeft: code('leftGain', 'CTXC left'),
  ctxcRight: code('rightGain', 'CTXC right'),
});

type Parameters = z.output<typeof parameters>;

function isModel({ file, board }: Parameters): boolean {
  return BUILT_IN_BUNDLES.has(file ?? board ?? '');
}

function requestFor(given: Parameters, profileCodes: Partial<FrontEndCodes> = {}): PredictRequest {
  const { pulse, fext, path, lane, rate, ber, dfeTaps, dfxcTaps } = given;
  const board = given.file ?? given.board;
  if ([given.file, given.board, pulse].filter(Boolean).length !== 1) {
    throw inputError(
      'bad-parameter',
      'A prediction starts from one thing; name a Touchstone file, ch1 or ch2, or a CSV of pulses.',
    );
  }
  const typedCodes = Object.entries({
    ctleResistor: given.ctleR,
    ctleCapacitor: given.ctleC,
    leftGain: given.ctxcLeft,
    rightGain: given.ctxcRight,
  }).filter(([, value]) => value !== undefined);
  if (pulse && (fext?.length || path || typedCodes.length > 0)) {
    throw inputError(
      'bad-parameter',
      'Pulses are taken after the front end; leave out the paths, crosstalk files and codes.',
    );
  }
  const jitterS = given.jitter ?? (isModel(given) ? BENCH : PUBLISHED).jitterS;
  if (jitterS * rate > LARGEST_JITTER_UI) {
    throw inputError(
      'out-of-range',
      `A jitter of ${formatQuantity(jitterS, 's')} RMS is over ${LARGEST_JITTER_UI} UI at this rate, which closes any eye; give a smaller one.`,
    );
  }
  const reach = AGGRESSOR_REACH[given.aggressors];
  const hasFrontEnd = given.frontEnd === 'rx8';
  return {
    source: board
      ? { board, fext, path, lane, reach, amplitudeV: given.swing / 2, hasFrontEnd }
      : { pulse: pulse!, reach },
    rateHz: rate,
    conditions: {
      ber,
      noiseV: given.noise,
      jitterUi: jitterS * rate,
      sensitivityV: given.sensitivity,
      dfeTaps,
      dfxcTaps,
    },
    ...cancellersOf(given.cancel),
    codes: { ...profileCodes, ...Object.fromEntries(typedCodes) },
  };
}

export function previewRequest(typed: Record<string, unknown>): PredictRequest {
  return requestFor(parseParameters(parameters, typed) as Parameters);
}

function codesIn(
  values: FieldValues,
  driver: ReceiverDriver,
  lane: number,
): Partial<FrontEndCodes> {
  const given = FRONT_END_ROLES.flatMap((role) => {
    const field = driver.findField(lane, role);
    const code = field && values[field.name];
    return code === undefined ? [] : [[role, modelCode(field!, role, code)] as const];
  });
  if (given.length > 0) return Object.fromEntries(given);
  throw inputError(
    'wrong-profile',
    `The profile sets nothing in the front end of lane ${lane}; name its lane.`,
  );
}

export const predict = defineProcedure({
  name: 'serdes.predict',
  title: 'Eye prediction',
  summary:
    'Predict the statistical eye of a channel or of pulse responses, with and without crosstalk cancellation.',
  defaultChip: 'rx8',
  needsBoard: false,
  metrics: { eyeMarginMv: 'mV', eyeWidthUi: 'UI', signalMv: 'mV', peakingDb: 'dB', jitterPs: 'ps' },
  parameters,

  async run(context, given) {
    const { profile, signal } = context;
    const driver = profile && new ReceiverDriver(context.map);
    const profileCodes = driver && codesIn(profile.values, driver, given.lane ?? driver.middleLane);
    if (usesReceiverDriver(context.map) && context.map.chip !== 'rx8') {
      context.warn(
        `The prediction is of rx8's front end at ${formatQuantity(given.rate, 'b/s')}; it does not take the rate, lanes or taps from the map of ${context.map.chip}.`,
      );
    }
    const request = requestFor(given, profileCodes);
    context.markSimulated();
    const onProgress = (fraction: number): void => context.progress('Convolving', fraction);
    onProgress(0);
    const result = await context.jobs.run('predictEye', request, { signal, onProgress });
    const { budget, widthUi, codes, cases, prediction, figures } = result;
    result.warnings.forEach(context.warn);
    const at = formatRatio(given.ber);
    const jitterS = request.conditions.jitterUi / given.rate;
    context.report({
      metrics: {
        eyeMarginMv: metric(
          `Eye margin at ${at}, one-sided`,
          budget.eyeMarginMv,
          'mV',
          'predicted',
        ),
        eyeWidthUi:
          widthUi === undefined
            ? noMetric(`Eye width at ${at}`, 'UI', 'the pulse has one sample to a UI')
            : metric(`Eye width at ${at}`, widthUi, 'UI', 'predicted'),
        signalMv: metric('Signal, h₀ − |h₋₁|', budget.signalMv, 'mV', 'predicted'),
        ...(codes && { peakingDb: metric('CTLE peaking', peakingDb(codes), 'dB') }),
        ...(given.jitter === undefined &&
          widthUi !== undefined && {
            jitterPs: metric(
              'Jitter assumed',
              1e12 * jitterS,
              'ps',
              isModel(given) ? 'fitted' : undefined,
            ),
          }),
      },
      details: { codes, cases, prediction },
      figures,
    });
  },
});
