import { z } from 'zod';
import { inputError } from '@shared/errors';
import { PHASE_NOISE_EXTENSIONS } from '@shared/formats/extensions';
import { extent } from '@shared/math/arrays';
import { prepareTraces, SPUR_CHOICES, type NoiseOptions } from '@shared/pll/phaseNoise/analyse';
import { noiseFindings } from '@shared/pll/phaseNoise/findings';
import { rangeOf, type Band } from '@shared/pll/phaseNoise/integrate';
import { USUAL_SPUR_THRESHOLD_DB } from '@shared/pll/phaseNoise/spurs';
import { bandsOf, parseBand, parseLimit, USUAL_BOARD_BAND } from '@shared/pll/phaseNoise/typed';
import type { PhaseNoiseTrace } from '@shared/pll/signals';
import { choice, file, files, parsedText, quantity, text, texts, wholeNumber } from '../parameters';
import { defineProcedure, noMetric, type ProcedureContext } from '../procedure';
import { detectorsParameter, PLL_PROCEDURE } from './common';
import { measureNoise } from './measureNoise';
import { readMask, readTraces } from './noiseFiles';
import { frequencyParameter, saveTraces } from './noiseParameters';

const parameters = z.object({
  file: file('inputFile', PHASE_NOISE_EXTENSIONS, {
    label: 'Trace file',
    help: "An analyser's export, a TimeLab .tim, a swept spectrum or a table of offset and level. Without it, the board is measured.",
    positional: true,
  }).optional(),
  trace: wholeNumber([1, 999], {
    label: 'Trace',
    help: "Which of the file's traces, from 1. By default all are drawn, and the first gives the metrics.",
  }).optional(),
  carrier: frequencyParameter(
    'Carrier',
    'The frequency at which the trace was taken, where the file does not say.',
  ),
  rbw: frequencyParameter(
    'Resolution bandwidth',
    'Of a swept spectrum in dBm, where the file does not say.',
  ),
  overlay: files(PHASE_NOISE_EXTENSIONS, {
    label: 'Overlay',
    help: 'Further files, drawn and integrated beside it.',
  }).optional(),
  detectors: detectorsParameter,
  reference: choice(['off', 'on'], {
    label: 'Overlay the reference',
    help: "On a board, also measure the reference clock's noise.",
  }).default('off'),
  sweep: parsedText(parseBand, {
    label: 'Sweep',
    help: 'Offsets for the analyser to cover besides the bands and the mask, such as 1k-100M.',
    placeholder: 'from-to',
  }).optional(),
  from: frequencyParameter(
    'From',
    "The band's lower offset. By default the file's first, or 10 kHz on a board.",
  ),
  to: frequencyParameter(
    'To',
    "The band's upper offset. By default the file's last, or 100 MHz on a board.",
  ),
  band: texts({
    label: 'Further bands',
    help: 'Another band, such as 12k-20M. May be repeated.',
    placeholder: 'from-to',
  }).optional(),
  divider: quantity('', [1, 1e6], {
    label: 'Divider',
    help: 'Refers the noise to the clock before a divider: 8 for the 6.25 GHz of mpf-pll. Jitter in seconds stays.',
    placeholder: 'number',
  }).default(1),
  spurs: choice(SPUR_CHOICES, {
    label: 'Spurs',
    help: 'Whether spurs count towards the jitter and against the mask.',
  }).default('include'),
  spurThreshold: quantity('dB', [1, 100], {
    label: 'Spur threshold',
    help: 'How far a spur stands above the noise around it.',
  }).default(USUAL_SPUR_THRESHOLD_DB),
  limit: text({
    label: 'Limit',
    help: 'The corners of a mask for the noise as plotted, such as 10k:-90,1M:-100.',
    placeholder: 'corners',
  }).optional(),
  mask: file('inputFile', PHASE_NOISE_EXTENSIONS, {
    label: 'Mask file',
    help: 'The same, as a table of offset and level.',
  }).optional(),
  power: quantity('W', [1e-12, 1e3], {
    label: 'Power',
    help: 'What the PLL draws, such as 7mW, for the jitter-power figure of merit.',
    placeholder: 'power',
  }).optional(),
});
type Parameters = z.output<typeof parameters>;

