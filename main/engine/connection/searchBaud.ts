import type { ConnectOptions } from '@shared/contract/api';
import type { BaudSearch } from '@shared/contract/link';
import { describeError, inputError } from '@shared/errors';
import { loadChip } from '../../chips/catalogue';
import { openSerial } from '../../link/serial';
import { parseTcpAddress } from '../../link/tcp';
import { isVirtualPort, openBridge } from './connect';

/** The likeliest first. */
const RATES = [
  1e6, 115_200, 3e6, 2e6, 921_600, 12e6, 6e6, 4e6, 1.5e6, 500_000, 460_800, 250_000, 230_400,
  57_600, 38_400, 19_200, 9600,
];
const RESULTS: Partial<Record<string, string>> = {
  'board-silent': 'silence',
  'board-garbled': 'bytes, but no reply',
  'port-error': 'the adapter lacks this rate',
};

/** Greets the board at each usual rate, until it answers. */
export async function searchBaud(options: ConnectOptions, open = openSerial): Promise<BaudSearch> {
  const port = options.port.trim();
  if (port === '' || isVirtualPort(port) || parseTcpAddress(port)) {
    throw inputError('bad-port', 'Only a serial port has a baud rate to find; name one.');
  }
  const map = options.chip ? loadChip(options.chip).map : undefined;
  const tried: BaudSearch['tried'] = [];
  for (const baud of new Set([options.baud ?? RATES[0], ...RATES])) {
    try {
      const bridge = await openBridge(() => open(port, baud, options), options.bridge, map, {
        isHasty: true,
      });
      await bridge.close();
      return { baud, tried: [...tried, { baud, result: `${bridge.identity.chip} answers` }] };
    } catch (error) {
      const result = RESULTS[describeError(error).code];
      if (!result) throw error;
      tried.push({ baud, result });
    }
  }
  return { tried };
}
