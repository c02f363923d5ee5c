import { CornerDownLeft, Eraser } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import type { InstrumentState } from '@shared/contract/instruments';
import { Button } from '../../controls/Button';
import { useIsBusy } from '../../state/bench';
import { sendLine, useConsole } from './consoleState';

interface ScpiConsoleProps {
  instruments: InstrumentState[];
  shown: InstrumentState;
}

export function ScpiConsole({ instruments, shown }: ScpiConsoleProps): ReactElement {
  const all = useConsole(({ exchanges }) => exchanges);
  const exchanges = all.filter(({ address }) => address === shown.address);
  const log = useRef<HTMLDivElement>(null);
  useEffect(() => {
    log.current?.scrollTo(0, log.current.scrollHeight);
  }, [all, shown.address]);

  return (
    <section className="card filling scpi-console" aria-label="SCPI console">
      <header>
        <h2>SCPI console</h2>
        <select
          aria-label="Instrument"
          value={shown.address}
          onChange={(event) => useConsole.setState({ address: event.target.value })}
        >
          {instruments.map(({ model, address }) => (
            <option key={address} value={address}>{`${model} at ${address}`}</option>
          ))}
        </select>
        <div className="spacer" />
        <Button
          tone="quiet"
          icon={Eraser}
          label="Clear the console"
          onClick={() =>
            useConsole.setState({ exchanges: all.filter((each) => !exchanges.includes(each)) })
          }
        />
      </header>
      <div ref={log} className="mono" role="log">
        <p className="faint">{shown.identity}</p>
        {exchanges.map(({ id, command, reply, errors, problem }) => (
          <div key={id}>
            <p className="scpi-command">{`> ${command}`}</p>
            {reply !== undefined && <p>{reply}</p>}
            {problem && <p className="scpi-error">{problem.message}</p>}
            {errors.map((entry, index) => (
              <p key={index} className="scpi-error">{`Error queue: ${entry}`}</p>
            ))}
          </div>
        ))}
      </div>
      <CommandLine address={shown.address} history={exchanges.map(({ command }) => command)} />
    </section>
  );
}

function CommandLine({ address, history }: { address: string; history: string[] }): ReactElement {
  const [line, setLine] = useState('');
  const [stepsBack, setStepsBack] = useState(0);
  const [isWaiting, setIsWaiting] = useState(false);
  const isBusy = useIsBusy();

  async function send(): Promise<void> {
    setIsWaiting(true);
    if (await sendLine(address, line)) {
      // The next line may have been typed while this one waited.
      setLine((present) => (present === line ? '' : present));
      setStepsBack(0);
    }
    setIsWaiting(false);
  }

  function recall(event: KeyboardEvent): void {
    const steps = stepsBack + Number(event.key === 'ArrowUp') - Number(event.key === 'ArrowDown');
    if (steps === stepsBack || steps < 0 || history.length === 0) return;
    event.preventDefault();
    const within = Math.min(steps, history.length);
    setStepsBack(within);
    setLine(history[history.length - within] ?? '');
  }

  return (
    <form
      className="row tight"
      onSubmit={(event) => {
        event.preventDefault();
        void send();
      }}
    >
      <input
        className="mono"
        aria-label="SCPI command"
        placeholder={
          isBusy ? 'The console waits for the run to end' : '*IDN?   (↑ recalls earlier lines)'
        }
        spellCheck={false}
        disabled={isBusy}
        value={line}
        onChange={(event) => setLine(event.target.value)}
        onKeyDown={recall}
      />
      <Button type="submit" icon={CornerDownLeft} disabled={isBusy || isWaiting || !line.trim()}>
        {isWaiting ? 'Waiting…' : 'Send'}
      </Button>
    </form>
  );
}
