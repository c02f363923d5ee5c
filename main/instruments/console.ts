import type { ScpiExchange } from '@shared/contract/instruments';
import { ChipbenchError } from '@shared/errors';
import { count } from '@shared/text/phrases';
import type { Scpi } from './scpi';
import type { Patience } from './scpiLink';

/** Sends a line as it was typed, and reads the error queue, which explains most time-outs too. */
export async function sendLine(
  scpi: Scpi,
  line: string,
  { signal, deadlineMs }: Patience = {},
): Promise<ScpiExchange> {
  const command = line.trim();
  const exchange: ScpiExchange = { command, errors: [] };
  const noteProblem = (error: unknown): void => {
    if (!(error instanceof ChipbenchError) || error.kind !== 'bench') throw error;
    exchange.problem ??= { code: error.code, message: error.message };
  };
  try {
    if (isQuery(command)) {
      const { text, block } = await scpi.link.query(command, { signal, deadlineMs });
      exchange.reply = block ? `(a block of ${count(block.length, 'byte')})${text}` : text;
      exchange.blockBase64 = block && Buffer.from(block).toString('base64');
    } else {
      await scpi.link.write(command);
    }
  } catch (error) {
    noteProblem(error);
  }
  try {
    exchange.errors = await (signal ? scpi.until(signal) : scpi).errors();
  } catch (error) {
    noteProblem(error);
  }
  return exchange;
}

export function isQuery(command: string): boolean {
  return command.replace(/'[^']*'|"[^"]*"/g, '').includes('?');
}
