import type { ReactElement } from 'react';
import { fillForm, useForm } from '../state/workspace';
import { Segmented } from './Segmented';

interface ChoiceFieldProps {
  procedure: string;
  name: string;
  label: string;
  /** Each value with its words. The first is what an empty field means. */
  options: readonly (readonly [string, string])[];
}

/** A parameter with a few values, as a row of buttons. */
export function ChoiceField({ procedure, name, label, options }: ChoiceFieldProps): ReactElement {
  const value = useForm(procedure)[name] || options[0][0];
  return (
    <div className="labelled">
      <span>{label}</span>
      <Segmented
        label={label}
        value={value}
        options={options}
        onChange={(chosen) => fillForm(procedure, { [name]: chosen })}
      />
    </div>
  );
}
