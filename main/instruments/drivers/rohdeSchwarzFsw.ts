// The phase-noise application of an R&S FSW (option K40) or FSWP.
import type { PhaseNoiseTrace } from '@shared/pll/signals';
import type { Driver } from '../driver';
import type { Scpi } from '../scpi';
import * as common from './phaseNoise';

/** A sweep starts and stops on one of these: 1 Hz, 3 Hz, 10 Hz … 30 GHz. */
const HALF_DECADES_HZ = Array.from({ length: 22 }, (_, at) =>
  Number(`${at % 2 ? 3 : 1}e${at >> 1}`),
);

export const rohdeSchwarzFsw: Driver = {
  kind: 'phaseNoiseAnalyser',
  title: 'R&S FSW(P)',
  maker: /rohde|r&s/i,
  model: /^FSWP?(-?\d|$)/i,
  open: (scpi) => ({ measure: (range, signal) => measure(scpi.until(signal), range) }),
};

async function measure(scpi: Scpi, range: common.OffsetRange): Promise<PhaseNoiseTrace> {
  common.checkOffsets(scpi, range, HALF_DECADES_HZ.at(-1)!);
  const startHz = HALF_DECADES_HZ.filter((edgeHz) => edgeHz <= range.fromHz).at(-1)!;
  const stopHz = HALF_DECADES_HZ.find((edgeHz) => edgeHz >= range.toHz)!;

  await scpi.clearStatus();
  await scpi.complete(await channelCommand(scpi), common.SET_UP_WITHIN_S);
  await scpi.set('INIT:CONT 0');
  await scpi.set('FORM ASC');
  // The FSWP searches for the carrier as part of each sweep.
  if (/^FSWP/i.test(scpi.link.model)) await scpi.set('SENS:ADJ:CONF:FREQ:AUT ON');
  else await common.needingCarrier(scpi.complete('SENS:ADJ:ALL', common.SET_UP_WITHIN_S, 'ABOR'));

  // In the order that keeps the start below the stop throughout.
  const limits = [`SENS:FREQ:STAR ${startHz}`, `SENS:FREQ:STOP ${stopHz}`];
  if (startHz >= (await scpi.number('SENS:FREQ:STOP?'))) limits.reverse();
  for (const limit of limits) await scpi.set(limit);
  await common.confirmOffsets(scpi, ['SENS:FREQ:STAR?', 'SENS:FREQ:STOP?'], range);
  await common.needingCarrier(scpi.complete('INIT', common.SWEEP_WITHIN_S, 'ABOR'));

  const [levelQuery, frequencyQuery] = ['FETC:PNO1:MEAS:LEV?', 'FETC:PNO1:MEAS:FREQ?'];
  const levelDbm = await scpi.number(levelQuery);
  if (levelDbm < common.WEAKEST_CARRIER_DBM) throw common.noCarrier(scpi, levelQuery);
  const carrierHz = await scpi.number(frequencyQuery);
  if (carrierHz <= 0) throw common.noCarrier(scpi, frequencyQuery);
  return common.fetchTrace(scpi, 'TRAC1? TRACE1', range, carrierHz);
}

/** A phase-noise channel that is open already is used, with the user's averaging and bandwidths. */
async function channelCommand(scpi: Scpi): Promise<string> {
  // Types and names in turn, each in quotes, which stay on.
  const listed = (await scpi.text('INST:LIST?')).match(/'(?:[^']|'')*'|"(?:[^"]|"")*"/g) ?? [];
  const at = listed.findIndex((type, index) => index % 2 === 0 && /^.PNO(ISE)?.$/i.test(type));
  const name = at < 0 ? undefined : listed[at + 1];
  return name ? `INST:SEL ${name}` : "INST:CRE:NEW PNOISE, 'chipbench'";
}
