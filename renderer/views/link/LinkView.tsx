import './link.css';
import { Cable, Gauge, Search } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { BaudSearch } from '@shared/contract/link';
import type { Settings } from '@shared/contract/settings';
import { formatMetric } from '@shared/contract/runText';
import { formatQuantity } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Empty, Group, Labelled, Workbench } from '../../controls/layout';
import { RunButton } from '../../controls/ProcedurePane';
import { Segmented } from '../../controls/Segmented';
import { engine } from '../../host/host';
import { connect, linkOptions } from '../../state/actions';
import { useBench } from '../../state/bench';
import { attempt } from '../../state/notices';
import { changeSettings, useSettings } from '../../state/settings';
import { useLatestRun } from '../../state/useRemote';
import { showRun } from '../../state/workspace';
import { TrafficMonitor } from './TrafficMonitor';

export function LinkView(): ReactElement {
  const isConnected = useBench(({ connection }) => connection !== undefined);
  const side = (
    <>
      <PortSettings />
      {isConnected ? <LinkTest /> : <BaudFinder />}
    </>
  );
  return (
    <Workbench side={side}>
      {isConnected ? (
        <TrafficMonitor />
      ) : (
        <Empty
          icon={Cable}
          title="No board is connected"
          text="Name a port above, and connect. If the board does not answer, look for its baud rate on the right."
        />
      )}
    </Workbench>
  );
}

function PortSettings(): ReactElement {
  const settings = useSettings();
  const connection = useBench((bench) => bench.connection);
  async function setLine(line: 'dtr' | 'rts', isOn: boolean): Promise<void> {
    if (connection) await engine.setLines({ [line]: isOn });
    changeSettings({ [line]: isOn });
  }
  return (
    <Group title="Port">
      <Labelled label="Bridge" hint="The protocol of the next connection.">
        <select
          value={settings.bridge}
          onChange={({ target }) => changeSettings({ bridge: target.value as Settings['bridge'] })}
        >
          <option value="">As the map says</option>
          <option value="chipbench">chipbench</option>
          <option value="uartbone">LiteX UARTBone</option>
        </select>
      </Labelled>
      {(['dtr', 'rts'] as const).map((line) => (
        <Segmented
          key={line}
          label={line.toUpperCase()}
          value={connection?.lines?.[line] ?? settings[line]}
          options={[
            [true, `${line.toUpperCase()} on`],
            [false, `${line.toUpperCase()} off`],
          ]}
          disabled={connection && !connection.lines}
          onChange={(isOn) => void attempt(() => setLine(line, isOn))}
        />
      ))}
      <p className="hint">
        Some boards are held in reset by one of these lines. On is a low level at a TTL
        adapter&apos;s pin.
      </p>
    </Group>
  );
}

function BaudFinder(): ReactElement {
  const [search, setSearch] = useState<BaudSearch | 'running'>();
  async function find(): Promise<void> {
    setSearch('running');
    const found = await attempt(() => engine.searchBaud(linkOptions()));
    setSearch(found);
    if (!found?.baud) return;
    changeSettings({ baud: found.baud });
    await connect({ ...linkOptions(), baud: found.baud });
  }
  return (
    <Group title="Baud rate">
      <Button icon={Search} disabled={search === 'running'} onClick={find}>
        {search === 'running' ? 'Searching…' : 'Find it, and connect'}
      </Button>
      <p className="hint">UARTBone may take what it hears at a wrong rate for writes.</p>
      {typeof search === 'object' &&
        search.tried.map(({ baud, result }) => (
          <p key={baud} className="hint">
            {formatQuantity(baud, 'baud')}: {result}
          </p>
        ))}
    </Group>
  );
}

function LinkTest(): ReactElement {
  const run = useLatestRun('link.test')?.run;
  return (
    <Group title="Test">
      <RunButton procedure="link.test" icon={Gauge}>
        Test the link
      </RunButton>
      {Object.values(run?.metrics ?? {}).map((metric) => (
        <p key={metric.label} className="hint">
          {metric.label}: {formatMetric(metric)}
        </p>
      ))}
      {run && <Button onClick={() => showRun(run.id)}>Show the run</Button>}
    </Group>
  );
}
