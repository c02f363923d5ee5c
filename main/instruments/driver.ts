import { inputError } from '@shared/errors';
import { formatQuantity } from '@shared/text/quantity';
import type { InstrumentKind, InstrumentKinds } from './kinds';
import type { Scpi } from './scpi';

export interface Source {
  /** Switches every output off, and confirms it. An instrument that has no outputs leaves it out. */
  makeSafe?(): Promise<void>;
}

export type Driver = {
  [Kind in InstrumentKind]: {
    kind: Kind;
    /** The models, for a person. */
    title: string;
    /** The first two fields of `*IDN?`. */
    maker: RegExp;
    model: RegExp;
    /** May ask, but changes no setting. */
    open(scpi: Scpi): Promise<InstrumentKinds[Kind] & Source> | (InstrumentKinds[Kind] & Source);
  };
}[InstrumentKind];

/** `what` has its article: "a frequency". */
export function checkRange(
  { link }: Scpi,
  what: string,
  value: number,
  [lowest, highest]: readonly [number, number],
  unit: string,
): void {
  if (value >= lowest && value <= highest) return;
  const [asked, from, to] = [value, lowest, highest].map((each) =>
    Number.isFinite(each) ? formatQuantity(each, unit, 7) : `${each}`,
  );
  throw inputError(
    'out-of-range',
    `The ${link.model} at ${link.address} cannot take ${what} of ${asked}; stay within ${from} to ${to}.`,
  );
}

/** Sets `header` to 1 or 0, and reads it back. */
export async function switchOutput(
  scpi: Scpi,
  header: string,
  isOn: boolean,
  withinS: number,
): Promise<void> {
  const command = `${header} ${Number(isOn)}`;
  // Off goes out first of all, whether or not the instrument still answers.
  if (isOn) await scpi.complete(command, withinS);
  else await scpi.link.write(command);
  if ((await scpi.number(`${header}?`)) === Number(isOn)) return;
  throw scpi.link.fault(
    'instrument-error',
    `kept its output ${isOn ? 'off' : 'on'} after "${command}"; check its screen`,
  );
}
