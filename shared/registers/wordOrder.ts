import { inputError } from '../errors';
import { formatHex } from '../text/quantity';
import { isReadable, registerAt, type AnyField, type RegisterMap } from './map';

/** The registers that a read or a write of the field goes to, in the order of a write. */
export function addressesOf(field: AnyField): number[] {
  return field.addresses ?? [field.address];
}

/** All that a read of this register brings along. A flag that it clears must not go unseen. */
export function fieldsReadWith(map: RegisterMap, address: number): AnyField[] {
  const addresses = new Set([address]);
  const fields = new Set<AnyField>();
  for (const next of addresses) {
    for (const field of registerAt(map, next)?.fields.filter(isReadable) ?? []) {
      fields.add(field);
      for (const other of addressesOf(field)) addresses.add(other);
    }
  }
  return [...fields];
}

/**
 * Each register of these fields once: in the order of the fields, except that the words of a spread
 * field keep their own order, on which a chip's latch may depend.
 */
export function addressesInOrder(fields: readonly AnyField[], purpose: 'read' | 'write'): number[] {
  const wanted = new Set<number>();
  const earlier = new Map<number, number[]>();
  for (const field of fields) {
    const addresses = [...addressesOf(field)];
    if (purpose === 'read' && field.isReadInReverse) addresses.reverse();
    addresses.forEach((address, index) => {
      wanted.add(address);
      if (index === 0) return;
      if (!earlier.has(address)) earlier.set(address, []);
      earlier.get(address)!.push(addresses[index - 1]);
    });
  }
  if (earlier.size === 0) return [...wanted];

  // A depth-first topological sort, on its own stack because a chain can be as long as the map.
  const ordered = new Set<number>();
  const entered = new Set<number>();
  for (const start of wanted) {
    const path = [start];
    while (path.length > 0) {
      const address = path[path.length - 1];
      entered.add(address);
      const before = earlier.get(address)?.pop();
      if (before === undefined) ordered.add(path.pop()!);
      else if (!entered.has(before)) path.push(before);
      else if (!ordered.has(before)) throw contradiction(before, address, purpose);
    }
  }
  return [...ordered];
}

function contradiction(a: number, b: number, purpose: string): Error {
  return inputError(
    'bad-map',
    `its fields disagree on whether to ${purpose} ${formatHex(a, 16)} or ${formatHex(b, 16)} first; give those that share registers the same readOrder.`,
  );
}
