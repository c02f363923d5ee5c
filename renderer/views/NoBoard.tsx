import { Cpu } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Button } from '../controls/Button';
import { Empty } from '../controls/layout';
import { connectVirtual } from '../state/actions';
import { OtherNeuralButtons } from './neural/chip';
import { VirtualPllButton } from './pll/VirtualPll';
import { VirtualReceiverButton } from './receiver/VirtualReceiver';

export function NoBoard({ children }: { children?: ReactNode }): ReactElement {
  return (
    <Empty
      icon={Cpu}
      title="No board is connected"
      text="Choose a serial port in the bar above, or start a simulated chip that speaks the same protocol."
    >
      <VirtualBoardButton />
      <VirtualReceiverButton />
      <VirtualPllButton />
      <OtherNeuralButtons />
      {children}
    </Empty>
  );
}

export function VirtualBoardButton(): ReactElement {
  return (
    <Button tone="primary" icon={Cpu} onClick={connectVirtual}>
      Start a virtual cht16
    </Button>
  );
}
