import type { InstrumentRecord } from '@shared/contract/instruments';
import { describeError, inputError } from '@shared/errors';
import { listAlternatives } from '@shared/text/phrases';
import { DRIVERS } from './drivers/registry';
import type { Instrument } from './instrument';
import { KIND_NAMES, type InstrumentKind, type InstrumentKinds } from './kinds';

/** Of several of one kind, the last is used. */
export function chosenOfKind(
  available: readonly Instrument[],
  kind: InstrumentKind,
): Instrument | undefined {
  return available.filter((instrument) => instrument.kind === kind).at(-1);
}

/** The instruments of one run. */
export class Rack {
  private readonly instruments: Instrument[];

  /** Throws if a kind is missing. */
  constructor(
    { title, instruments: kinds = [] }: { title: string; instruments?: readonly InstrumentKind[] },
    available: readonly Instrument[],
  ) {
    this.instruments = kinds.map(
      (kind) => chosenOfKind(available, kind) ?? refuseMissing(title, kind, available),
    );
  }

  get records(): InstrumentRecord[] {
    return this.instruments.map(({ record }) => record);
  }

  get<Kind extends InstrumentKind>(kind: Kind): InstrumentKinds[Kind] {
    const controls = chosenOfKind(this.instruments, kind)?.controls;
    if (!controls) throw new Error(`the procedure did not declare its ${KIND_NAMES[kind]}`);
    return controls as InstrumentKinds[Kind];
  }

  /** Switches every output off. Resolves with a sentence for each that may still be on. */
  async makeSafe(): Promise<string[]> {
    const problems = this.instruments.map(async ({ controls, record: { model, address } }) => {
      try {
        await controls?.makeSafe?.();
        return [];
      } catch (error) {
        const cause = describeError(error)
          .message.replace(`The ${model} at ${address}`, 'it')
          .replace(/;[^;]*$/, '');
        return `The output of the ${model} at ${address} may still be on, as ${cause}; switch it off by hand.`;
      }
    });
    return (await Promise.all(problems)).flat();
  }
}

function refuseMissing(
  title: string,
  kind: InstrumentKind,
  available: readonly Instrument[],
): never {
  const models = DRIVERS.filter((driver) => driver.kind === kind).map((driver) => driver.title);
  const unknown = available.find((instrument) => !instrument.kind)?.record;
  const found = unknown
    ? `the ${unknown.model} at ${unknown.address} has no driver`
    : 'none is connected';
  throw inputError(
    'no-instrument',
    `"${title}" needs one ${KIND_NAMES[kind]}, and ${found}; add a ${listAlternatives(models)} with --instrument tcp://HOST, or in the window's Instruments tab.`,
  );
}
