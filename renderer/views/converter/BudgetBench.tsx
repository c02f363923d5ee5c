import { BatteryMedium } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Button } from '../../controls/Button';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields, ParameterPairs } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { fillForm } from '../../state/workspace';

const BUDGET = 'power.budget';
const BLOCKS = {
  Channels: ['channels', 'sampleRate', 'frontEnd', 'compressor'],
  'Radio and supply': ['energyPerBit', 'receiver', 'regulator', 'rectifier', 'link'],
};

/** `children` choose among the measurements of power. */
export function BudgetBench({ children }: { children: ReactNode }): ReactElement {
  const shown = useShown(BUDGET);
  const latest = [useShown('power.modes'), useShown('power.link')];
  // While one still runs or loads, the other alone would be taken for both.
  const isPending = latest.some((each) => each && !each.stored);
  const measured = latest
    .flatMap((each) => (each?.stored && !each.stored.run.error ? each.stored.run.id : []))
    .join('\n');
  const side = (
    <>
      <Group title="Measurement">
        {children}
        <RunButton procedure={BUDGET} icon={BatteryMedium}>
          Add up the budget
        </RunButton>
        <Button disabled={isPending || !measured} onClick={() => fillForm(BUDGET, { measured })}>
          Use the last measurements
        </Button>
        <ParameterFields procedure={BUDGET} names={['measured']} />
      </Group>
      {Object.entries(BLOCKS).map(([title, names]) => (
        <Group key={title} title={title}>
          <ParameterPairs procedure={BUDGET} names={names} otherwise="run or paper" />
        </Group>
      ))}
    </>
  );
  const text =
    "The implant's power with raw and with compressed data. An empty field takes a measured run's figure, or else the published one.";
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} />
      ) : (
        <Empty icon={BatteryMedium} title="Add up the budget" text={text} />
      )}
    </Workbench>
  );
}
