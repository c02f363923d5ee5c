import { Option, type Command } from 'commander';
import type { ConnectOptions } from '@shared/contract/api';
import type { RunLabels } from '@shared/contract/run';
import { inputError, withPlace } from '@shared/errors';
import { DEFAULT_BAUD } from '@shared/protocol/lineRate';
import { UARTBONE_BAUD } from '@shared/protocol/uartbone';
import { BRIDGES } from '@shared/registers/map';
import { quote } from '@shared/text/phrases';
import { parseQuantity } from '@shared/text/quantity';
import { fullPath } from '../files/home';

export interface GlobalOptions extends Partial<ConnectOptions>, RunLabels {
  json?: boolean;
  trace?: boolean;
  profile?: string;
  instrument?: string[];
}

export function wholeNumber(
  flag: string,
  [minimum, maximum]: [number, number],
  unit = '',
): (typed: string) => number {
  return (typed) => {
    const value = withPlace(flag, () => parseQuantity(typed, unit));
    if (Number.isInteger(value) && value >= minimum && value <= maximum) return value;
    throw inputError(
      'out-of-range',
      `${flag} cannot be ${value}; use a whole number from ${minimum} to ${maximum}.`,
    );
  };
}

export function positiveSeconds(flag: string, longestS: number): (typed: string) => number {
  return (typed) => {
    const seconds = withPlace(flag, () => parseQuantity(typed, 's'));
    if (seconds > 0 && seconds <= longestS) return seconds;
    throw inputError(
      'out-of-range',
      `${flag} cannot be ${seconds} s; use a time above 0, up to ${longestS} s.`,
    );
  };
}

function switchOf(flag: string): (typed: string) => boolean {
  return (typed) => {
    if (/^(?:on|off|1|0)$/i.test(typed)) return /^(?:on|1)$/i.test(typed);
    throw inputError('usage', `${flag} cannot be ${quote(typed)}; use on or off.`);
  };
}

export function collect(typed: string, earlier: string[] = []): string[] {
  return [...earlier, typed];
}

export function addGlobalOptions(program: Command): void {
  program
    .option('--json', 'Print one JSON document, and send all else to standard error.')
    .option('--chip <name|map>', 'A built-in chip, or a register-map file.')
    .option('--port <port>', 'virtual, a serial device, or tcp://HOST:PORT.')
    .option(
      '--baud <rate>',
      `The line rate; on a serial port ${DEFAULT_BAUD} unless given, or ${UARTBONE_BAUD} for UARTBone.`,
      wholeNumber('--baud', [50, 1e9], 'baud'),
    )
    .addOption(
      new Option(
        '--bridge <protocol>',
        "The protocol on the port; the map's unless given.",
      ).choices(BRIDGES),
    )
    .option('--dtr <on|off>', "Set a serial port's DTR once it is open.", switchOf('--dtr'))
    .option('--rts <on|off>', 'The same for RTS.', switchOf('--rts'))
    .option('--trace', 'Print the frames on the link to standard error.')
    .option(
      '--instrument <address>',
      'A SCPI instrument: tcp://HOST[:PORT], or a serial DEVICE[@BAUD]. May be given many times.',
      collect,
    )
    .option(
      '--seed <number>',
      'Picks the virtual die and every other random choice; 1 unless given.',
      wholeNumber('--seed', [0, 0xffffffff]),
    )
    .option('--profile <file>', 'Apply these field values first.', fullPath)
    .option('--die <id>', 'Stored with the run.')
    .option('--operator <name>', 'Stored with the run; your user name unless given.')
    .option('--note <text>', 'Stored with the run.');
}

export function globalsOf(command: Command): GlobalOptions {
  return command.optsWithGlobals<GlobalOptions>();
}

export function requirePort({ port }: GlobalOptions): string {
  if (port) return port;
  throw inputError(
    'no-port',
    'No port is named; add --port with a serial device, tcp://HOST:PORT, or "virtual" for a simulated board.',
  );
}
