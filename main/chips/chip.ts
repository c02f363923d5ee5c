import type { WriteRecord } from '@shared/contract/api';
import { benchError, inputError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { LONGEST_WAIT_US, type Operation } from '@shared/protocol/messages';
import { gatherField, insertField } from '@shared/registers/bits';
import type { Code } from '@shared/registers/code';
import {
  asValues,
  fieldNamed,
  isPolled,
  isReadable,
  isSetting,
  registerAt,
  type AnyField,
  type FieldCodes,
  type FieldValues,
  type RegisterMap,
} from '@shared/registers/map';
import { checkCode } from '@shared/registers/values';
import { addressesInOrder, addressesOf } from '@shared/registers/wordOrder';
import type { Bridge } from '../link/bridge';

/** A step of a sequence that the board runs by its own clock. */
export type Step = { write: FieldCodes } | { waitUs: number } | { read: string[] };

type Assignment = { field: AnyField; code: Code };

/** A chip's fields by name, over a bridge. Every write is range-checked and reported. */
export class Chip {
  /** The last word read from each register, with what has been written to it since. */
  private readonly words = new Map<number, number>();
  /** Write-only fields can be remembered, but never seen; those read on request, not always. */
  private readonly writeOnlyCodes = new Map<string, Code>();

  constructor(
    readonly map: RegisterMap,
    readonly bridge: Bridge,
    private readonly onWrites: (records: WriteRecord[]) => void,
  ) {}

  /** By default, every field that can be read without a side effect. */
  async read(names?: string[]): Promise<FieldValues> {
    const wanted = names ?? this.map.fields.filter(isPolled).map((field) => field.name);
    const [values] = await this.sequence([{ read: wanted }], 'read');
    return values;
  }

  /** The fields that are never polled, as this connection last set or read them. */
  writeOnlyValues(): FieldValues {
    return asValues(Object.fromEntries(this.writeOnlyCodes));
  }

  /** Checks every value, then writes them, and verifies them by reading back. */
  async write(values: FieldCodes, origin: string): Promise<FieldValues> {
    const assignments = this.check(values);
    // The chip may have changed the other fields of these registers by itself.
    for (const address of assignments.flatMap(({ field }) => addressesOf(field))) {
      this.words.delete(address);
    }
    const readable = assignments.filter(({ field }) => isPolled(field));
    const read = readable.map(({ field }) => field.name);
    const [readBack] = await this.sequence([{ write: values }, { read }], origin);
    return readBack;
  }

  /**
   * Runs writes, waits and reads in one round trip, once the registers involved have been seen.
   * Returns one set of values for each read. A setting that is read after its write is verified.
   */
  async sequence(steps: readonly Step[], origin: string): Promise<FieldValues[]> {
    const assignments = steps.map((step) => ('write' in step ? this.check(step.write) : []));
    const reads = steps.map((step) => ('read' in step ? this.readableFields(step.read) : []));
    await this.fetchUnseen(
      assignments
        .flat()
        .flatMap(({ field }) =>
          field.loader ? [field, fieldNamed(this.map, field.loader.enable)] : [field],
        ),
    );

    const records = assignments.map((): WriteRecord[] => []);
    const operations = steps.flatMap((step, index): Operation[] => {
      if ('waitUs' in step) return waitsOf(step.waitUs);
      if ('read' in step) return readsOf(reads[index]);
      records[index] = assignments[index].map((assignment) => this.describe(assignment, origin));
      return this.writesOf(assignments[index]);
    });
    try {
      const words = await this.bridge.execute(operations);
      const results = this.interpret(operations, words, reads);
      for (const [name, code] of results.flatMap((values) => Object.entries(values))) {
        if (fieldNamed(this.map, name).isReadOnRequest) this.writeOnlyCodes.set(name, code);
      }
      verify(this.map, records, results);
      return results.filter((_, index) => 'read' in steps[index]);
    } catch (error) {
      this.words.clear();
      throw error;
    } finally {
      if (assignments.some((step) => step.length > 0)) this.onWrites(records.flat());
    }
  }

  private check(values: FieldCodes): Assignment[] {
    return Object.entries(values).map(([name, code]) => {
      const field = fieldNamed(this.map, name);
      const unknown = addressesOf(field)
        .flatMap((address) => this.fieldsAt(address))
        .find(
          (other) =>
            other !== field &&
            other.isReadOnRequest &&
            other.access === 'rw' &&
            !(other.name in values) &&
            !this.writeOnlyCodes.has(other.name),
        );
      if (unknown) {
        throw inputError(
          'read-has-effect',
          `Keeping ${unknown.name} would take a read of its register, which has a side effect; write it together with ${field.name}, or read it first.`,
        );
      }
      return { field, code: checkCode(field, code) };
    });
  }

  private readableFields(names: string[]): AnyField[] {
    return names.map((name) => {
      const field = fieldNamed(this.map, name);
      if (isReadable(field)) return field;
      throw inputError('write-only', `${field.name} is write-only; leave it out.`);
    });
  }

  private async fetchUnseen(fields: AnyField[]): Promise<void> {
    const reads = readsOf(fields).filter(
      ({ address }) => !this.words.has(address) && this.fieldsAt(address).some(isPolled),
    );
    const words = await this.bridge.execute(reads);
    reads.forEach(({ address }, index) => this.words.set(address, words[index]));
  }

  private describe({ field, code }: Assignment, origin: string): WriteRecord {
    const before = isPolled(field)
      ? gatherField(field, (address) => this.words.get(address) ?? 0)
      : (this.writeOnlyCodes.get(field.name) ?? null);
    const where = { chip: this.map.chip, port: this.bridge.port, origin, field: field.name };
    return {
      time: new Date().toISOString(),
      ...where,
      before,
      written: code,
      result: 'unconfirmed',
    };
  }

  private writesOf(assignments: Assignment[]): Operation[] {
    const loads = assignments.flatMap((assignment) => this.loadOf(assignment));
    const direct = assignments.filter(({ field }) => !field.loader);
    const addresses = addressesInOrder(
      direct.map(({ field }) => field),
      'write',
    );
    const words = new Map(addresses.map((address) => [address, this.harmlessWord(address)]));
    for (const { field, code } of direct) {
      for (const address of addressesOf(field)) {
        words.set(address, insertField(field, words.get(address)!, code, address));
      }
      if (isSetting(field) && !isPolled(field)) this.writeOnlyCodes.set(field.name, code);
    }
    const writes = [...words].map(([address, value]): Operation => {
      this.words.set(address, value);
      return { kind: 'write', address, value };
    });
    return [...loads, ...writes];
  }

  /** One write sets the index and the data, and pulses the enable. */
  private loadOf({ field: { loader }, code }: Assignment): Operation[] {
    if (!loader) return [];
    const pins = { [loader.index]: loader.position, [loader.data]: code, [loader.enable]: 1 };
    const { address } = fieldNamed(this.map, loader.enable);
    const value = Object.entries(pins).reduce(
      (word, [name, level]) => insertField(fieldNamed(this.map, name), word, level),
      this.harmlessWord(address),
    );
    return [{ kind: 'write', address, value }];
  }

  /** The word that changes nothing: settings as they are, and no 1 that would clear or trigger. */
  private harmlessWord(address: number): number {
    return this.fieldsAt(address).reduce(
      (word, field) => {
        if (field.access === 'ro' || (field.access === 'rw' && isPolled(field))) return word;
        const code = isSetting(field) ? (this.writeOnlyCodes.get(field.name) ?? field.reset) : 0;
        return insertField(field, word, code, address);
      },
      this.words.get(address) ?? 0,
    );
  }

  private interpret(operations: Operation[], words: number[], reads: AnyField[][]): FieldValues[] {
    let next = 0;
    for (const operation of operations) {
      if (operation.kind === 'read') this.words.set(operation.address, words[next++]);
      if (operation.kind === 'write') this.words.set(operation.address, operation.value);
    }
    next = 0;
    return reads.map((fields) => {
      const wordAt = new Map(readsOf(fields).map(({ address }) => [address, words[next++]]));
      const codes = fields.map((field): [string, Code] => [
        field.name,
        gatherField(field, (address) => wordAt.get(address) ?? 0),
      ]);
      return asValues(Object.fromEntries(codes));
    });
  }

  private fieldsAt(address: number): AnyField[] {
    return registerAt(this.map, address)?.fields ?? [];
  }
}

/** One wait on the wire lasts 71 minutes at most. */
function waitsOf(totalUs: number): Operation[] {
  return indices(Math.ceil(totalUs / LONGEST_WAIT_US)).map((index) => ({
    kind: 'wait',
    durationUs: Math.min(LONGEST_WAIT_US, Math.round(totalUs - index * LONGEST_WAIT_US)),
  }));
}

function readsOf(fields: AnyField[]): { kind: 'read'; address: number }[] {
  return addressesInOrder(fields, 'read').map((address) => ({ kind: 'read', address }));
}

/** Settles each write's result from the first read that follows it. Both lists go by step. */
function verify(map: RegisterMap, records: WriteRecord[][], results: FieldValues[]): void {
  const awaiting = new Map<string, WriteRecord>();
  records.forEach((written, step) => {
    for (const record of written) {
      record.result = 'sent';
      if (fieldNamed(map, record.field).access === 'rw') awaiting.set(record.field, record);
    }
    for (const [name, readBack] of Object.entries(results[step])) {
      const record = awaiting.get(name);
      if (!record) continue;
      awaiting.delete(name);
      record.readBack = readBack;
      record.result = readBack === record.written ? 'verified' : 'mismatch';
    }
  });
  const [first, ...others] = records.flat().filter(({ result }) => result === 'mismatch');
  if (!first) return;
  const more = others.length > 0 ? ` (and ${others.length} more fields differ)` : '';
  throw benchError(
    'verify-failed',
    `${first.field} reads back ${first.readBack} after ${first.written} was written${more}; ` +
      "check the chip's power, clock and map.",
  );
}
