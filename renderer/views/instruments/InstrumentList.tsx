import { RefreshCw, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import type { InstrumentState } from '@shared/contract/instruments';
import { Button } from '../../controls/Button';
import { engine } from '../../host/host';
import { useIsBusy } from '../../state/bench';
import { attempt } from '../../state/notices';
import { addInstrument } from './consoleState';

export function InstrumentList({ instruments }: { instruments: InstrumentState[] }): ReactElement {
  return (
    <section className="card instrument-list" aria-label="Instruments">
      <header>
        <h2>Instruments</h2>
      </header>
      <table>
        <thead>
          <tr>
            {['Kind', 'Model', 'Address', 'Status'].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {instruments.map((instrument) => (
            <Row key={instrument.address} {...instrument} />
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Row(instrument: InstrumentState): ReactElement {
  const { kind, model, identity, address, virtual, isChosen, isPartOfBoard, problem } = instrument;
  const isBusy = useIsBusy();
  const use = isChosen ? 'Used by runs' : kind ? 'Another of its kind is used' : 'Console only';
  return (
    <tr>
      <td>{kind?.replace(/^./, (letter) => letter.toUpperCase()) ?? 'No driver'}</td>
      <td title={identity}>
        {model} {virtual && <span className="badge simulated">virtual</span>}
      </td>
      <td className="mono">{address}</td>
      <td className={problem ? 'scpi-error' : 'faint'}>{problem ?? use}</td>
      <td>
        <div className="row tight end">
          {problem && (
            <Button
              tone="quiet"
              icon={RefreshCw}
              label={`Reconnect ${address}`}
              disabled={isBusy}
              onClick={() => addInstrument(address)}
            />
          )}
          {!isPartOfBoard && (
            <Button
              tone="quiet"
              icon={Unplug}
              label={`Remove ${address}`}
              disabled={isBusy}
              onClick={() => attempt(() => engine.removeInstrument(address))}
            />
          )}
        </div>
      </td>
    </tr>
  );
}
