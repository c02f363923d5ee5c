// What the drivers of supplies and source meters have in common.
import type { ChipbenchError } from '@shared/errors';
import { formatQuantity } from '@shared/text/quantity';
import type { Scpi } from '../scpi';

/** Without the last digits that binary fractions leave. */
export function plain(value: number): number {
  return Number(value.toPrecision(7));
}

/** Off goes out first of all, whether or not the instrument still answers. */
export async function switchOutput(scpi: Scpi, isOn: boolean, channelList = ''): Promise<void> {
  const command = `OUTP ${Number(isOn)}${channelList && `, ${channelList}`}`;
  if (isOn) await scpi.set(command);
  else await scpi.link.write(command);
  if ((await scpi.number(`OUTP? ${channelList}`.trim())) === Number(isOn)) return;
  throw scpi.link.fault(
    'instrument-error',
    `kept its output ${isOn ? 'off' : 'on'} after "${command}"; check its screen`,
  );
}

export function inCompliance(scpi: Scpi, limit: number, unit: 'V' | 'A'): ChipbenchError {
  return scpi.link.fault(
    'compliance',
    `is held at its limit of ${formatQuantity(limit, unit)}, so its reading is not the chip's; look for a short or an open lead, or change the level or the limit`,
  );
}
