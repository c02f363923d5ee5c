import { z } from 'zod';
import { inputError } from '@shared/errors';
import { PHASE_NOISE_EXTENSIONS } from '@shared/formats/extensions';
import { prepareTraces, SPUR_CHOICES, type NoiseOptions } from '@shared/pll/phaseNoise/analyse';
import { noiseFindings } from '@shared/pll/phaseNoise/findings';
import { USUAL_SPUR_THRESHOLD_DB } from '@shared/pll/phaseNoise/spurs';
import { bandsOf, parseLimit, type OpenBand } from '@shared/pll/phaseNoise/typed';
import type { PhaseNoiseTrace } from '@shared/pll/signals';
import { choice, file, files, quantity, text, texts, wholeNumber } from '../parameters';
import { defineProcedure, type ProcedureContext } from '../procedure';
import { readMask, readTraces } from './noiseFiles';
import { frequencyParameter } from './noiseParameters';

const parameters = z.object({
  file: file('inputFile', PHASE_NOISE_EXTENSIONS, {
    label: 'Trace file',
    help: "An analyser's export, a TimeLab .tim, a swept spectrum or a table of offset and level. Without it, the board is measured.",
    positional: true,
  }),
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

export const phaseNoise = defineProcedure({
  name: 'pll.phase-noise',
  title: 'Phase noise',
  summary: 'Plot phase noise from the analyser or a file, and find its jitter and spurs.',
  needsBoard: false,
  parameters,

  run(context, given) {
    const options = optionsOf(given, bandsOf({ fromHz: given.from, toHz: given.to }, given.band));
    const paths = [given.file, ...(given.overlay ?? [])];
    report(
      context,
      readTraces(context, { paths, traceNumber: given.trace, rbwHz: given.rbw }),
      options,
    );
    return Promise.resolve();
  },
});

function optionsOf(given: Parameters, bands: OpenBand[]): NoiseOptions {
  const { divider, spurs, limit, mask } = given;
  if (limit !== undefined && mask !== undefined) {
    throw inputError('bad-parameter', 'There are two masks; give --limit or --mask, not both.');
  }
  return {
    bands,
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
