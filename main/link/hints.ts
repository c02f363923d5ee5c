// The usual faults of a serial link, from their symptoms.
import type { RoundTripTimes } from '@shared/contract/link';
import type { LinkStatistics } from '@shared/contract/run';
import { benchError, type ChipbenchError } from '@shared/errors';
import { lineTimeMs } from '@shared/protocol/lineRate';
import { quote } from '@shared/text/phrases';
import type { Transport } from './transport';

/** FTDI's default is 16 ms. */
const LATENCY_TIMER_S = 0.012;

/** Why a request got no reply. `heard` is the start of what came instead. */
export function unanswered(
  { name, baud }: Transport,
  sent: Uint8Array,
  heard: Uint8Array,
): ChipbenchError {
  const search = baud
    ? `that it runs at ${baud} baud ("chipbench link search" tries others)`
    : 'the address';
  if (heard.length === 0) {
    const wiring = baud
      ? ' that TX goes to RX, that neither DTR nor RTS holds it in reset, and'
      : ' and';
    return benchError(
      'board-silent',
      `The board on ${name} does not answer; check its power, its gateware, the bridge's protocol,${wiring} ${search}.`,
    );
  }
  const text = Buffer.from(heard).toString('latin1');
  const garbled = (symptom: string, advice: string): ChipbenchError =>
    benchError('board-garbled', `${name} ${symptom}; ${advice}.`);
  if (Buffer.from(heard).includes(Buffer.from(sent.subarray(1, 16)))) {
    return garbled(
      'sends back what it is sent',
      'remove the link between TX and RX, or check that this is not a console',
    );
  }
  if (heard.every((byte) => byte === 0))
    return garbled('sends only zeros', `check that its TX is not held low, and ${search}`);
  const words = /[ -~]{12,}/.exec(text)?.[0].trim();
  if (words && text.replace(/[ -~\r\n\t]/g, '').length < text.length / 4) {
    return garbled(
      `sends text (${quote(words)}), as a console does`,
      "choose the bridge's port, which is often the adapter's other one",
    );
  }
  return garbled(
    'sends bytes but no valid reply',
    `check the cable, the board's gateware, and ${search}`,
  );
}

export function linkHints(
  baud: number | undefined,
  { roundTrips, retries, damagedFrames }: LinkStatistics,
  times: RoundTripTimes | undefined,
): string[] {
  const beyondLineS = (times?.meanS ?? 0) - lineTimeMs(100, baud) / 1000;
  return [
    damagedFrames > 0 &&
      'Frames get damaged; try a shorter cable, a common ground, or a lower baud rate that both clocks divide down to within 2 %.',
    damagedFrames === 0 &&
      retries > roundTrips / 20 &&
      'Requests are repeated although no reply is damaged; check the wire to the board, and that its gateware answers within 0.2 s.',
    baud !== undefined &&
      beyondLineS > LATENCY_TIMER_S &&
      "Replies are slow, as with an FTDI adapter's latency timer; set that to 1 ms (on Linux, in /sys/bus/usb-serial/devices/*/latency_timer).",
  ].filter((hint) => hint !== false);
}
