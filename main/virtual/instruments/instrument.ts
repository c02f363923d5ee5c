import type { Transport } from '../../link/transport';
import { VERSION } from '../../version';
import {
  headerPattern,
  numberIn,
  ScpiError,
  splitMessage,
  type Answer,
  type Commands,
} from './commands';

const QUEUE_LENGTH = 30;
const LONGEST_LINE = 65_536;

/** What makes one instrument differ from another. */
export interface InstrumentModel {
  /** Tells it from the others of its bench: `analyser`. */
  readonly name: string;
  /** The real model whose commands it answers. */
  readonly plays: string;
  readonly commands: Commands;
  reset(): void;
}

/** Bytes in, bytes out, with the common commands and the error queue. Settings outlive a connection. */
export class VirtualInstrument {
  private readonly handlers: [RegExp, Commands[string]][];
  private errors: string[] = [];
  private eventStatus = 0;
  private eventEnable = 0;

  constructor(
    readonly model: InstrumentModel,
    seed: number,
  ) {
    const common: Commands = {
      '*IDN?': () => `chipbench virtual ${model.name},${model.plays},seed ${seed},${VERSION}`,
      '*RST': () => model.reset(),
      '*CLS': () => {
        this.errors = [];
        this.eventStatus = 0;
      },
      // Everything is worked out at once, so nothing is ever pending.
      '*OPC': () => void (this.eventStatus |= 1),
      '*OPC?': () => '1',
      '*WAI': () => undefined,
      '*ESE': (mask) => void (this.eventEnable = Math.round(numberIn(mask, [0, 255]))),
      '*ESE?': () => `+${this.eventEnable}`,
      '*ESR?': () => {
        const status = this.eventStatus;
        this.eventStatus = 0;
        return `+${status}`;
      },
      '*STB?': () =>
        `+${(this.errors.length ? 0x04 : 0) | (this.eventStatus & this.eventEnable ? 0x20 : 0)}`,
      ':SYSTem:ERRor[:NEXT]?': () => this.errors.shift() ?? '+0,"No error"',
    };
    this.handlers = Object.entries({ ...common, ...model.commands }).map(([header, handler]) => [
      headerPattern(header),
      handler,
    ]);
  }

  attach(transport: Transport, onDetached?: () => void): void {
    let unfinished = '';
    transport.listen({
      onData: (bytes) => {
        const lines = (unfinished + Buffer.from(bytes).toString('latin1')).split('\n');
        unfinished = lines.pop()!.slice(0, LONGEST_LINE + 1);
        for (const line of lines) {
          const answers = this.execute(line).map((answer) => Buffer.from(answer));
          const ends = answers.map((_, at) => Buffer.from(at < answers.length - 1 ? ';' : '\n'));
          if (answers.length > 0) {
            transport.write(Buffer.concat(answers.flatMap((answer, at) => [answer, ends[at]])));
          }
        }
      },
      onClosed: () => onDetached?.(),
    });
  }

  /** An error ends the line, and a query that fails gets no answer. */
  private execute(line: string): Exclude<Answer, void>[] {
    const answers: Exclude<Answer, void>[] = [];
    try {
      if (line.length > LONGEST_LINE) throw new ScpiError(-363, 'Input buffer overrun');
      for (const { header, parameter } of splitMessage(line)) {
        const [, handler] = this.handlers.find(([pattern]) => pattern.test(header)) ?? [];
        if (!handler) throw new ScpiError(-113, 'Undefined header');
        if (parameter && handler.length === 0) throw new ScpiError(-108, 'Parameter not allowed');
        const answer = handler(parameter);
        if (answer !== undefined) answers.push(answer);
      }
    } catch (error) {
      if (!(error instanceof ScpiError)) throw error;
      this.report(error);
    }
    return answers;
  }

  private report({ code, message }: ScpiError): void {
    // The bits for command, execution and device errors (IEEE 488.2, 11.5.1).
    this.eventStatus |= [0x20, 0x10][Math.floor(-code / 100) - 1] ?? 0x08;
    if (this.errors.length < QUEUE_LENGTH) this.errors.push(`${code},"${message}"`);
    else this.errors[QUEUE_LENGTH - 1] = '-350,"Queue overflow"';
  }
}
