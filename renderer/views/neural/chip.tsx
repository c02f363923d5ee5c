// What the neural tabs need to know of the chip on the bench.
import { Cpu } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SchemeName } from '@shared/neural/configuration';
import { SCHEMES } from '@shared/neural/schemes';
import { Button } from '../../controls/Button';
import { connect } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import type { FormValues } from '../../state/workspace';

const OTHER_CHIPS = ['lbcs8', 'mcs16', 'spike-cs'];

export function useScheme(): SchemeName | undefined {
  return useBench(({ connection }) => connection?.neural?.scheme);
}

export function goalsOf(scheme: SchemeName): string[] {
  return Object.keys(SCHEMES[scheme].goals);
}

/** A form may still hold what was typed for another chip. */
export function withoutOtherGoals(form: FormValues, scheme: SchemeName): FormValues {
  const others = (Object.keys(SCHEMES) as SchemeName[])
    .filter((name) => name !== scheme)
    .flatMap(goalsOf);
  return { ...form, ...Object.fromEntries(others.map((goal) => [goal, ''])) };
}

/** Overrides a form's fields as if nothing had been typed in them. */
export function emptied(names: string[]): FormValues {
  return Object.fromEntries(names.map((name) => [name, '']));
}

export const GOAL_PLACEHOLDERS = {
  channels: 'the first signals',
  targetSnr: 'such as 15',
  targetRate: 'or such as 30k',
  measurements: 'as the chip is set',
  thresholdFactor: 'as the chip is set',
};

export function OtherNeuralButtons(): ReactElement {
  const isBusy = useIsBusy();
  return (
    <>
      {OTHER_CHIPS.map((chip) => (
        <Button
          key={chip}
          icon={Cpu}
          disabled={isBusy}
          onClick={() => connect({ port: 'virtual', chip })}
        >
          {`Start a virtual ${chip}`}
        </Button>
      ))}
    </>
  );
}
