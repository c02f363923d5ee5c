import { Cable } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty, Workbench } from '../../controls/layout';
import { VirtualButton } from '../../controls/VirtualButton';
import { useBench } from '../../state/bench';
import { useWorkspace } from '../../state/workspace';
import { AddInstrument } from './AddInstrument';
import { useConsole } from './consoleState';
import { InstrumentList } from './InstrumentList';
import { ScpiConsole } from './ScpiConsole';
import './instruments.css';

export function InstrumentsTab(): ReactElement {
  const instruments = useBench((bench) => bench.instruments) ?? [];
  const isPll = useWorkspace(({ view }) => view === 'pll');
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
          text="Add an instrument by its address. A virtual board comes with those that its measurements need."
        >
          <VirtualButton chip={isPll ? 'mpf-pll' : 'cht16'} />
        </Empty>
      )}
    </Workbench>
  );
}
