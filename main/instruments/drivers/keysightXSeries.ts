// The log plot of the phase-noise application (N9068) on an X-series signal analyser.
import type { PhaseNoiseTrace } from '@shared/pll/signals';
import type { Driver } from '../driver';
import type { Scpi } from '../scpi';
import * as common from './phaseNoise';

const HIGHEST_OFFSET_HZ = 44.5e9;
const LOWEST_STOP_HZ = 100;
const NARROWEST_SPAN_HZ = 10;
/** Dense enough for a spur to span several points. */
const POINTS_PER_DECADE = 400;
const [FEWEST_POINTS, MOST_POINTS] = [601, 20_001];
const OFFSETS = ':SENS:LPL:FREQ:OFFS';

export const keysightXSeries: Driver = {
  kind: 'phaseNoiseAnalyser',
  title: 'Keysight X-series (N90xx)',
  maker: /keysight|agilent/i,
  model: /^N90[0-4]\d[A-Z]/i,
  open: (scpi) => ({ measure: (range, signal) => measure(scpi.until(signal), range) }),
};

async function measure(scpi: Scpi, range: common.OffsetRange): Promise<PhaseNoiseTrace> {
  common.checkOffsets(scpi, range, HIGHEST_OFFSET_HZ);
  const startHz = Math.floor(range.fromHz);
  const stopHz = Math.max(Math.ceil(range.toHz), LOWEST_STOP_HZ, startHz + NARROWEST_SPAN_HZ);
  const wantedPoints = 1 + Math.ceil(POINTS_PER_DECADE * Math.log10(stopHz / startHz));

  await selectLogPlot(scpi);
  await common.needingCarrier(
    scpi.complete(':SENS:FREQ:CARR:SEAR', common.SET_UP_WITHIN_S, ':ABOR'),
  );
  await scpi.set(`${OFFSETS}:STAR ${startHz}`);
  await scpi.set(`${OFFSETS}:STOP ${stopHz}`);
  await scpi.set(
    `:SENS:LPL:SWE:POIN ${Math.min(Math.max(wantedPoints, FEWEST_POINTS), MOST_POINTS)}`,
  );
  await common.confirmOffsets(scpi, [`${OFFSETS}:STAR?`, `${OFFSETS}:STOP?`], range);
  // Not READ, which would sweep again for each result and cannot be cancelled.
  await common.needingCarrier(scpi.complete(':INIT:LPL', common.SWEEP_WITHIN_S, ':ABOR'));
  return common.fetchTrace(scpi, ':FETC:LPL3?', range, await fetchCarrierHz(scpi));
}

async function selectLogPlot(scpi: Scpi): Promise<void> {
  await scpi.clearStatus();
  if (!/\bPNOISE\b/i.test(await scpi.text(':INST:CAT?'))) {
    throw scpi.link.fault(
      'instrument-option',
      'does not list PNOISE for ":INST:CAT?"; install its phase-noise application, or use another analyser',
    );
  }
  await scpi.complete(':INST:SEL PNOISE', common.SET_UP_WITHIN_S);
  for (const command of [':CONF:LPL', ':INIT:CONT 0', ':FORM REAL,64', ':FORM:BORD SWAP']) {
    await scpi.set(command);
  }
}

/** The first two of seven results are the carrier's power and frequency. */
async function fetchCarrierHz(scpi: Scpi): Promise<number> {
  const query = ':FETC:LPL1?';
  const results = await scpi.values(query);
  if (results.length !== 7 || results[0] < common.WEAKEST_CARRIER_DBM) {
    throw common.noCarrier(scpi, query);
  }
  const [, carrierHz] = scpi.real(query, results.slice(0, 2));
  if (carrierHz <= 0) throw common.noCarrier(scpi, query);
  return carrierHz;
}
