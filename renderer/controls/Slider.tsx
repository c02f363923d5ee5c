import type { ReactElement } from 'react';

interface SliderProps {
  label: string;
  value: number;
  highest: number;
  step?: number;
  unit?: string;
  onChange: (value: number) => void;
}

export function Slider({
  label,
  value,
  highest,
  step = 1,
  unit = '',
  onChange,
}: SliderProps): ReactElement {
  return (
    <label className="slider">
      <span>{label}</span>
      <input
        type="range"
        aria-label={label}
        min={0}
        max={Math.max(highest, value)}
        step={step}
        value={value}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
      <output>{`${value} ${unit}`}</output>
    </label>
  );
}
