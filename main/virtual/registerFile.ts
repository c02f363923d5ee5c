import { composeWord, extractField } from '@shared/registers/bits';
import { isReadable, registerAt } from '@shared/registers/map';
import type { Field, FieldValues, RegisterMap } from '@shared/registers/map';

/** Registers that behave as their map says. The bus uses addresses; a model uses fields. */
export class RegisterFile {
  readonly values: FieldValues;
  private readonly loaded: Field[];
  private readonly actions = new Map<Field, () => void>();

  constructor(
    private readonly map: RegisterMap,
    /** For a model whose state depends on the order of the writes. */
    private readonly afterWrite?: () => void,
  ) {
    this.loaded = map.fields.filter(({ loader }) => loader);
    this.values = Object.fromEntries(map.fields.map((field) => [field.name, field.reset]));
  }

  /** What a self-clearing field does when it is written. */
  onTrigger(field: Field, action: () => void): void {
    this.actions.set(field, action);
  }

  /** Undefined where no register answers. */
  read(address: number): number | undefined {
    const register = registerAt(this.map, address);
    if (!register) return undefined;
    const word = composeWord(register, (field) =>
      isReadable(field) ? this.values[field.name] : 0,
    );
    for (const field of register.fields) {
      if (field.onRead === 'clear') this.values[field.name] = 0;
      if (field.onRead === 'set') this.values[field.name] = extractField(field, 0xffffffff);
    }
    return word;
  }

  /** False where no register answers. */
  write(address: number, word: number): boolean {
    const register = registerAt(this.map, address);
    const triggered: Field[] = [];
    for (const field of register?.fields ?? []) {
      if (field.loader) continue;
      const code = extractField(field, word);
      if (field.access === 'rw' || field.access === 'wo') this.values[field.name] = code;
      if (field.access === 'w1c') this.values[field.name] = (this.values[field.name] & ~code) >>> 0;
      if (field.access === 'self-clearing' && code !== 0) triggered.push(field);
    }
    for (const enable of triggered) this.load(enable);
    this.afterWrite?.();
    for (const field of triggered) this.actions.get(field)?.();
    return register !== undefined;
  }

  private load(enable: Field): void {
    for (const { name, loader } of this.loaded) {
      if (loader?.enable !== enable.name || this.values[loader.index] !== loader.position) continue;
      this.values[name] = this.values[loader.data];
    }
  }
}