const FILE_ONLY = ['trace', 'rbw', 'overlay'] as const;
const BOARD_ONLY = ['detectors', 'sweep'] as const;

export const phaseNoise = defineProcedure({
  name: 'pll.phase-noise',
  title: 'Phase noise',
  summary: 'Plot phase noise from the analyser or a file, and find its jitter and spurs.',
  ...PLL_PROCEDURE,
  needsBoard: true,
  metrics: {
    rmsJitterPs: 'ps',
    rmsPhaseDeg: '°',
    integratedNoiseDbc: 'dBc',
    worstSpurDbc: 'dBc',
    carrierHz: 'Hz',
    figureOfMeritDb: 'dB',
    maskMarginDb: 'dB',
    'band*JitterPs': 'ps',
  },
  instruments: ['phaseNoiseAnalyser'],
  parameters,

  check(given) {
    optionsOf(given);
    const others = given.file === undefined ? FILE_ONLY : BOARD_ONLY;
    const misplaced = others.find((name) => [given[name] ?? []].flat().length > 0);
    if (misplaced ?? (given.file !== undefined && given.reference === 'on')) {
      throw inputError(
        'bad-parameter',
        given.file === undefined
          ? `--${misplaced} is for a file, and none is named; name one, or drop it to measure the board.`
          : `--${misplaced ?? 'reference'} is for a board, but a file is named; drop one of the two.`,
      );
    }
  },

  async run(context, given) {
    const options = { ...optionsOf(given), carrierHz: undefined };
    if (given.carrier)
      context.warn('The analyser measures the carrier, so --carrier was not used.');
    const traces = await measureNoise(context, {
      ...sweepOf(given),
      detectors: given.detectors,
      withReference: given.reference === 'on',
    });
    if (!traces) {
      const rmsJitterPs = noMetric('RMS jitter', 'ps', 'the PLL is not locked');
      return context.report({ metrics: { rmsJitterPs } });
    }
    saveTraces(context, traces, context.board.chip.bridge.identity.virtual);
    report(context, traces, options);
  },

  runOnFile(context, given) {
    const paths = [given.file!, ...(given.overlay ?? [])];
    const traces = readTraces(context, { paths, traceNumber: given.trace, rbwHz: given.rbw });
    report(context, traces, optionsOf(given));
    return Promise.resolve();
  },
});

/** Wide enough for every band and the mask. */
function sweepOf(given: Parameters): Band {
  const { bands, mask } = optionsOf(given);
  const parts = [...bands, mask && rangeOf(mask), given.sweep];
  const [fromHz, toHz] = extent(
    parts.flatMap((part) => [part?.fromHz ?? null, part?.toHz ?? null]),
  )!;
  return { fromHz, toHz };
}

function optionsOf(given: Parameters): NoiseOptions {
  const { divider, spurs, limit, mask } = given;
  if (limit !== undefined && mask !== undefined) {
    throw inputError('bad-parameter', 'There are two masks; give --limit or --mask, not both.');
  }
  const usual = given.file === undefined ? USUAL_BOARD_BAND : undefined;
  return {
    bands: bandsOf({ fromHz: given.from, toHz: given.to }, given.band, usual),
    carrierHz: given.carrier,
    divider,
    spurs,
    spurThresholdDb: given.spurThreshold,
    mask: mask ? readMask(mask) : limit ? parseLimit(limit) : undefined,
    powerW: given.power,
  };
}

/** A band without a jitter ends the run as an error, which still holds the plot and the reason. */
function report(context: ProcedureContext, traces: PhaseNoiseTrace[], options: NoiseOptions): void {
  const { warnings, problem, ...findings } = noiseFindings(prepareTraces(traces, options), options);
  warnings.forEach(context.warn);
  context.report(findings);
  if (problem) throw inputError(problem.code, problem.message);
}
