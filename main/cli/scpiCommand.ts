import { createInterface } from 'node:readline';
import type { ScpiExchange } from '@shared/contract/instruments';
import { cancelledError, describeError, inputError } from '@shared/errors';
import { onOneLine, quote } from '@shared/text/phrases';
import { parseInstrumentAddress } from '../instruments/address';
import { sendLine } from '../instruments/console';
import { openInstrument, type Instrument } from '../instruments/instrument';
import type { GlobalOptions } from './options';
import { EXIT_STATUS, printError, printResult } from './output';
import { onInterrupt, withSession } from './session';

const CHIP_WITH_INSTRUMENTS = 'mpf-pll';

/** The SCPI console. With no `commands`, lines come from standard input. */
export async function runConsole(
  address: string,
  commands: string[],
  deadlineMs: number | undefined,
  options: GlobalOptions,
): Promise<void> {
  const use = (instrument: Instrument): Promise<void> =>
    converse(instrument, commands, deadlineMs, options.json);
  if (!/^virtual\b/i.test(address)) {
    const instrument = await openInstrument(parseInstrumentAddress(address), { deadlineMs });
    return use(instrument).finally(() => instrument.scpi.link.close());
  }
  const chip = options.chip ?? CHIP_WITH_INSTRUMENTS;
  return withSession({ ...options, chip, port: 'virtual' }, ({ instruments }) => {
    const instrument = instruments.find(({ record }) => record.address === address.toLowerCase());
    if (instrument) return use(instrument);
    const known = instruments.map(({ record }) => record.address).join(' or ');
    throw inputError(
      'bad-address',
      `A virtual ${chip} has no instrument ${quote(address)}; ${known ? `use ${known}` : 'name another chip'}.`,
    );
  });
}

async function converse(
  { record, scpi }: Instrument,
  commands: string[],
  deadlineMs: number | undefined,
  json: boolean | undefined,
): Promise<void> {
  const isTyped = commands.length === 0 && process.stdin.isTTY && !json;
  const input =
    commands.length > 0
      ? undefined
      : createInterface({ input: process.stdin, output: isTyped ? process.stderr : undefined });
  const controller = new AbortController();
  const interrupt = (): void => {
    controller.abort(cancelledError());
    input?.close();
  };
  const stopListening = onInterrupt(interrupt);
  input?.on('SIGINT', interrupt).setPrompt(`${record.model}> `);
  if (isTyped) {
    process.stderr.write(`${record.identity}\nCtrl-D ends the console.\n`);
    input?.prompt();
  }

  const exchanges: ScpiExchange[] = [];
  let error: ScpiExchange['problem'];
  try {
    for await (const line of input ?? commands) {
      controller.signal.throwIfAborted();
      if (line.trim() !== '') {
        const sending = sendLine(scpi, line, { signal: controller.signal, deadlineMs });
        // A slip of the fingers does not end the console.
        const exchange = await (isTyped ? sending.catch(asRefusal(line)) : sending);
        if (json) exchanges.push(exchange);
        else if (exchange.reply !== undefined)
          process.stdout.write(`${onOneLine(exchange.reply)}\n`);
        error = exchange.errors.length
          ? scpi.link.fault(
              'instrument-error',
              `reported ${exchange.errors.join(' and ')} after ${quote(exchange.command)}; check the command`,
            )
          : exchange.problem;
        if (error && !json) printError(error);
        // A script stops, since its next line may switch on an output whose limit was refused.
        if (error && !isTyped) break;
      }
      if (isTyped) input?.prompt();
    }
    controller.signal.throwIfAborted();
  } finally {
    stopListening();
    input?.close();
  }
  if (json) {
    const described = error && { code: error.code, message: error.message };
    printResult(json, { instrument: record, exchanges, error: described }, () => []);
  }
  if (error && !isTyped) process.exitCode = EXIT_STATUS.bench;
}

function asRefusal(command: string): (error: unknown) => ScpiExchange {
  return (error) => {
    const problem = describeError(error);
    if (problem.kind !== 'input') throw error;
    return { command, errors: [], problem };
  };
}
