import type { ReactElement } from 'react';
import { Tabs } from '../../controls/Tabs';
import { useWorkspace } from '../../state/workspace';
import { PlanTab } from './PlanTab';
import { SweepTab } from './SweepTab';

const TABS = {
  plan: { title: 'Test plan', component: PlanTab },
  sweep: { title: 'Sweep and shmoo', component: SweepTab },
};

export function PlansView(): ReactElement {
  const shown = useWorkspace(({ plansTab }) => plansTab);
  return (
    <Tabs
      label="Plans"
      tabs={TABS}
      shown={shown}
      onShow={(plansTab) => useWorkspace.setState({ plansTab })}
    />
  );
}
