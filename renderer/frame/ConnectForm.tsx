import { Cpu, Plug } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { MAP_EXTENSIONS } from '@shared/formats/extensions';
import { formatQuantity, parseQuantity } from '@shared/text/quantity';
import { Button } from '../controls/Button';
import { engine, host } from '../host/host';
import { connect, fileName, linkOptions } from '../state/actions';
import { attempt } from '../state/notices';
import { changeSettings, useSettings } from '../state/settings';
import { useRemote } from '../state/useRemote';

const COMMON_BAUD_RATES = ['115200', '921600', '1M', '2M', '3M', '6M', '12M'];
const OTHER_MAP = '*';

export function ConnectForm(): ReactElement {
  const { port, chip, baud } = useSettings();
  const [typedBaud, setTypedBaud] = useState(
    formatQuantity(baud, 'baud', 9).replace(/ |baud/g, ''),
  );
  const [scans, setScans] = useState(0);
  const [isConnecting, setIsConnecting] = useState(false);
  const { value: ports = [] } = useRemote('ports', () => engine.listPorts(), scans);
  const { value: chips = [] } = useRemote('chips', () => engine.listChips());
  const isSerial = !/^\s*(virtual\s*$|tcp:)/i.test(port);

  async function submit(): Promise<void> {
    const rate = isSerial ? await attempt(() => parseQuantity(typedBaud, 'baud')) : baud;
    if (rate === undefined) return;
    changeSettings({ baud: rate });
    setIsConnecting(true);
    await connect({ ...linkOptions(), baud: isSerial ? rate : undefined });
    setIsConnecting(false);
  }

  async function chooseChip(choice: string): Promise<void> {
    const request = {
      title: 'Open a register map',
      purpose: 'open',
      extensions: MAP_EXTENSIONS,
    } as const;
    const chosen = choice === OTHER_MAP ? await host.chooseFile(request) : choice;
    if (chosen !== undefined) changeSettings({ chip: chosen });
  }

  return (
    <form
      className="row tight"
      aria-label="Connection"
      onSubmit={(event) => {
        event.preventDefault();
        void submit();
      }}
    >
      <select
        aria-label="Chip"
        value={chip}
        onChange={(event) => void chooseChip(event.target.value)}
      >
        <option value="">Detect the chip</option>
        {chips.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
        {chip && !chips.some(({ name }) => name === chip) && (
          <option value={chip}>{fileName(chip)}</option>
        )}
        <option value={OTHER_MAP}>Map file…</option>
      </select>
      <input
        className="port"
        aria-label="Port"
        list="ports"
        placeholder="Serial port or tcp://…"
        value={port}
        onFocus={() => setScans(scans + 1)}
        onChange={(event) => changeSettings({ port: event.target.value })}
      />
      <datalist id="ports">
        {ports.map(({ path, description }) => (
          <option key={path} value={path} label={description} />
        ))}
      </datalist>
      <input
        className="baud"
        aria-label="Baud rate"
        title="Baud rate"
        list="baud-rates"
        value={typedBaud}
        disabled={!isSerial}
        onChange={(event) => setTypedBaud(event.target.value)}
      />
      <datalist id="baud-rates">
        {COMMON_BAUD_RATES.map((rate) => (
          <option key={rate} value={rate} />
        ))}
      </datalist>
      <Button type="submit" icon={Plug} disabled={isConnecting}>
        {isConnecting ? 'Connecting…' : 'Connect'}
      </Button>
      <Button icon={Cpu} disabled={isConnecting} onClick={() => connect({ port: 'virtual', chip })}>
        Virtual
      </Button>
    </form>
  );
}
