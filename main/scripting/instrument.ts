import { z } from 'zod';
import type { ScpiExchange } from '@shared/contract/instruments';
import { benchError, inputError } from '@shared/errors';
import { quote } from '@shared/text/phrases';
import { parseInstrumentAddress } from '../instruments/address';
import { isQuery, sendLine } from '../instruments/console';
import { openInstrument as open, type Instrument } from '../instruments/instrument';
import { checked } from './arguments';
import type * as Api from './chipbench';
import { Turns } from './turns';

const optionsSchema = z.strictObject({ timeoutS: z.number().positive().max(86_400).optional() });
const originals = new WeakMap<object, Instrument>();

export const openInstrument: typeof Api.openInstrument = async (address) =>
  scriptInstrument(await open(parseInstrumentAddress(checked('address', z.string(), address))));

/** Takes what a script holds, and gives the instrument behind it. */
export const instrumentSchema = z
  .custom<object>((given) => originals.has(given as object), 'expected one from openInstrument')
  .transform((given) => originals.get(given)!);

export function scriptInstrument(instrument: Instrument): Api.Instrument {
  const { record, scpi } = instrument;
  const name = `The ${record.model} at ${record.address}`;
  const turns = new Turns(name);
  const send = (command: string, options: unknown, expectsReply: boolean): Promise<ScpiExchange> =>
    turns.take(async () => {
      const { timeoutS } = checked('options', optionsSchema, options ?? {});
      if (isQuery(checked('command', z.string(), command)) !== expectsReply) {
        const advice = expectsReply ? 'asks nothing; use write' : 'asks something; use query';
        throw inputError('usage', `${quote(command)} ${advice}().`);
      }
      const exchange = await sendLine(scpi, command, { deadlineMs: timeoutS && 1000 * timeoutS });
      const { errors, problem } = exchange;
      if (errors.length > 0) {
        throw benchError(
          'instrument-error',
          `${name} refused ${quote(command)} (${errors.join(', ')}); check the command.`,
        );
      }
      if (problem) throw benchError(problem.code, problem.message);
      return exchange;
    });
  const handle: Api.Instrument = {
    ...record,
    write: async (command, options) => void (await send(command, options, false)),
    async query(command, options) {
      const { reply = '', blockBase64 } = await send(command, options, true);
      if (blockBase64 === undefined) return reply;
      throw inputError('usage', `${name} answered with a binary block; use queryBlock().`);
    },
    async queryBlock(command, options) {
      const { blockBase64 } = await send(command, options, true);
      if (blockBase64 !== undefined) return Uint8Array.from(Buffer.from(blockBase64, 'base64'));
      throw inputError('usage', `${name} answered with text; use query().`);
    },
    close: () => turns.close(() => scpi.link.close()),
  };
  originals.set(handle, instrument);
  return handle;
}
