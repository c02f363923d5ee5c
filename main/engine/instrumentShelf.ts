import type { InstrumentState, ScpiExchange } from '@shared/contract/instruments';
import { inputError } from '@shared/errors';
import { quote } from '@shared/text/phrases';
import { parseInstrumentAddress } from '../instruments/address';
import { sendLine } from '../instruments/console';
import { closeInstruments, openInstrument, type Instrument } from '../instruments/instrument';
import { chosenOfKind } from '../instruments/rack';

const LONGEST_SHOWN_REPLY = 10_000;

/** The instruments that the window keeps open. Those that the user added outlast any board. */
export class InstrumentShelf {
  added: readonly Instrument[] = [];
  /** These stay listed, so that no run quietly turns to another of the same kind. */
  private readonly lost = new WeakSet<Instrument>();

  constructor(
    private readonly ofBoard: () => readonly Instrument[],
    private readonly onChange: () => void,
  ) {}

  get state(): InstrumentState[] {
    const { all } = this;
    return all.map((instrument) => ({
      ...instrument.record,
      isPartOfBoard: !this.added.includes(instrument),
      isChosen: !!instrument.kind && chosenOfKind(all, instrument.kind) === instrument,
      problem: this.lost.has(instrument) ? 'The connection was lost.' : undefined,
    }));
  }

  /** Resolves with the address as it is listed. One that is listed already is opened afresh. */
  async add(typed: string): Promise<string> {
    const address = parseInstrumentAddress(typed);
    const earlier = this.added.filter(({ record }) => record.address === address.name);
    // A serial port has one owner at a time, and so has the socket of some instruments.
    await closeInstruments(earlier);
    for (const instrument of earlier) this.lost.add(instrument);
    const instrument = await openInstrument(address);
    this.added = [...this.added.filter((other) => !earlier.includes(other)), instrument];
    void instrument.scpi.link.lost.then(() => {
      this.lost.add(instrument);
      this.onChange();
    });
    return address.name;
  }

  async remove(address: string): Promise<void> {
    const instrument = this.at(address);
    if (!this.added.includes(instrument)) {
      throw inputError(
        'part-of-board',
        `${address} belongs to the virtual board; add another of its kind to use that instead.`,
      );
    }
    this.added = this.added.filter((other) => other !== instrument);
    await closeInstruments([instrument]);
  }

  async send(address: string, line: string): Promise<ScpiExchange> {
    const { command, reply, errors, problem } = await sendLine(this.at(address).scpi, line);
    const shown =
      reply && reply.length > LONGEST_SHOWN_REPLY
        ? `${reply.slice(0, LONGEST_SHOWN_REPLY)}… (${reply.length} characters in all)`
        : reply;
    return { command, reply: shown, errors, problem };
  }

  close(): Promise<void> {
    const { added } = this;
    this.added = [];
    return closeInstruments(added);
  }

  private get all(): Instrument[] {
    return [...this.ofBoard(), ...this.added];
  }

  private at(address: string): Instrument {
    const instrument = this.all.find(({ record }) => record.address === address);
    if (instrument) return instrument;
    throw inputError('no-instrument', `No instrument is open at ${quote(address)}; add it first.`);
  }
}
