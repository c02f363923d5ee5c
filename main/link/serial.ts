import type { EventEmitter } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import type { PortInfo } from '@shared/contract/api';
import type { ModemLines } from '@shared/contract/link';
import { benchError, type ChipbenchError } from '@shared/errors';
import { systemErrorCode } from '../files/errors';
import { streamTransport, type Transport } from './transport';

const [UV_READABLE, UV_WRITABLE] = [1, 2];

type Poller = EventEmitter & { poll(events?: number): void };
type ListedPort = { path: string } & Partial<
  Record<'manufacturer' | 'vendorId' | 'productId' | 'serialNumber', string>
>;

// `serialport` is loaded on first use: its native binding costs start-up time. So would the parsers
// and the mock that its index loads.

export async function openSerial(
  path: string,
  baud: number,
  { dtr, rts }: ModemLines = {},
): Promise<Transport> {
  refuseOrdinaryFile(path);
  const { SerialPort } = await import('serialport/dist/serialport');
  // Without hupcl, Windows leaves DTR off when it opens the port.
  const port = new SerialPort({
    path,
    baudRate: baud,
    autoOpen: false,
    lock: true,
    hupcl: dtr !== false,
  });
  await new Promise<void>((resolve, reject) => {
    port.open((error) => (error ? reject(explainOpenError(error, path, baud)) : resolve()));
  });
  const { poller } = port.port as { poller?: Poller };
  if (poller) pollBothWays(poller);
  const transport = streamTransport(port, {
    name: path,
    baud,
    close: () => new Promise((resolve) => (port.isOpen ? port.close(() => resolve()) : resolve())),
  });
  // The binding asserts any line that a call leaves out.
  let lines = { dtr: true, rts: true };
  transport.setLines = (change) =>
    new Promise((resolve, reject) => {
      const wanted = { dtr: change.dtr ?? lines.dtr, rts: change.rts ?? lines.rts };
      port.set(wanted, (error) => {
        if (error)
          return reject(
            benchError('no-lines', `DTR and RTS cannot be set on ${path}; leave them as they are.`),
          );
        lines = wanted;
        resolve();
      });
    });
  if (dtr === undefined && rts === undefined) return transport;
  await transport.setLines({ dtr, rts }).catch(async (error) => {
    await transport.close();
    throw error;
  });
  return transport;
}

/**
 * On Linux and macOS, the binding forgets a waiting write when a read starts to wait, and the other
 * way round (`Poller::poll` in bindings-cpp 13), so a port whose buffer once filled would stall.
 */
function pollBothWays(poller: Poller): void {
  const poll = poller.poll.bind(poller);
  const awaited = (name: string, flag: number): number => (poller.listenerCount(name) ? flag : 0);
  poller.poll = (events = 0) =>
    poll(events | awaited('readable', UV_READABLE) | awaited('writable', UV_WRITABLE));
}

/** The binding would open a file too, and the first request would overwrite its start. */
function refuseOrdinaryFile(path: string): void {
  if (process.platform === 'win32') return;
  try {
    if (statSync(path).isCharacterDevice()) return;
  } catch (error) {
    // Opening it says what is wrong.
    if (systemErrorCode(error)) return;
  }
  throw benchError('not-a-port', `${path} is not a serial port; "chipbench ports" lists them.`);
}

/** The binding gives no error codes, only the system's words. */
export function explainOpenError({ message }: Error, path: string, baud: number): ChipbenchError {
  if (/no such file|no such device|not found|not a directory/i.test(message)) {
    return benchError(
      'port-missing',
      `There is no serial port ${path}; check the cable, and see "chipbench ports" for the list.`,
    );
  }
  // Windows says "Access denied" for a port that is open elsewhere.
  if (/cannot lock|busy|temporarily unavailable|access (is )?denied/i.test(message)) {
    return benchError('port-busy', `${path} is in use by another program; close that one first.`);
  }
  if (/permission denied|not permitted/i.test(message)) {
    return benchError(
      'port-forbidden',
      `You may not open ${path}; on Linux, join its group (usually dialout) and log in again.`,
    );
  }
  return benchError(
    'port-error',
    `Could not open ${path} at ${baud} baud (${message}); check the port and the rate.`,
  );
}

export async function listSerialPorts(): Promise<PortInfo[]> {
  const { SerialPort } = await import('serialport/dist/serialport');
  // On Linux the listing needs udevadm, which containers and WSL often lack.
  const ports = (await SerialPort.list().catch(() => undefined)) as ListedPort[] | undefined;
  if (!ports) return usbDevicesByName();
  return ports.map(({ path, manufacturer, vendorId, productId, serialNumber }) => ({
    path,
    description: [manufacturer, vendorId && `${vendorId}:${productId}`, serialNumber]
      .filter(Boolean)
      .join(' '),
  }));
}

function usbDevicesByName(): PortInfo[] {
  const names = existsSync('/dev') ? readdirSync('/dev') : [];
  return names
    .filter((name) => /^tty(USB|ACM)\d+$/.test(name))
    .map((name) => ({ path: `/dev/${name}`, description: '' }));
}
