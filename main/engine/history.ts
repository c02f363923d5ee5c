import type { LearnedDecoder } from '@shared/neural/decoders';
import { isSetting, type FieldCodes, type RegisterMap } from '@shared/registers/map';

const MOST_STEPS = 200;

export interface ChipState {
  values: FieldCodes;
  decoder: LearnedDecoder | undefined;
}

export interface Change {
  label: string;
  /** Only the settings that differ. */
  before: ChipState;
  after: ChipState;
}

/** Undo and redo of settings, whether a user or a procedure changed them. */
export class History {
  readonly done: Change[] = [];
  readonly undone: Change[] = [];

  constructor(private readonly map: RegisterMap) {}

  record(label: string, before: ChipState, after: ChipState): void {
    const changed = this.map.fields
      .filter((field) => isSetting(field) && before.values[field.name] !== after.values[field.name])
      .filter(({ name }) => name in after.values);
    if (changed.length === 0 && before.decoder === after.decoder) return;
    const narrow = ({ values, decoder }: ChipState): ChipState => ({
      // A write-only field that was never written is taken to be at its reset value.
      values: Object.fromEntries(changed.map(({ name, reset }) => [name, values[name] ?? reset])),
      decoder,
    });
    this.done.push({ label, before: narrow(before), after: narrow(after) });
    if (this.done.length > MOST_STEPS) this.done.shift();
    this.undone.length = 0;
  }

  /** The step stays where it was if `restore` fails. */
  async step(
    direction: 'undo' | 'redo',
    restore: (state: ChipState) => Promise<void>,
  ): Promise<void> {
    const [from, to] = direction === 'undo' ? [this.done, this.undone] : [this.undone, this.done];
    const change = from.at(-1);
    if (!change) return;
    await restore(direction === 'undo' ? change.before : change.after);
    to.push(from.pop()!);
  }
}
