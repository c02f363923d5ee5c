import { formatQuantity } from '../text/quantity';
import { framedBytes } from './frame';
import { WINDOW_HEADER_BYTES } from './messages';

/** 8N1: a start bit, eight data bits and a stop bit. */
export const LINE_BITS_PER_BYTE = 10;

/** The fastest rate that every common USB adapter offers; 16 CHT channels fit in it. */
export const DEFAULT_BAUD = 1_000_000;

export function lineTimeMs(bytes: number, baud: number | undefined): number {
  return baud ? (1000 * bytes * LINE_BITS_PER_BYTE) / baud : 0;
}

export function streamBaud(windowDataBytes: number, windowRateHz: number): number {
  return framedBytes(WINDOW_HEADER_BYTES + windowDataBytes) * LINE_BITS_PER_BYTE * windowRateHz;
}

/** A sentence where the stream cannot fit the line. A link with no baud rate has no such limit. */
export function lineRateWarning(
  neededBaud: number,
  baud: number | undefined,
  slowerAdvice: string,
): string | undefined {
  if (baud === undefined || neededBaud <= baud) return undefined;
  return (
    `This configuration streams at up to ${formatQuantity(neededBaud, 'baud', 3)} with framing, but the ` +
    `port runs at ${formatQuantity(baud, 'baud')}, so windows can be lost; raise the baud rate ` +
    `or ${slowerAdvice}.`
  );
}
