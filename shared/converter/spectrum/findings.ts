import { metric, noMetric, type Findings } from '../../contract/findings';
import type { Metric, Qualifier } from '../../contract/run';
import { inputError } from '../../errors';
import { sum } from '../../math/arrays';
import { count } from '../../text/phrases';
import { fitSine, type SineFit } from '../sineFit';
import { analyseSpectrum, FEWEST_SAMPLES, type Spectrum, type SpectrumOptions } from './analyse';
import { clippedSamples } from './clipping';
import { harmonicRows, spectrumFigures, toDb } from './figures';

/** Where the spectrum cannot part the tone from DC, a fit below this is no sine. A triangle fits to 18.3 dB. */
const LEAST_FITTED_SNDR_DB = 20;
const DISAGREEMENT_DB = 0.5;

export interface ConverterRecord {
  /** Offset-binary codes, or volts. */
  samples: Float64Array;
  unit: 'LSB' | 'V';
  /** From end to end, in `unit`. */
  fullScale?: number;
  rateHz?: number;
  /** Why the samples cannot be trusted. */
  fault?: Fault;
}

interface Fault {
  reason: string;
  advice: string;
}

export interface SpectrumFindings extends Findings {
  metrics: Record<string, Metric>;
  warnings: string[];
}

const FAULTS: Record<NonNullable<Spectrum['fault']>, Fault> = {
  'no-tone': {
    reason: 'no tone stands out of the noise',
    advice: 'apply a sine, and check the wiring or the column',
  },
  'near-dc': {
    reason: 'too few cycles for the window to part the tone from DC',
    advice: 'capture 12 cycles or more, or a whole number of them',
  },
  'near-nyquist': {
    reason: 'the tone is too near half the sample rate',
    advice: 'move it, or capture a longer record',
  },
  'no-bins': {
    reason: 'too few samples to leave bins for the noise',
    advice: 'capture a longer record, or count fewer harmonics',
  },
};

export const enobOf = (sndrDb: number): number => (sndrDb - 1.76) / 6.02;

