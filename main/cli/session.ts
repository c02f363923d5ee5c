import type { TrafficEntry } from '@shared/contract/link';
import { importReminders, openChip, type ChipDefinition } from '../chips/definition';
import { connect } from '../engine/connection/connect';
import type { Session } from '../engine/connection/session';
import { homeFolder } from '../files/home';
import { WriteLog } from '../runs/writeLog';
import { requirePort, type GlobalOptions } from './options';
import { printWarning } from './output';

/** Opens the board that the options name for the length of `use`. */
export async function withSession<Result>(
  options: GlobalOptions,
  use: (session: Session) => Promise<Result>,
  loaded?: ChipDefinition,
): Promise<Result> {
  const definition = loaded ?? (options.chip ? await openChip(options.chip) : undefined);
  if (definition) importReminders(definition).forEach(printWarning);
  const log = new WriteLog(homeFolder());
  const connection = { ...options, port: requirePort(options) };
  const session = await connect(
    connection,
    (records) => log.append(records),
    definition,
    options.trace ? printTraffic : undefined,
  );
  try {
    return await use(session);
  } finally {
    await session.bridge.close();
  }
}

function printTraffic({ timeS, direction, text }: TrafficEntry): void {
  process.stderr.write(
    `${timeS.toFixed(4).padStart(9)} ${direction === 'sent' ? '>' : '<'} ${text}\n`,
  );
}

/** Calls `listener` at Ctrl-C, a hang-up or a request to end. Returns how to stop listening. */
export function onInterrupt(listener: () => void): () => void {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const signal of signals) process.on(signal, listener);
  return () => signals.forEach((signal) => process.off(signal, listener));
}
