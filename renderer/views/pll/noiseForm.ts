// The form of `pll.phase-noise` holds the bands, so typing and dragging are the same edit.
import type { Run } from '@shared/contract/run';
import { inputError, withPlace } from '@shared/errors';
import type { NoiseOptions } from '@shared/pll/phaseNoise/analyse';
import type { Band, Curve } from '@shared/pll/phaseNoise/integrate';
import { USUAL_SPUR_THRESHOLD_DB } from '@shared/pll/phaseNoise/spurs';
import { bandsOf, parseLimit, USUAL_BOARD_BAND } from '@shared/pll/phaseNoise/typed';
import { formatQuantity, parseQuantity } from '@shared/text/quantity';
import { fillForm, type FormValues } from '../../state/workspace';

export const NOISE_FORM = 'pll.phase-noise';
/** What the form holds for the other source is left out of a run. */
export const WITHOUT_FILE = { file: '', trace: '', carrier: '', rbw: '', overlay: '' };
export const WITHOUT_BOARD = { detectors: '', reference: '', sweep: '' };

/** Throws for text that will not do. Only the engine reads a mask file, so that is the run's. */
export function optionsOfForm(
  form: FormValues,
  run: Run,
  runMask: Curve | undefined,
): NoiseOptions {
  const read = (
    name: string,
    label: string,
    unit: string,
    least = Number.MIN_VALUE,
  ): number | undefined => {
    if (!form[name]?.trim()) return undefined;
    const value = withPlace(label, () => parseQuantity(form[name], unit));
    if (value >= least) return value;
    throw inputError(
      'out-of-range',
      `${label} cannot be ${formatQuantity(value, unit)}; raise it.`,
    );
  };
  const isFile = run.parameters.file !== undefined;
  const further = (form.band ?? '').split('\n').filter((line) => line.trim());
  const first = { fromHz: read('from', 'From', 'Hz'), toHz: read('to', 'To', 'Hz') };
  const fileMask = form.mask && run.parameters.mask ? runMask : undefined;
  return {
    bands: bandsOf(first, further, isFile ? undefined : USUAL_BOARD_BAND),
    carrierHz: isFile ? read('carrier', 'Carrier', 'Hz') : undefined,
    divider: read('divider', 'Divider', '', 1) ?? 1,
    spurs: form.spurs === 'exclude' ? 'exclude' : 'include',
    spurThresholdDb: read('spurThreshold', 'Spur threshold', 'dB', 1) ?? USUAL_SPUR_THRESHOLD_DB,
    mask: form.limit?.trim() ? parseLimit(form.limit) : fileMask,
    powerW: read('power', 'Power', 'W'),
  };
}

export function bandFields([first, ...further]: readonly Band[]): FormValues {
  const typed = (offsetHz: number): string => formatQuantity(offsetHz, 'Hz', 9);
  return {
    from: typed(first.fromHz),
    to: typed(first.toHz),
    band: further.map(({ fromHz, toHz }) => `${typed(fromHz)} to ${typed(toHz)}`).join('\n'),
  };
}

export function setBands(bands: readonly Band[]): void {
  fillForm(NOISE_FORM, bandFields(bands));
}

/** What makes a new run analyse the same traces. A board's are in its run, and are not measured again. */
export function sourceFields({ parameters }: Run, savedTraces: string | undefined): FormValues {
  if (parameters.file === undefined)
    return { ...WITHOUT_BOARD, ...WITHOUT_FILE, file: savedTraces ?? '' };
  const own = ['file', 'trace', 'rbw', 'overlay'].map((name): [string, string] => [
    name,
    [parameters[name]].flat().join('\n'),
  ]);
  return { ...WITHOUT_BOARD, ...Object.fromEntries(own) };
}
