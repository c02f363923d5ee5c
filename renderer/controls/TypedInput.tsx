import { useState, type ReactElement } from 'react';
import { messageOf, notify } from '../state/notices';

interface TypedInputProps<Value> {
  label: string;
  /** The value in force, as text. */
  text: string;
  /** Throws a sentence for text that will not do. */
  parse: (typed: string) => Value;
  onCommit: (value: Value) => unknown;
  disabled?: boolean;
}

/** Takes effect on Enter and never before, since a half-typed value must not reach a chip. */
export function TypedInput<Value>({
  label,
  text,
  parse,
  onCommit,
  disabled,
}: TypedInputProps<Value>): ReactElement {
  const [edit, setEdit] = useState<{ typed: string; problem?: string }>();

  async function commit(typed: string): Promise<void> {
    try {
      await onCommit(parse(typed));
      setEdit(undefined);
    } catch (error) {
      setEdit({ typed, problem: messageOf(error) });
      notify('error', messageOf(error));
    }
  }

  return (
    <input
      className={edit ? 'mono edited' : 'mono'}
      aria-label={label}
      aria-invalid={edit?.problem !== undefined}
      title={edit && (edit.problem ?? 'Enter applies it; Escape takes it back.')}
      value={edit?.typed ?? text}
      disabled={disabled}
      onFocus={(event) => event.target.select()}
      onChange={(event) => setEdit({ typed: event.target.value })}
      onKeyDown={({ key }) => {
        if (key === 'Escape') setEdit(undefined);
        if (key === 'Enter' && edit) void commit(edit.typed);
      }}
    />
  );
}
