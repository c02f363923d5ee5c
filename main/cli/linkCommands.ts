import type { Command } from 'commander';
import { benchError } from '@shared/errors';
import { globalsOf, requirePort } from './options';
import { alignColumns, printResult } from './output';

export function addLinkCommands(program: Command): void {
  program
    .command('link')
    .description('Find and test the link to a board.')
    .command('search')
    .description(
      'Find the baud rate of the board on --port. UARTBone may take what it hears at a wrong rate for writes.',
    )
    .action(async () => {
      const options = globalsOf(program);
      const port = requirePort(options);
      const { baud, tried } = await (
        await import('../engine/connection/searchBaud')
      ).searchBaud({ ...options, port });
      if (!baud) {
        const advice = tried.some(({ result }) => result.startsWith('bytes'))
          ? 'it sends bytes, so check its protocol and its clock'
          : 'check its power, its gateware, and that TX goes to RX';
        throw benchError(
          'board-silent',
          `The board on ${port} answers at none of ${tried.length} usual rates; ${advice}.`,
        );
      }
      printResult(options.json, { baud, tried }, () => [
        ...alignColumns(tried.map((each) => [`${each.baud}`, each.result])),
        `Use --baud ${baud}.`,
      ]);
    });
}
