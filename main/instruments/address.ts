import { benchError, describeError, inputError, withPlace } from '@shared/errors';
import { quote } from '@shared/text/phrases';
import { parseQuantity } from '@shared/text/quantity';
import { openSerial } from '../link/serial';
import { openTcp, type TcpAddress } from '../link/tcp';
import type { Transport } from '../link/transport';

const SCPI_PORT = 5025;
const USUAL_BAUD = 9600;
const HOST = String.raw`(\[[\da-f:.]+\]|[\w.-]+)`;
const TCP_FORMS = [
  String.raw`tcp://${HOST}(?::(\d+))?/?`,
  String.raw`tcpip\d*::${HOST}::(\d+)::socket`,
  String.raw`(\d+\.\d+\.\d+\.\d+)`,
  String.raw`${HOST}:(\d+)`,
].map((form) => new RegExp(`^${form}$`, 'i'));

/** `name` is the same however the address was typed. */
export type InstrumentAddress = { name: string } & (
  { tcp: TcpAddress } | { path: string; baud: number }
);

export function parseInstrumentAddress(typed: string): InstrumentAddress {
  const text = typed.trim();
  const address = asTcp(text) ?? asSerial(text);
  if (address) return address;
  const visaHost = new RegExp(String.raw`^tcpip\d*::${HOST}(::\w+)?(::instr)?$`, 'i').exec(text);
  throw inputError(
    'bad-address',
    visaHost
      ? `${quote(text)} asks for VXI-11 or HiSLIP, which chipbench does not speak; use the instrument's socket, tcp://${visaHost[1]}:${SCPI_PORT}.`
      : /^(gpib|usb)\d*::/i.test(text)
        ? `${quote(text)} is on GPIB or USBTMC, which chipbench does not speak; use the instrument's LAN or serial port.`
        : `${quote(text)} is not an instrument's address; write tcp://HOST[:PORT], or a serial device such as /dev/ttyUSB0@9600 or COM3@9600.`,
  );
}

function asTcp(text: string): InstrumentAddress | undefined {
  const match = TCP_FORMS.map((form) => form.exec(text)).find(Boolean);
  const port = Number(match?.[2] ?? SCPI_PORT);
  if (!match || port < 1 || port > 65_535) return undefined;
  const host = match[1].toLowerCase();
  return { name: `tcp://${host}:${port}`, tcp: { host: host.replace(/^\[|\]$/g, ''), port } };
}

function asSerial(text: string): InstrumentAddress | undefined {
  const [, device, rate] = /^([^@]*?)\s*(?:@([^@]*))?$/.exec(text.slice(0, 4096)) ?? [];
  const path = device
    ?.replace(/^asrl(.+)::instr$/i, (_, port: string) => (/^\d+$/.test(port) ? `COM${port}` : port))
    .replace(/^com(?=\d+$)/i, 'COM');
  if (!path || !/^(COM\d+$|\.{0,2}\/|\\\\)/.test(path)) return undefined;
  const baud = rate === undefined ? USUAL_BAUD : withPlace(path, () => parseQuantity(rate, 'baud'));
  if (Number.isInteger(baud) && baud >= 50 && baud <= 1e9) {
    return { name: `${path}@${baud}`, path, baud };
  }
  throw inputError('bad-address', `${baud} is not a baud rate; write it like ${path}@9600.`);
}

export async function openAddress(address: InstrumentAddress): Promise<Transport> {
  if ('path' in address) return openSerial(address.path, address.baud);
  return openTcp(address.tcp, address.name).catch((error: unknown) => {
    const { code, message } = describeError(error);
    throw benchError(code, message.replace('the board is on', 'the instrument is on'));
  });
}
