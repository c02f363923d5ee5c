import { Plug, Plus, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { InstrumentState } from '@shared/contract/instruments';
import { Button } from '../../controls/Button';
import { Group, Labelled } from '../../controls/layout';
import { useIsBusy } from '../../state/bench';
import { useSettings } from '../../state/settings';
import { addInstrument, forgetAddress } from './consoleState';

export function AddInstrument({ instruments }: { instruments: InstrumentState[] }): ReactElement {
  const [typed, setTyped] = useState('');
  const [isAdding, setIsAdding] = useState(false);
  const isLocked = useIsBusy() || isAdding;
  const offered = useSettings((settings) => settings.instruments).filter(
    (address) => !instruments.some((instrument) => instrument.address === address),
  );

  async function add(address: string): Promise<void> {
    setIsAdding(true);
    if ((await addInstrument(address)) && address === typed) setTyped('');
    setIsAdding(false);
  }

  return (
    <>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void add(typed);
        }}
      >
        <Group title="Add an instrument">
          <Labelled label="Address">
            <input
              placeholder="tcp://HOST[:PORT]"
              spellCheck={false}
              value={typed}
              onChange={(event) => setTyped(event.target.value)}
            />
          </Labelled>
          <Button type="submit" tone="primary" icon={Plus} disabled={isLocked || !typed.trim()}>
            {isAdding ? 'Asking…' : 'Add'}
          </Button>
          <p className="hint">
            The port is 5025 unless given. On a serial line, write /dev/ttyUSB0@9600 or COM3@9600.
            Its answer to *IDN? picks the driver.
          </p>
        </Group>
      </form>
      {offered.length > 0 && (
        <Group title="Used before">
          {offered.map((address) => (
            <div key={address} className="remembered">
              <span className="mono clipped" title={address}>
                {address}
              </span>
              <Button
                icon={Plug}
                label={`Connect ${address}`}
                disabled={isLocked}
                onClick={() => add(address)}
              />
              <Button
                tone="quiet"
                icon={X}
                label={`Forget ${address}`}
                onClick={() => forgetAddress(address)}
              />
            </div>
          ))}
        </Group>
      )}
    </>
  );
}
