import type { Findings } from '../../contract/findings';
import type { Metric } from '../../contract/run';
import { FIRST_SOUND_BIN, thinDensity, type Density } from '../../math/welch';
import { formatQuantity } from '../../text/quantity';
import { curvesFigure } from './curves';
import { noiseEfficiency, powerEfficiency } from './merit';
import { formatReading, meanMetric, spreadMetric, type Reading } from './spread';

const POINT_WIDTH = 1 / 25;
/** Where the ADC has more of the power than this, what is left of it is too uncertain. */
const LARGEST_ADC_SHARE = 0.75;

type Band = [number, number];

/** Input-referred, in V²/Hz. */
export interface NoiseSpectrum {
  name: string;
  /** For the plot. */
  frequenciesHz: number[];
  powers: number[];
  covered: Band;
  /** Of a band within `covered`, in V². */
  powerIn: (band: Band) => number;
  /** The white part that is the ADC's own, where that was measured. */
  adcPowerPerHz?: number;
}

export interface NoisePlan {
  fromHz: number;
  /** Between field and action potentials. */
  splitHz: number;
  toHz: number;
  /** By channel, where known. */
  currentsA: (number | undefined)[];
  bandwidthsHz: (number | undefined)[];
  supplyV: number | undefined;
  temperatureK: number;
}

export function spectrumOfDensity(
  name: string,
  density: Density,
  voltsPerUnit: number,
): NoiseSpectrum {
  const { binHz } = density;
  const powers = density.powers.map((power) => power * voltsPerUnit ** 2);
  const thinned = thinDensity({ binHz, powers }, POINT_WIDTH);
  return {
    name,
    // The last point is a single bin, and so far noisier than its neighbours.
    frequenciesHz: thinned.frequenciesHz.slice(0, -1),
    powers: thinned.powers.slice(0, -1),
    covered: [(FIRST_SOUND_BIN - 0.5) * binHz, (powers.length - 1) * binHz],
    powerIn: ([fromHz, toHz]) =>
      powers.reduce(
        (total, power, bin) =>
          total +
          power *
            Math.max(
              0,
              Math.min(toHz, (bin + 0.5) * binHz) - Math.max(fromHz, (bin - 0.5) * binHz),
            ),
        0,
      ),
  };
}

/** Between its points the density follows a power law, which is exact for white and 1/f noise. */
export function spectrumOfPoints(
  name: string,
  frequenciesHz: number[],
  powers: number[],
): NoiseSpectrum {
  const powerIn = ([fromHz, toHz]: Band): number =>
    frequenciesHz.slice(1).reduce((total, rightHz, at) => {
      const leftHz = frequenciesHz[at];
      const [lowHz, highHz] = [Math.max(fromHz, leftHz), Math.min(toHz, rightHz)];
      if (highHz <= lowHz) return total;
      const exponent = Math.log(powers[at + 1] / powers[at]) / Math.log(rightHz / leftHz) + 1;
      const span = Math.log(highHz / lowHz);
      const growth =
        Math.abs(exponent * span) < 1e-9 ? span : Math.expm1(exponent * span) / exponent;
      return total + powers[at] * leftHz * (lowHz / leftHz) ** exponent * growth;
    }, 0);
  return {
    name,
    frequenciesHz,
    powers,
    covered: [frequenciesHz[0], frequenciesHz.at(-1)!],
    powerIn,
  };
}

/** A lower bound where the spectrum covers only part of the band. */
function rmsIn(
  { covered, powerIn }: NoiseSpectrum,
  [fromHz, toHz]: Band,
  lessPerHz = 0,
): Reading | undefined {
  const [lowHz, highHz] = [Math.max(fromHz, covered[0]), Math.min(toHz, covered[1])];
  if (highHz <= lowHz) return undefined;
  const [power, less] = [powerIn([lowHz, highHz]), lessPerHz * (highHz - lowHz)];
  if (!(power > 0) || less > LARGEST_ADC_SHARE * power) return undefined;
  return {
    value: Math.sqrt(power - less),
    bound: lowHz > 1.01 * fromHz || highHz < 0.99 * toHz ? 'atLeast' : undefined,
  };
}

/** A channel that rests on a very wide code has no reading, through no fault of its amplifier. */
function meanOfKnown(
  label: string,
  readings: (Reading | undefined)[],
  unit: string,
  reason: string,
): Metric {
  const known = readings.filter((reading) => reading !== undefined);
  if (known.length === readings.length || known.length < 0.75 * readings.length)
    return meanMetric(label, readings, unit, reason);
  return meanMetric(`${label} (${known.length} of ${readings.length} channels)`, known, unit);
}

