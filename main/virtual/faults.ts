import { inputError } from '@shared/errors';
import { Random } from '@shared/math/random';
import { listAlternatives, quote } from '@shared/text/phrases';
import { parseQuantity } from '@shared/text/quantity';
import type { Transport } from '../link/transport';

const INSTRUMENT_FAULTS = ['timeout', 'error', 'nan', 'short-block'] as const;
export type InstrumentFault = (typeof INSTRUMENT_FAULTS)[number];
/** The analyser's sweep, counted from 1, from which on each fault shows. */
export type InstrumentFaults = Partial<Record<InstrumentFault, number>>;

/** A bad cable. Rates are per byte, in both directions. */
export interface Faults {
  corruptRate: number;
  dropRate: number;
  /** Added to everything that the board sends. */
  delayMs: number;
  stall?: { atS: number; forS: number };
  resetAtS?: number;
  instruments: InstrumentFaults;
}

/** Reads `corrupt=1e-3`, `drop=1e-4`, `delay=16`, `stall=2:0.5`, `reset=3`, `nan` and `timeout=3`, separately or joined by commas. */
export function parseFaults(texts: readonly string[]): Faults {
  const faults: Faults = { corruptRate: 0, dropRate: 0, delayMs: 0, instruments: {} };
  for (const text of texts.flatMap((joined) => joined.split(','))) {
    const [name, typed = ''] = text.trim().toLowerCase().split('=');
    const ofInstrument = INSTRUMENT_FAULTS.find((fault) => fault === name);
    if (ofInstrument && /^([1-9]\d*)?$/.test(typed)) {
      faults.instruments[ofInstrument] = Number(typed || 1);
      continue;
    }
    const timesS = typed
      .split(':')
      .map((time) => (/^[\d.]+ ?(ms|s)?$/.test(time) ? parseQuantity(time, 's') : NaN));
    if (typed === '' || timesS.every((timeS) => timeS <= 86_400)) {
      const [atS = 1, forS = Infinity] = typed === '' ? [] : timesS;
      if (name === 'stall' && timesS.length <= 2) {
        faults.stall = { atS, forS };
        continue;
      }
      if (name === 'reset' && timesS.length === 1) {
        faults.resetAtS = atS;
        continue;
      }
    }
    const isDelay = name === 'delay';
    const isKnown = (isDelay || name === 'corrupt' || name === 'drop') && typed !== '';
    const value = isKnown ? parseQuantity(isDelay ? typed.replace(/ ?ms$/, '') : typed) : NaN;
    if (!(value >= 0 && value <= (isDelay ? 60_000 : 1))) {
      throw inputError(
        'bad-fault',
        `${quote(text)} is not a fault; use corrupt=RATE or drop=RATE (0 to 1), ` +
          `delay=MS, stall=AT:FOR or reset=AT (in seconds), or for the analyser ` +
          `${listAlternatives(INSTRUMENT_FAULTS)}, with =SWEEP to start later.`,
      );
    }
    faults[isDelay ? 'delayMs' : name === 'drop' ? 'dropRate' : 'corruptRate'] = value;
  }
  return faults;
}

/** Wraps the board's end of a link. */
export function withFaults(transport: Transport, faults: Faults, seed: number): Transport {
  const damageIncoming = damager(faults, new Random(seed, 'faults towards the board'));
  const damageOutgoing = damager(faults, new Random(seed, 'faults towards the host'));
  return {
    name: transport.name,
    baud: transport.baud,
    listen: (listener) =>
      transport.listen({
        onData: (bytes) => listener.onData(damageIncoming(bytes)),
        onClosed: () => listener.onClosed(),
      }),
    write(bytes) {
      const damaged = damageOutgoing(bytes);
      if (faults.delayMs === 0) transport.write(damaged);
      else setTimeout(() => transport.write(damaged), faults.delayMs).unref();
    },
    pendingBytes: () => transport.pendingBytes(),
    close: () => transport.close(),
  };
}

function damager(
  { corruptRate, dropRate }: Faults,
  random: Random,
): (bytes: Uint8Array) => Uint8Array {
  if (corruptRate === 0 && dropRate === 0) return (bytes) => bytes;
  return (bytes) => {
    const damaged = new Uint8Array(bytes.length);
    let length = 0;
    for (const byte of bytes) {
      const draw = random.uniform();
      if (draw < dropRate) continue;
      damaged[length++] = draw < dropRate + corruptRate ? byte ^ random.uniform(1, 256) : byte;
    }
    return damaged.subarray(0, length);
  };
}
