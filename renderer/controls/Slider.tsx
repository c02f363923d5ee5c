import type { ReactElement } from 'react';

interface SliderProps {
  label: string;
  value: number;
  lowest?: number;
  highest: number;
  step?: number;
  /** The value as it is read out. */
  text?: string;
  onChange: (value: number) => void;
}

export function Slider({
  label,
  value,
  lowest = 0,
  highest,
  step = 1,
  text = `${value}`,
  onChange,
}: SliderProps): ReactElement {
  return (
    <label className="slider">
      <span>{label}</span>
      <input
        type="range"
        aria-label={label}
        min={lowest}
        max={Math.max(highest, value)}
        step={step}
        value={value}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
      <output>{text}</output>
    </label>
  );
}
