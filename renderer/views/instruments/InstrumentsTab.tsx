import { Cable } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty, Workbench } from '../../controls/layout';
import { VirtualButton } from '../../controls/VirtualButton';
import { useBench } from '../../state/bench';
import { AddInstrument } from './AddInstrument';
import { useConsole } from './consoleState';
import { InstrumentList } from './InstrumentList';
import { ScpiConsole } from './ScpiConsole';
import './instruments.css';

export function InstrumentsTab(): ReactElement {
  const instruments = useBench((bench) => bench.instruments) ?? [];
  const wanted = useConsole(({ address }) => address);
  const shown = instruments.find(({ address }) => address === wanted) ?? instruments.at(0);
  return (
    <Workbench side={<AddInstrument instruments={instruments} />}>
      {shown ? (
        <>
          <InstrumentList instruments={instruments} />
          <ScpiConsole instruments={instruments} shown={shown} />
        </>
      ) : (
        <Empty
          icon={Cable}
          title="No instruments"
          text="Add a phase-noise analyser or an RF generator by its address. A virtual PLL comes with one of each."
        >
          <VirtualButton chip="mpf-pll" />
        </Empty>
      )}
    </Workbench>
  );
}
