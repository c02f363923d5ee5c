import type { InstrumentRecord } from '@shared/contract/instruments';
import type { Transport } from '../link/transport';
import { openAddress, type InstrumentAddress } from './address';
import type { Source } from './driver';
import { DRIVERS } from './drivers/registry';
import { KIND_NAMES, type InstrumentKind, type InstrumentKinds } from './kinds';
import { Scpi } from './scpi';
import { ScpiLink, type Patience } from './scpiLink';

/** An open instrument. One that no driver knows has no kind, and serves the console alone. */
export interface Instrument {
  readonly record: InstrumentRecord;
  readonly scpi: Scpi;
  readonly kind?: InstrumentKind;
  readonly controls?: InstrumentKinds[InstrumentKind] & Source;
}

export async function openInstrument(
  address: InstrumentAddress,
  patience?: Patience,
): Promise<Instrument> {
  return identify(await openAddress(address), address.name, patience);
}

/** `*IDN?` picks the driver. A virtual instrument names itself as its maker, and the model it plays. */
export async function identify(
  transport: Transport,
  address: string,
  patience?: Patience,
): Promise<Instrument> {
  const link = await ScpiLink.open(transport, address, patience);
  const { identity, model } = link;
  const virtual = /\bvirtual\b/i.test(identity);
  const driver = DRIVERS.find(
    (each) => each.model.test(model) && (virtual || each.maker.test(identity.split(',')[0])),
  );
  const scpi = new Scpi(link);
  try {
    return {
      record: { kind: driver && KIND_NAMES[driver.kind], model, identity, address, virtual },
      scpi,
      kind: driver?.kind,
      controls: await driver?.open(scpi),
    };
  } catch (error) {
    await link.close();
    throw error;
  }
}

export async function closeInstruments(instruments: readonly Instrument[]): Promise<void> {
  await Promise.all(instruments.map(({ scpi }) => scpi.link.close()));
}
