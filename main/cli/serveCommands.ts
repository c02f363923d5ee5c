import type { Command } from 'commander';
import { takeFacts } from '@shared/formats/recordings/facts';
import { fullPath, homeFolder } from '../files/home';
import { virtualChannelParameters } from '../procedures/serdes/common';
import { addChannelOptions, addFactOptions } from './declare';
import { collect, globalsOf, requirePort, wholeNumber, type GlobalOptions } from './options';
import { EXIT_STATUS, printError, printResult, printWarning } from './output';
import { onInterrupt } from './session';

export function addServeCommands(program: Command): void {
  const virtual = program
    .command('virtual')
    .description(
      'Serve a virtual board on --port until stopped. With --baud, it sends no more than that line could.',
    )
    .argument('<chip>', 'A built-in chip, or a register-map file.')
    .option(
      '--input <file>',
      'Feed the chip from a recording, sample for sample and over and over.',
      fullPath,
    )
    .option(
      '--fault <fault>',
      'corrupt=RATE or drop=RATE for each byte, delay=MS, and in seconds from the first byte ' +
        'stall=AT[:FOR] or reset=AT; for the analyser, timeout, error, nan or short-block, ' +
        'with =SWEEP to start later. May be given many times.',
      collect,
    )
    .option(
      '--scpi-port <port>',
      "Serve the chip's instruments on loopback ports from this one up; 0 takes free ones.",
      wholeNumber('--scpi-port', [0, 65_534]),
    );
  const takeChannel = addChannelOptions(virtual, virtualChannelParameters);
  addFactOptions(virtual);
  virtual.action((chip: string, typed: Record<string, unknown>) => {
    const [channel, own] = takeChannel(takeFacts(typed, 'input'));
    return serveBoard(chip, own, { ...globalsOf(program), channel });
  });
  program
    .command('serve')
    .description('Serve the window to a browser on this machine, until stopped.')
    .option(
      '--listen <port>',
      'The TCP port; any free one unless given.',
      wholeNumber('--listen', [0, 65_535]),
    )
    .action(({ listen = 0 }: { listen?: number }) => serveWindow(listen, globalsOf(program)));
}

/** Further interrupts are ignored, so that they cannot cut short the closing of a recording. */
function interruption(): Promise<undefined> {
  return new Promise((resolve) => void onInterrupt(() => resolve(undefined)));
}

async function serveBoard(
  chip: string,
  { input, fault, scpiPort }: { input?: string; fault?: string[]; scpiPort?: number },
  options: GlobalOptions,
): Promise<void> {
  const { serveVirtual } = await import('../engine/connection/serveVirtual');
  const { baud, bridge, seed, channel } = options;
  const port = requirePort(options);
  const board = await serveVirtual({
    chip,
    port,
    baud,
    bridge,
    seed,
    inputPath: input,
    faults: fault,
    channel,
    scpiPort,
  });
  board.warnings.forEach(printWarning);
  const ended = Promise.race([interruption(), board.lost]);
  const { instruments } = board;
  const others = Object.entries(instruments ?? {}).map(([name, at]) => `, ${name} on ${at}`);
  printResult(
    options.json,
    { ready: true, chip: board.chip, port: board.port, instruments },
    () => [`Virtual ${board.chip} ready on ${board.port}${others.join('')}`],
  );
  const lost = await ended;
  await board.close();
  if (!lost) return;
  // Standard output has had its one document.
  printError(lost);
  process.exitCode = EXIT_STATUS[lost.kind];
}

async function serveWindow(port: number, { json }: GlobalOptions): Promise<void> {
  const { startWebHost } = await import('../web/server');
  const host = await startWebHost(homeFolder(), port);
  const ended = interruption();
  printResult(json, { url: host.url }, () => [`chipbench is ready at ${host.url}`]);
  await ended;
  await host.close();
}
