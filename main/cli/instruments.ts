import { isVirtualPort } from '../engine/connection/connect';
import { parseInstrumentAddress } from '../instruments/address';
import { closeInstruments, openInstrument, type Instrument } from '../instruments/instrument';
import { Rack } from '../instruments/rack';
import type { Procedure } from '../procedures/procedure';
import { requirePort, type GlobalOptions } from './options';
import { printWarning } from './output';

/** Opens the instruments that the options name for the length of `use`, if the procedure needs any. */
export async function withInstruments<Result>(
  procedure: Procedure,
  options: GlobalOptions,
  signal: AbortSignal,
  use: (instruments: Instrument[]) => Promise<Result>,
): Promise<Result> {
  const addresses = (options.instrument ?? []).map(parseInstrumentAddress);
  if (!procedure.needsBoard || !procedure.instruments?.length) {
    if (addresses.length > 0) printWarning('This run uses no instrument, so none is contacted.');
    return use([]);
  }
  const port = requirePort(options);
  const instruments: Instrument[] = [];
  try {
    for (const address of new Map(addresses.map((each) => [each.name, each])).values()) {
      const instrument = await openInstrument(address, { signal });
      instruments.push(instrument);
      const { model } = instrument.record;
      if (!instrument.kind)
        printWarning(`The ${model} at ${address.name} has no driver, and is not used.`);
    }
    // Opening a serial port can reset a board, so a missing kind is refused before that.
    if (!isVirtualPort(port)) new Rack(procedure, instruments);
    return await use(instruments);
  } finally {
    await closeInstruments(instruments);
  }
}
