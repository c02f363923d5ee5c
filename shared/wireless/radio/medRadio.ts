// A keyed carrier's emission bandwidth and power, against the MedRadio bands.
import FFT from 'fft.js';
import type { LineFigure } from '../../contract/figure';
import { metric } from '../../contract/findings';
import { clamp, indices, sum } from '../../math/arrays';
import { formatNumber, formatQuantity } from '../../text/quantity';
import { dbm, metricOr, type Found } from '../metrics';
import { MEDRADIO_BANDS, medRadioLimitDbm } from './masks';
import { LOAD_OHMS, type MaskCheck, type RadioOptions } from './options';
import type { Bursts } from './pulses';
import { binPowers, edgesOf, largestAt } from './transforms';

/** A steady tone is 3.3 bins wide at −20 dB under a Hann window. */
const FEWEST_BINS_ACROSS = 20;
const MOST_PLOTTED = 2000;
const hertz = (value: number): string => formatQuantity(value, 'Hz', 5);

export function checkMedRadio(bursts: Bursts, { intervalS, gainDb }: RadioOptions): MaskCheck {
  const longest = 2 ** Math.floor(Math.log2(bursts.volts.length));
  // §95.2503 asks for a peak detector, and a resolution near 1 % of the emission's bandwidth.
  let size = longest;
  let powers = heldPeaks(bursts.volts, size);
  const [coarseLow, coarseHigh] = edgesOf(powers, 20);
  const wanted = 2 ** Math.round(Math.log2((150 * size) / (coarseHigh - coarseLow)));
  if (wanted < size) powers = heldPeaks(bursts.volts, (size = wanted));

  const binHz = 1 / (size * intervalS);
  const [lowHz, highHz] = edgesOf(powers, 20).map((bin) => bin * binHz);
  const carrierHz = largestAt(powers) * binHz;
  const peakDbm = dbm(topV(bursts) ** 2 / (2 * LOAD_OHMS)) + gainDb;
  const isResolved = highHz - lowHz >= FEWEST_BINS_ACROSS * binHz;
  const bandwidth: Found = isResolved ? highHz - lowHz : 'the capture is too short to resolve it';
  const band = MEDRADIO_BANDS.find(({ fromHz, toHz }) => carrierHz >= fromHz && carrierHz <= toHz);
  const failures: string[] = [];
  let margin: Found = isResolved ? 'the carrier is in no band' : bandwidth;
  if (!isResolved) {
    failures.push('The capture is too short to resolve the emission; capture 20 bits or more.');
  } else if (!band) {
    failures.push(`The carrier, ${hertz(carrierHz)}, is in no MedRadio band; move it.`);
  } else {
    const name = `${hertz(band.fromHz)} to ${hertz(band.toHz)}`;
    if (highHz - lowHz > band.widestHz) {
      failures.push(
        `The emission is ${hertz(highHz - lowHz)} wide, and ${name} allows ${hertz(band.widestHz)}; lower the bit rate, or shape the pulses.`,
      );
    } else if (lowHz < band.fromHz || highHz > band.toHz) {
      failures.push(`The emission leaves ${name}; move the carrier towards its middle.`);
    }
    margin = medRadioLimitDbm(band, highHz - lowHz) - peakDbm;
    if (margin < 0) failures.push(`The EIRP is ${formatNumber(-margin, 3)} dB too high; lower it.`);
  }
  return {
    carrierHz,
    metrics: {
      bandwidthHz: metricOr('Bandwidth at −20 dB', bandwidth, 'Hz'),
      peakEirpDbm: metric('Peak EIRP', peakDbm, 'dBm'),
      maskMarginDb: metricOr('Margin to the power limit', margin, 'dB'),
    },
    figures: [bandFigure(powers, binHz, Math.max(2 * (highHz - lowHz), band?.widestHz ?? 0))],
    failures,
    warnings: [],
  };
}

/** The highest mean over the middle half of a pulse, which noise lifts less than one sample. */
function topV({ envelope, pulses }: Bursts): number {
  return pulses.reduce((highest, { rise, fall }) => {
    const quarter = (fall - rise) / 4;
    const middle = envelope.subarray(Math.floor(rise + quarter), Math.ceil(fall - quarter) + 1);
    return Math.max(highest, sum(middle) / middle.length);
  }, 0);
}

/** The largest value of each bin over half-overlapping segments under a Hann window. */
function heldPeaks(volts: Float64Array, size: number): Float64Array {
  const fft = new FFT(size);
  const window = new Float64Array(size).map((_, at) => Math.sin((Math.PI * at) / size) ** 2);
  const held = new Float64Array(size / 2 + 1);
  for (let start = 0; start + size <= volts.length; start += size / 2) {
    const segment = window.map((weight, at) => weight * volts[start + at]);
    binPowers(segment, fft).forEach((power, bin) => (held[bin] = Math.max(held[bin], power)));
  }
  return held;
}

function bandFigure(powers: Float64Array, binHz: number, reachHz: number): LineFigure {
  const peak = largestAt(powers);
  const reach = clamp(Math.ceil(reachHz / binHz), 10, MOST_PLOTTED / 2);
  const bins = indices(2 * reach + 1)
    .map((index) => peak - reach + index)
    .filter((bin) => bin >= 0 && bin < powers.length);
  const x = bins.map((bin) => (bin * binHz) / 1e6);
  const y = bins.map((bin) => Math.max(-120, 10 * Math.log10(powers[bin] / powers[peak])));
  return {
    kind: 'line',
    title: 'MedRadio pre-check',
    x: { label: 'Frequency', unit: 'MHz', range: [x[0], x.at(-1)!] },
    y: { label: 'Level under the peak', unit: 'dB', range: [-70, 5] },
    series: [{ label: 'Peak hold', style: 'line', x, y }],
    guides: [{ axis: 'y', value: -20, label: '−20 dB' }],
    spans: MEDRADIO_BANDS.map(({ fromHz, toHz }) => ({
      from: Math.max(fromHz / 1e6, x[0]),
      to: Math.min(toHz / 1e6, x.at(-1)!),
      label: 'MedRadio',
    })).filter(({ from, to }) => from < to),
  };
}
