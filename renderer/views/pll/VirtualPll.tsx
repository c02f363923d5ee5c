import { Cpu } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty } from '../../controls/layout';
import { VirtualButton } from '../../controls/VirtualButton';

export function VirtualPllButton(): ReactElement {
  return <VirtualButton chip="mpf-pll" />;
}

export function NoPll(): ReactElement {
  return (
    <Empty
      icon={Cpu}
      title="No PLL is connected"
      text="Connect a board in the bar above, or start a simulated one, which comes with its analyser and generator."
    >
      <VirtualPllButton />
    </Empty>
  );
}