export function noiseFindings(spectra: readonly NoiseSpectrum[], plan: NoisePlan): Findings {
  const { fromHz, splitHz, toHz, currentsA, bandwidthsHz, supplyV, temperatureK } = plan;
  const knowsAdc = spectra.every(({ adcPowerPerHz }) => adcPowerPerHz !== undefined);
  const bands: Record<string, Band> = {
    noiseV: [fromHz, toHz],
    lowBandNoiseV: [fromHz, splitHz],
    highBandNoiseV: [splitHz, toHz],
  };
  const nameOf = (band: Band): string =>
    band.map((hertz) => formatQuantity(hertz, 'Hz')).join(' to ');
  const readings = Object.values(bands).map((band) =>
    spectra.map(
      (spectrum) =>
        rmsIn(spectrum, bands.noiseV, spectrum.adcPowerPerHz) &&
        rmsIn(spectrum, band, spectrum.adcPowerPerHz),
    ),
  );
  const [whole] = readings;
  const withAdc = spectra.map((spectrum) => rmsIn(spectrum, bands.noiseV));
  const reason = knowsAdc
    ? "the ADC's own noise hides it, or the record misses the band"
    : 'the data has no noise in that band';
  const nefs = whole.map((noise, channel): Reading | undefined => {
    const [currentA, bandwidthHz] = [currentsA[channel], bandwidthsHz[channel]];
    return noise && currentA && bandwidthHz
      ? { ...noise, value: noiseEfficiency(noise.value, currentA, bandwidthHz, temperatureK) }
      : undefined;
  });
  const lacking = ![...currentsA, ...bandwidthsHz].includes(undefined)
    ? reason
    : `it needs the amplifier's ${currentsA.includes(undefined) ? 'current' : 'bandwidth'}`;
  const metrics: Record<string, Metric> = {
    ...Object.fromEntries(
      Object.entries(bands).map(([key, band], at) => [
        key,
        meanOfKnown(`Noise, ${nameOf(band)}`, readings[at], 'V', reason),
      ]),
    ),
    ...(knowsAdc && {
      channelNoiseV: meanOfKnown(
        'Noise with that of the ADC',
        withAdc,
        'V',
        'the codes stand still',
      ),
    }),
    noiseSpreadV: spreadMetric(
      'Spread of the noise',
      whole.filter(Boolean).length > 1 ? whole.filter(Boolean) : whole,
      'V',
    ),
    nef: meanOfKnown('NEF', nefs, '', lacking),
    pef: meanOfKnown(
      'PEF',
      supplyV
        ? nefs.map((nef) => nef && { ...nef, value: powerEfficiency(nef.value, supplyV) })
        : [undefined],
      '',
      supplyV ? lacking : 'it needs the supply voltage',
    ),
  };
  const curves = spectra.map(({ name, frequenciesHz, powers }) => ({
    name,
    points: frequenciesHz.map((frequencyHz, at) => ({
      frequencyHz,
      value: Number((1e9 * Math.sqrt(powers[at])).toPrecision(4)),
    })),
  }));
  const figure = curvesFigure(
    `Input-referred noise density${knowsAdc ? ', with the ADC' : ''}`,
    { label: 'Density', unit: 'nV/√Hz', scale: 'log' },
    curves,
  );
  if (knowsAdc) {
    const meanPerHz = spectra.reduce(
      (total, { adcPowerPerHz }) => total + adcPowerPerHz! / spectra.length,
      0,
    );
    figure.guides = [{ axis: 'y', value: 1e9 * Math.sqrt(meanPerHz), label: 'The ADC alone' }];
  }
  return {
    metrics,
    details: {
      channels: spectra.map(({ name }, at) => ({
        name,
        noiseV: whole[at],
        channelNoiseV: withAdc[at],
        nef: nefs[at],
      })),
      currentsA,
      bandwidthsHz,
    },
    figures: [
      figure,
      {
        kind: 'table',
        title: 'Each channel',
        columns: ['Channel', ...Object.values(bands).map((band) => `${nameOf(band)} (µV)`), 'NEF'],
        rows: spectra.map(({ name }, at) => [
          name,
          ...readings.map((band) => formatReading(band[at], 1e6)),
          formatReading(nefs[at]),
        ]),
      },
    ],
  };
}
