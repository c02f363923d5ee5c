// Whether a sweep is good for a pulse response at a bit rate.
import { inputError } from '../../errors';
import { extent } from '../../math/arrays';
import { formatNumber, formatQuantity } from '../../text/quantity';
import { magnitudesOf, type Sweep } from './portPath';
import type { SampledResponse } from './sampledResponse';

/** As a share of the Nyquist frequency. */
const HIGHEST_START = 0.03;
const MOST_TURNS_PER_STEP = 0.5;
const MOST_DC_PHASE_ERROR = 0.5;
const MOST_PASSIVE_GAIN = 1.05;

const hertz = (value: number): string => formatQuantity(value, 'Hz');

/** Throws unless the Nyquist frequency lies inside the sweep. Returns warnings. */
export function checkBand(frequenciesHz: Float64Array, rateHz: number): string[] {
  const [firstHz, lastHz] = [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]];
  const nyquistHz = rateHz / 2;
  const nyquist = `the Nyquist frequency of ${formatQuantity(rateHz, 'b/s', 6)}, ${hertz(nyquistHz)}`;
  if (lastHz < nyquistHz) {
    throw inputError(
      'too-little-bandwidth',
      `The file has too little bandwidth: it ends at ${hertz(lastHz)}, below ${nyquist}; use a wider sweep or a lower rate.`,
    );
  }
  if (firstHz > nyquistHz || frequenciesHz.length < 2) {
    throw inputError(
      'too-little-bandwidth',
      `The file has too little bandwidth: it starts at ${hertz(firstHz)}, with nothing below ${nyquist}; use a sweep that starts lower.`,
    );
  }
  const warnings: string[] = [];
  if (lastHz < rateHz) {
    warnings.push(
      `The file has little bandwidth to spare: it ends at ${hertz(lastHz)}, not far above ${nyquist}, so pulses rest on an extrapolation; sweep to ${hertz(rateHz)} or more.`,
    );
  }
  if (firstHz > HIGHEST_START * nyquistHz) {
    warnings.push(
      `The file starts at ${hertz(firstHz)}, so the response from there to DC is extrapolated and a pulse's tail is uncertain; sweep from ${hertz(HIGHEST_START * nyquistHz)} or lower.`,
    );
  }
  return warnings;
}

/** Warnings about a through path. */
export function checkThrough(
  sweep: Sweep,
  { delayS, dcPhaseError }: SampledResponse,
  rateHz: number,
): string[] {
  const { frequenciesHz } = sweep;
  let stepHz = 0;
  for (let point = 1; point < frequenciesHz.length && frequenciesHz[point - 1] < rateHz; point++) {
    stepHz = Math.max(stepHz, frequenciesHz[point] - frequenciesHz[point - 1]);
  }
  const warnings: string[] = [];
  if (stepHz * delayS > MOST_TURNS_PER_STEP) {
    warnings.push(
      `The frequency step of ${hertz(stepHz)} is too coarse for a delay of ` +
        `${formatQuantity(delayS, 's', 3)}, so the delay and echoes may be misplaced; ` +
        `use steps of ${formatQuantity(0.25 / delayS, 'Hz', 2)} or less.`,
    );
  } else if (dcPhaseError > MOST_DC_PHASE_ERROR) {
    warnings.push(
      `The phase does not lead back to DC, so the frequency step of ${hertz(stepHz)} may be too coarse for the delay; use finer steps from a lower start.`,
    );
  }
  const [, gain] = extent(magnitudesOf(sweep))!;
  if (gain > MOST_PASSIVE_GAIN) {
    warnings.push(
      `The path has up to ${formatNumber(20 * Math.log10(gain), 3)} dB of gain, which no passive channel has; check the calibration and the option line.`,
    );
  }
  return warnings;
}
