import { Moon, Sun, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import type { BoardRecord } from '@shared/contract/run';
import { count } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { Button } from '../controls/Button';
import { engine } from '../host/host';
import iconUrl from '../icon.svg';
import { useBench, useEngineLink, useIsBusy } from '../state/bench';
import { attempt } from '../state/notices';
import { changeSettings, useSettings, useTheme } from '../state/settings';
import { useWorkspace } from '../state/workspace';
import { ConnectForm } from './ConnectForm';

export function ConnectionBar(): ReactElement {
  const board = useBench((bench) => bench.connection?.board);
  const baud = useSettings((settings) => settings.baud);
  const die = useSettings((settings) => settings.die);
  const note = useWorkspace((workspace) => workspace.note);
  const isDark = useTheme(({ theme }) => theme === 'dark');
  return (
    <header className={board?.virtual ? 'connection-bar virtual' : 'connection-bar'}>
      <h1>
        <img src={iconUrl} alt="" width={22} height={22} />
        chipbench
      </h1>
      {board ? <Connected board={board} /> : <ConnectForm key={baud} />}
      <div className="spacer" />
      <input
        className="die"
        aria-label="Die"
        placeholder="Die"
        title="Stored with each run"
        value={die}
        onChange={(event) => changeSettings({ die: event.target.value })}
      />
      <input
        className="note"
        aria-label="Note"
        placeholder="Note for the next runs"
        value={note}
        onChange={(event) => useWorkspace.setState({ note: event.target.value })}
      />
      <Button
        tone="quiet"
        icon={isDark ? Sun : Moon}
        label={isDark ? 'Light theme' : 'Dark theme'}
        onClick={() => changeSettings({ theme: isDark ? 'light' : 'dark' })}
      />
    </header>
  );
}

function Connected({ board }: { board: BoardRecord }): ReactElement {
  const isBusy = useIsBusy();
  return (
    <>
      {board.virtual && <strong className="virtual-badge">VIRTUAL BOARD</strong>}
      <span
        className="identity"
        title={`Gateware ${board.gatewareVersion}, chip revision ${board.chipRevision}`}
      >
        <b>{board.chip}</b> on {board.port}
        {board.baud && ` at ${formatQuantity(board.baud, 'baud')}`}
      </span>
      <LinkHealth />
      <Button icon={Unplug} disabled={isBusy} onClick={() => attempt(() => engine.disconnect())}>
        Disconnect
      </Button>
    </>
  );
}

function LinkHealth(): ReactElement {
  const health = useEngineLink((link) => link.health);
  const { bytesPerSecond = 0, damagedFrames = 0, lostWindows = 0, retries = 0 } = health ?? {};
  const faults = Object.entries({ damaged: damagedFrames, lost: lostWindows, resent: retries })
    .filter(([, amount]) => amount > 0)
    .map(([name, amount]) => `${amount} ${name}`);
  return (
    <span
      className={faults.length ? 'health poor' : 'health'}
      data-testid="link-health"
      title={`${count(damagedFrames, 'damaged frame')}, ${count(lostWindows, 'lost window')}, ${count(retries, 'repeated request')}`}
    >
      {formatQuantity(8 * bytesPerSecond, 'b/s', 3)} · {faults.join(', ') || 'no errors'}
    </span>
  );
}
