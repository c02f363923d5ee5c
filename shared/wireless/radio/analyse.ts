// A transmitter's capture: its pulse, its energy and its spectrum.
import type { LineFigure } from '../../contract/figure';
import { metric, type Findings } from '../../contract/findings';
import { inputError } from '../../errors';
import { indices } from '../../math/arrays';
import { dot } from '../../math/dense';
import { formatQuantity } from '../../text/quantity';
import { mean, metricOr } from '../metrics';
import { MEDRADIO_BANDS, UWB_BAND } from './masks';
import { checkMedRadio } from './medRadio';
import { LOAD_OHMS, type RadioOptions } from './options';
import { findBursts, singlePulses, type Bursts, type Pulse } from './pulses';
import { checkUwb, gatesOf } from './uwb';

/** Above 2, which leaves room for the pulse's own bandwidth. */
const FEWEST_SAMPLES_PER_CYCLE = 2.5;
const CARRIER_WITHIN = 0.2;
const MOST_PLOTTED = 4000;
const hertz = (value: number): string => formatQuantity(value, 'Hz');

export type RadioFindings = Findings & { warnings: string[] };

export function analyseRadio(samples: Float64Array, options: RadioOptions): RadioFindings {
  const { intervalS, mask, onesShare } = options;
  checkSampleRate(options);
  const bursts = findBursts(samples);
  const singles = singlePulses(bursts.pulses);
  const check = (mask === 'uwb' ? checkUwb : checkMedRadio)(bursts, options);
  checkCarrier(check.carrierHz, options);
  const widthS = intervalS * mean(singles.map(({ rise, fall }) => fall - rise));
  if (mask === 'uwb' && widthS * options.bitRateHz! > 1) {
    throw inputError('bad-parameter', 'A pulse lasts longer than a bit; check --rate and --mask.');
  }
  const gates = gatesOf({ ...bursts, pulses: mask === 'uwb' ? bursts.pulses : [] });
  const energyJ = (volts: Float64Array): number => (dot(volts, volts) * intervalS) / LOAD_OHMS;
  const bits = (options.bitRateHz ?? NaN) * intervalS * samples.length;
  const perBitJ =
    mask === 'uwb' ? onesShare * mean(gates.map(energyJ)) : energyJ(bursts.volts) / bits;
  return {
    metrics: {
      pulseWidthS: metric('Pulse width', widthS, 's'),
      carrierHz: metric('Centre frequency', check.carrierHz, 'Hz'),
      outputPerBitJ: metricOr('Energy a bit into 50 Ω', perBitJ || 'give --rate', 'J'),
      ...check.metrics,
    },
    details: { pulses: bursts.pulses.length, sampleRateHz: 1 / intervalS },
    figures: [...check.figures, pulseFigure(bursts, singles[0], intervalS)],
    failures: check.failures,
    warnings: check.warnings,
  };
}

/** An alias looks like any other signal, so the rate is judged by what may have been sent. */
function checkSampleRate({ intervalS, carrierHz, mask }: RadioOptions): void {
  const highestHz = carrierHz ?? (mask === 'uwb' ? UWB_BAND : MEDRADIO_BANDS.at(-1)!).toHz;
  const neededHz = FEWEST_SAMPLES_PER_CYCLE * highestHz;
  if (neededHz * intervalS <= 1 + 1e-6) return;
  const [has, needs] = [1 / intervalS, neededHz].map((rate) => formatQuantity(rate, 'S/s'));
  throw inputError(
    'undersampled',
    `At ${has}, a carrier of ${hertz(highestHz)} is undersampled; capture at ${needs} or more${carrierHz ? '' : ', or give --carrier if it is lower'}.`,
  );
}

function checkCarrier(foundHz: number, { carrierHz = foundHz, intervalS }: RadioOptions): void {
  const isSampled = foundHz * intervalS * FEWEST_SAMPLES_PER_CYCLE < 1.05;
  if (isSampled && Math.abs(foundHz / carrierHz - 1) <= CARRIER_WITHIN) return;
  throw inputError(
    'undersampled',
    `The spectrum centres on ${hertz(foundHz)}, which may be an alias; check --carrier, and the sample rate.`,
  );
}

function pulseFigure(bursts: Bursts, { rise, fall }: Pulse, intervalS: number): LineFigure {
  const from = Math.max(0, Math.floor(rise - 0.7 * (fall - rise)));
  const to = Math.min(bursts.volts.length, Math.ceil(fall + 0.7 * (fall - rise)));
  const stride = Math.ceil((to - from) / MOST_PLOTTED);
  const shown = indices(Math.floor((to - from) / stride)).map((index) => from + index * stride);
  const timeNs = (at: number): number => 1e9 * (at - rise) * intervalS;
  const seriesOf = (label: string, volts: Float64Array): LineFigure['series'][number] => ({
    label,
    style: 'line',
    x: shown.map(timeNs),
    y: shown.map((at) => 1e3 * volts[at]),
  });
  return {
    kind: 'line',
    title: 'One pulse',
    x: { label: 'Time', unit: 'ns' },
    y: { label: 'Voltage', unit: 'mV' },
    // A carrier that was thinned out would be drawn as its alias.
    series: [
      ...(stride === 1 ? [seriesOf('Samples', bursts.volts)] : []),
      seriesOf('Envelope', bursts.envelope),
    ],
    spans: [{ from: 0, to: timeNs(fall), label: 'Width at half height' }],
  };
}
