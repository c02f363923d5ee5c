// Frames in words, for the traffic monitor.
import { count } from '../text/phrases';
import { formatHex } from '../text/quantity';
import { ByteReader, MalformedPayload } from './bytes';
import type { Frame } from './frame';
import * as wire from './messages';
import { FrameType, REPLY_BIT, Status } from './messages';

const MOST_LISTED = 6;
const STATUS_TEXTS = [
  'done',
  'no register answers',
  'malformed request',
  'not supported',
  'no session, so the board was reset',
];
const SOURCE_TEXTS = ['stop the stream', 'start the live stream', 'start an injected stream'];

export type RegisterNamer = (address: number) => string | undefined;

function listed(items: readonly string[]): string {
  const more = items.length > MOST_LISTED ? `, and ${items.length - MOST_LISTED} more` : '';
  return items.slice(0, MOST_LISTED).join(', ') + more;
}

export function describeOperations(
  operations: readonly wire.Operation[],
  nameOf: RegisterNamer,
): string {
  const texts = operations.map((operation) => {
    if (operation.kind === 'wait') return `wait ${operation.durationUs} µs`;
    const place = nameOf(operation.address) ?? formatHex(operation.address, 16);
    return operation.kind === 'read'
      ? `read ${place}`
      : `write ${place} = ${formatHex(operation.value, 32)}`;
  });
  return listed(texts) || 'nothing to do';
}

export function describeWords(words: readonly number[]): string {
  return listed(words.map((word) => formatHex(word, 32)));
}

export function describeFrame(frame: Frame, nameOf: RegisterNamer): string {
  try {
    return frame.type === FrameType.damaged
      ? 'the board dropped a damaged frame'
      : `#${frame.sequence} ${describePayload(frame, nameOf)}`;
  } catch (error) {
    if (error instanceof MalformedPayload)
      return `#${frame.sequence} type ${formatHex(frame.type, 8)}, cut short`;
    throw error;
  }
}

function describePayload({ type, payload }: Frame, nameOf: RegisterNamer): string {
  const reader = new ByteReader(payload);
  const rest = <Item>(read: () => Item): Item[] => {
    const items: Item[] = [];
    while (reader.remaining > 0) items.push(read());
    return items;
  };
  switch (type) {
    case FrameType.hello:
      return 'hello';
    case FrameType.batch:
      return describeOperations(
        rest(() => wire.decodeOperation(reader)),
        nameOf,
      );
    case FrameType.stream:
      return SOURCE_TEXTS[reader.unsigned(1)] ?? 'unknown stream source';
    case FrameType.inject:
      return `inject at byte ${reader.unsigned(4)}`;
    case FrameType.window:
      return `window ${reader.unsigned(4)}${reader.unsigned(1) & 1 ? ', after an overflow' : ''}`;
    case FrameType.trigger:
      return `trigger in window ${reader.unsigned(4)}`;
    case FrameType.credit: {
      const { refused, acceptedBytes, freeBytes } = wire.decodeCredit(payload);
      return `credit: ${acceptedBytes} bytes taken, ${freeBytes} free${refused ? ', refused' : ''}`;
    }
  }
  if (
    ![FrameType.hello, FrameType.batch, FrameType.stream].some(
      (request) => type === (request | REPLY_BIT),
    )
  )
    return `unknown type ${formatHex(type, 8)}`;
  const status = reader.unsigned(1);
  if (status !== Status.ok) return STATUS_TEXTS[status] ?? `unknown status ${status}`;
  if (type === (FrameType.stream | REPLY_BIT))
    return `done, after ${count(reader.unsigned(4), 'window')}`;
  if (type === (FrameType.batch | REPLY_BIT))
    return `${reader.unsigned(2)} done ${describeWords(rest(() => reader.unsigned(4)))}`.trim();
  reader.take(4);
  const { chip, gatewareVersion, virtual } = wire.decodeIdentity(reader);
  return `${virtual ? 'virtual ' : ''}${JSON.stringify(chip)}, gateware ${gatewareVersion}`;
}
