import { Cpu } from 'lucide-react';
import type { ReactElement } from 'react';
import type { VirtualChannel } from '@shared/contract/api';
import { parseInteger } from '@shared/text/quantity';
import { engine } from '../host/host';
import { connect } from '../state/actions';
import { useBench, useIsBusy } from '../state/bench';
import { askToConfirm } from '../state/dialogs';
import { notify } from '../state/notices';
import { useSettings } from '../state/settings';
import { useRemote } from '../state/useRemote';
import { fillForm, useForm } from '../state/workspace';
import { Button } from './Button';
import { Labelled } from './layout';

const DIE_FORM = 'virtual';

interface VirtualButtonProps {
  chip: string;
  channel?: VirtualChannel;
  /** For a virtual board that is running already. */
  isRestart?: boolean;
}

/** The user's chosen map stands in for the built-in chip with the same driver. Undefined until that is known. */
function useOwnChip(usual: string): { chip: string; name: string } | undefined {
  const chosen = useSettings((settings) => settings.chip);
  const isFile = /[./\\]/.test(chosen);
  const builtInChip = { chip: usual, name: usual };
  const { value, error } = useRemote(isFile ? `${usual} ${chosen}` : undefined, async () => {
    const [own, builtIn] = await Promise.all([
      engine.registerMap(chosen),
      engine.registerMap(usual),
    ]);
    return own.driver === builtIn.driver ? { chip: chosen, name: own.chip } : builtInChip;
  });
  return isFile && !error ? value : builtInChip;
}

/** Starts the die that `SeedField` names. */
export function VirtualButton({
  chip: usual,
  channel,
  isRestart,
}: VirtualButtonProps): ReactElement {
  const own = useOwnChip(usual);
  const { chip, name } = own ?? { chip: usual, name: usual };
  const board = useBench(({ connection }) => connection?.board);
  const typedSeed = useForm(DIE_FORM).seed?.trim() || '1';
  const isBusy = useIsBusy();

  async function start(): Promise<void> {
    const seed = parseInteger(typedSeed);
    if (seed === undefined || seed < 0 || seed > 0xffffffff) {
      return notify('error', 'The seed must be a whole number from 0 to 4294967295; correct it.');
    }
    if (board && !board.virtual) {
      const lines = [`This ends the connection to ${board.chip} on ${board.port}.`];
      if (!(await askToConfirm({ title: 'Start a virtual board', lines, action: 'Start' }))) return;
    }
    await connect({ port: 'virtual', chip, seed, channel });
  }

  return (
    <Button
      tone={isRestart ? undefined : 'primary'}
      icon={Cpu}
      disabled={isBusy || !own}
      onClick={start}
    >
      {isRestart ? 'Restart with these' : `Start a virtual ${name}`}
    </Button>
  );
}

export function SeedField(): ReactElement {
  const { seed = '' } = useForm(DIE_FORM);
  return (
    <Labelled label="Seed" hint="Picks the die, with its own offsets and mismatch.">
      <input
        value={seed}
        placeholder="1"
        onChange={(event) => fillForm(DIE_FORM, { seed: event.target.value })}
      />
    </Labelled>
  );
}