export function spectrumFindings(
  record: ConverterRecord,
  options: SpectrumOptions = {},
): SpectrumFindings {
  const { samples, unit, fullScale, rateHz } = record;
  const { length } = samples;
  if (length < FEWEST_SAMPLES) {
    throw inputError(
      'too-short',
      `A spectrum needs ${FEWEST_SAMPLES} samples, and there are ${length}; capture a longer record.`,
    );
  }
  const spectrum = analyseSpectrum(samples, options);
  const anyFit =
    spectrum.fault === 'no-tone' ? undefined : fitSine(samples, spectrum.guessedCycles / length);
  const fitSndrDb = anyFit ? toDb(anyFit.amplitude ** 2 / 2 / anyFit.residualRms ** 2) : NaN;
  const fit = spectrum.fault && !(fitSndrDb >= LEAST_FITTED_SNDR_DB) ? undefined : anyFit;
  const hasTone = !spectrum.fault || fit !== undefined;
  const sine = fit ?? { amplitude: Math.sqrt(2 * spectrum.tone.power), offset: spectrum.mean };
  const topCode = unit === 'LSB' && fullScale ? fullScale - 1 : undefined;
  const clipped = hasTone ? clippedSamples(samples, sine, topCode, Number(unit === 'LSB')) : 0;
  const clipping = {
    reason: `clipping: ${count(clipped, 'sample')} are cut off`,
    advice: 'lower the input or centre it',
  };
  const fatal = record.fault ?? (!hasTone ? FAULTS['no-tone'] : clipped > 0 ? clipping : undefined);
  const fault = fatal ?? (spectrum.fault && FAULTS[spectrum.fault]);

  const tonePower = spectrum.fault ? sine.amplitude ** 2 / 2 : spectrum.tone.power;
  const levelDbfs = fullScale ? toDb(tonePower / (fullScale ** 2 / 8)) : NaN;
  const sndrDb = spectrum.fault ? fitSndrDb : toDb(tonePower / spectrum.noiseAndDistortionPower);
  const sndrQualifier = spectrum.fault && 'fitted';
  const distortion = sum(spectrum.harmonics.map(({ power }) => power));
  const isNoise = distortion < 2 * sum(spectrum.harmonics.map(({ noisePower }) => noisePower));
  const hidden = spectrum.harmonics.filter(({ under }) => under !== undefined && under < 2);
  const lowHidden = hidden.find(({ order }) => order <= 3);
  const hiding =
    lowHidden && `harmonic ${lowHidden.order} falls on ${lowHidden.under ? 'the tone' : 'DC'}`;
  const noScale = fullScale
    ? undefined
    : `the full scale is unknown without ${unit === 'V' ? '--full-scale' : '--bits'}`;
  const noFit = fit ? undefined : 'the sine fit does not converge';
  const noTone = hasTone ? undefined : FAULTS['no-tone'].reason;
  const cyclesPerSample = fit?.cyclesPerSample ?? spectrum.tone.cycles / length;
  const unless = (
    reason: string | undefined,
    label: string,
    value: number,
    valueUnit: string,
    qualifier?: Qualifier,
  ): Metric =>
    reason ? noMetric(label, valueUnit, reason) : metric(label, value, valueUnit, qualifier);

  return {
    metrics: {
      sndrDb: unless(fatal?.reason, 'SNDR', sndrDb, 'dB', sndrQualifier),
      snrDb: unless(fault?.reason, 'SNR', toDb(tonePower / spectrum.noisePower), 'dB'),
      sfdrDb: unless(fault?.reason, 'SFDR', toDb(tonePower / spectrum.spur.power), 'dB'),
      thdDb: unless(
        fault?.reason ?? hiding,
        'THD',
        toDb(distortion / tonePower),
        'dB',
        isNoise ? 'atMost' : undefined,
      ),
      enob: unless(fatal?.reason, 'ENOB', enobOf(sndrDb), 'bits', sndrQualifier),
      enobFullScale: unless(
        fatal?.reason ?? noScale,
        'ENOB at full scale',
        enobOf(sndrDb - levelDbfs),
        'bits',
        sndrQualifier,
      ),
      signalDbfs: unless(fatal?.reason ?? noScale, 'Tone level', levelDbfs, 'dBFS'),
      frequencyHz: unless(
        noTone ?? (rateHz ? undefined : 'the rate is unknown without --sample-rate'),
        'Tone frequency',
        cyclesPerSample * (rateHz ?? NaN),
        'Hz',
      ),
      sineFitSndrDb: unless(fatal?.reason ?? noFit, 'SNDR by sine fit', fitSndrDb, 'dB'),
    },
    details: {
      samples: length,
      sampleRateHz: rateHz,
      window: spectrum.window,
      sideBins: spectrum.sideBins,
      coherent: spectrum.isCoherent,
      clippedSamples: clipped,
      ...(hasTone && { cycles: cyclesPerSample * length }),
      ...(!fault && { harmonics: harmonicRows(spectrum, rateHz) }),
      ...(fit && { sineFit: { ...fit, unit } }),
    },
    figures: spectrumFigures(record, spectrum, fit, fault === undefined),
    warnings: fault
      ? [
          `${fatal ? 'No figures' : 'Only the sine fit gives figures'}: ${fault.reason}; ${fault.advice}.`,
        ]
      : cautions(
          spectrum,
          hidden.map(({ order }) => order),
          fit,
          fitSndrDb - sndrDb,
        ),
  };
}

function cautions(
  spectrum: Spectrum,
  hiddenOrders: number[],
  fit: SineFit | undefined,
  fitLeadDb: number,
): string[] {
  const isLeaking =
    spectrum.window !== 'kaiser' && !spectrum.isCoherent && fitLeadDb > DISAGREEMENT_DB;
  // A short record's two estimates differ by chance: the window leaves about a quarter of its samples.
  const allowedDb = DISAGREEMENT_DB + 30 / Math.sqrt(spectrum.length);
  return [
    hiddenOrders.length > 0 &&
      `Harmonics that fall on the tone or on DC cannot be counted (${hiddenOrders.join(', ')}); choose a frequency that is no simple fraction of the sample rate.`,
    isLeaking &&
      `The record is not coherent, and this window's leakage costs ${fitLeadDb.toFixed(1)} dB of SNDR; use --window kaiser.`,
    !isLeaking &&
      fit !== undefined &&
      Math.abs(fitLeadDb) > allowedDb &&
      `The sine fit's SNDR is ${Math.abs(fitLeadDb).toFixed(1)} dB ${fitLeadDb < 0 ? 'lower' : 'higher'} than the spectrum's, which points to drift, wander or a glitch; look at the fit's residual.`,
  ].filter((warning) => warning !== false);
}
