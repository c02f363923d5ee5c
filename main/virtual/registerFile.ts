import { codeOfBits, composeWord, extractField } from '@shared/registers/bits';
import { toBigInt } from '@shared/registers/code';
import {
  asValues,
  isReadable,
  registerAt,
  type AnyField,
  type FieldCodes,
  type FieldValues,
  type RegisterMap,
} from '@shared/registers/map';

/** Registers that behave as their map says. The bus uses addresses; a model uses fields. */
export class RegisterFile {
  readonly values: FieldValues;
  /** The same object, for fields of any width. */
  private readonly codes: FieldCodes;
  private readonly loaded: AnyField[];
  private readonly actions = new Map<AnyField, () => void>();

  constructor(
    private readonly map: RegisterMap,
    /** For a model whose state depends on the order of the writes. */
    private readonly afterWrite?: () => void,
  ) {
    this.loaded = map.fields.filter(({ loader }) => loader);
    this.codes = Object.fromEntries(map.fields.map((field) => [field.name, field.reset]));
    this.values = asValues(this.codes);
  }

  /** Status fields are the model's to set. */
  reset(): void {
    for (const { name, access, reset } of this.map.fields)
      if (access !== 'ro') this.codes[name] = reset;
    this.afterWrite?.();
  }

  /** What a self-clearing field does when it is written. */
  onTrigger(field: AnyField, action: () => void): void {
    this.actions.set(field, action);
  }

  /** Undefined where no register answers. */
  read(address: number): number | undefined {
    const register = registerAt(this.map, address);
    if (!register) return undefined;
    const word = composeWord(register, (field) => (isReadable(field) ? this.codes[field.name] : 0));
    for (const field of register.fields) {
      if (field.onRead === 'clear') this.store(field, address, 0);
      if (field.onRead === 'set') this.store(field, address, 0xffffffff);
    }
    return word;
  }

  /** False where no register answers. */
  write(address: number, word: number): boolean {
    const register = registerAt(this.map, address);
    const triggered: AnyField[] = [];
    for (const field of register?.fields ?? []) {
      if (field.loader) continue;
      const code = extractField(field, word, address);
      if (field.access === 'rw' || field.access === 'wo') this.store(field, address, word);
      if (field.access === 'w1c') {
        const kept = toBigInt(this.codes[field.name]) & ~toBigInt(code);
        this.codes[field.name] = codeOfBits(field, kept);
      }
      if (field.access === 'self-clearing' && code !== 0) triggered.push(field);
    }
    for (const enable of triggered) this.load(enable);
    this.afterWrite?.();
    for (const field of triggered) this.actions.get(field)?.();
    return register !== undefined;
  }

  /** Each word of a spread field takes effect by itself. */
  private store(field: AnyField, address: number, word: number): void {
    this.codes[field.name] = extractField(field, word, address, this.codes[field.name]);
  }

  private load(enable: AnyField): void {
    for (const field of this.loaded) {
      const { name, loader } = field;
      if (loader?.enable !== enable.name || this.codes[loader.index] !== loader.position) continue;
      this.codes[name] = codeOfBits(field, toBigInt(this.codes[loader.data]));
    }
  }
}
