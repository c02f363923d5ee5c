// The payloads of docs/protocol.md, in both directions.
import { concatenateBytes } from '../math/arrays';
import { ByteReader, littleEndian, MalformedPayload } from './bytes';

export const PROTOCOL_VERSION = 1;

export const FrameType = {
  hello: 0x01,
  batch: 0x02,
  stream: 0x03,
  inject: 0x04,
  credit: 0x84,
  window: 0x90,
  trigger: 0x91,
  damaged: 0xff,
} as const;

/** A reply has its request's type with this bit set, and starts with a status byte. */
export const REPLY_BIT = 0x80;

export const Status = { ok: 0, busError: 1, malformed: 2, unsupported: 3, noSession: 4 } as const;

export const StreamSource = { stopped: 0, live: 1, injected: 2 } as const;

export interface Identity {
  protocolVersion: number;
  virtual: boolean;
  gatewareVersion: string;
  chipRevision: number;
  /** The longest request payload that the board takes, and the longest reply that it holds. */
  largestPayloadBytes: number;
  /** Zero where the board cannot inject. */
  injectionBufferBytes: number;
  chip: string;
}

export function encodeIdentity(identity: Identity): Uint8Array {
  const name = new TextEncoder().encode(identity.chip);
  return concatenateBytes([
    Uint8Array.of(identity.protocolVersion, identity.virtual ? 1 : 0),
    Uint8Array.from(identity.gatewareVersion.split('.'), Number),
    littleEndian(identity.chipRevision, 1),
    littleEndian(identity.largestPayloadBytes, 2),
    littleEndian(identity.injectionBufferBytes, 4),
    littleEndian(name.length, 1),
    name,
  ]);
}

export function decodeIdentity(reader: ByteReader): Identity {
  return {
    protocolVersion: reader.unsigned(1),
    virtual: (reader.unsigned(1) & 1) === 1,
    gatewareVersion: reader.take(3).join('.'),
    chipRevision: reader.unsigned(1),
    largestPayloadBytes: reader.unsigned(2),
    injectionBufferBytes: reader.unsigned(4),
    chip: new TextDecoder().decode(reader.take(reader.unsigned(1))),
  };
}

export type Operation =
  | { kind: 'read'; address: number }
  | { kind: 'write'; address: number; value: number }
  | { kind: 'wait'; durationUs: number };

const OPERATION_CODES = { read: 1, write: 2, wait: 3 } as const;
export const OPERATION_BYTES = { read: 5, write: 9, wait: 5 } as const;

export const LONGEST_WAIT_US = 0xffffffff;

export function encodeOperations(operations: readonly Operation[]): Uint8Array {
  return concatenateBytes(
    operations.flatMap((operation) => [
      Uint8Array.of(OPERATION_CODES[operation.kind]),
      littleEndian(operation.kind === 'wait' ? operation.durationUs : operation.address, 4),
      ...(operation.kind === 'write' ? [littleEndian(operation.value, 4)] : []),
    ]),
  );
}

export function decodeOperation(reader: ByteReader): Operation {
  const code = reader.unsigned(1);
  const argument = reader.unsigned(4);
  if (code === OPERATION_CODES.read) return { kind: 'read', address: argument };
  if (code === OPERATION_CODES.wait) return { kind: 'wait', durationUs: argument };
  if (code !== OPERATION_CODES.write) throw new MalformedPayload('Unknown operation.');
  return { kind: 'write', address: argument, value: reader.unsigned(4) };
}

/** One window of a chip's output. What `data` holds is the chip's business. */
export interface StreamWindow {
  counter: number;
  /** The board had no room for the windows just before this one. */
  afterOverflow: boolean;
  data: Uint8Array;
}

export const WINDOW_HEADER_BYTES = 5;

export function encodeWindow({ counter, afterOverflow, data }: StreamWindow): Uint8Array {
  return concatenateBytes([littleEndian(counter, 4), Uint8Array.of(afterOverflow ? 1 : 0), data]);
}

export function decodeWindow(payload: Uint8Array): StreamWindow {
  const reader = new ByteReader(payload);
  return {
    counter: reader.unsigned(4),
    afterOverflow: (reader.unsigned(1) & 1) === 1,
    data: reader.take(),
  };
}

/** A rising edge at the board's trigger input. It says where it lies, whatever else is lost. */
export interface Trigger {
  /** Of the window that was being sampled. */
  counter: number;
  /** The first sample of that window at or after the edge, from 0. */
  sample: number;
  /** Edges since the stream began, this one included, sent or not. */
  edges: number;
}

export function encodeTrigger({ counter, sample, edges }: Trigger): Uint8Array {
  return concatenateBytes([
    littleEndian(counter, 4),
    littleEndian(sample, 2),
    littleEndian(edges, 4),
  ]);
}

export function decodeTrigger(payload: Uint8Array): Trigger {
  const reader = new ByteReader(payload);
  return { counter: reader.unsigned(4), sample: reader.unsigned(2), edges: reader.unsigned(4) };
}

export interface Injection {
  offset: number;
  data: Uint8Array;
}

export const INJECTION_HEADER_BYTES = 4;

export function encodeInjection({ offset, data }: Injection): Uint8Array {
  return concatenateBytes([littleEndian(offset, 4), data]);
}

export function decodeInjection(payload: Uint8Array): Injection {
  const reader = new ByteReader(payload);
  return { offset: reader.unsigned(4), data: reader.take() };
}

export interface Credit {
  /** The last injection did not start at `acceptedBytes`, or did not fit. */
  refused: boolean;
  acceptedBytes: number;
  freeBytes: number;
}

export function encodeCredit({ refused, acceptedBytes, freeBytes }: Credit): Uint8Array {
  return concatenateBytes([
    Uint8Array.of(refused ? 1 : 0),
    littleEndian(acceptedBytes, 4),
    littleEndian(freeBytes, 4),
  ]);
}

export function decodeCredit(payload: Uint8Array): Credit {
  const reader = new ByteReader(payload);
  return {
    refused: (reader.unsigned(1) & 1) === 1,
    acceptedBytes: reader.unsigned(4),
    freeBytes: reader.unsigned(4),
  };
}
