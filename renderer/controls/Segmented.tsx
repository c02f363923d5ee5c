import type { ReactElement } from 'react';

interface SegmentedProps<Value> {
  label: string;
  value: Value | undefined;
  options: readonly (readonly [Value, string])[];
  onChange: (value: Value) => void;
  disabled?: boolean;
}

/** A choice among a few, all in view. */
export function Segmented<Value>({
  label,
  value,
  options,
  onChange,
  disabled,
}: SegmentedProps<Value>): ReactElement {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button
          key={text}
          type="button"
          aria-pressed={option === value}
          disabled={disabled}
          onClick={() => onChange(option)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}
