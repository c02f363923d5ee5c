import { Cpu } from 'lucide-react';
import type { ReactElement } from 'react';
import { DEFAULT_BOARD } from '@shared/serdes/boards';
import { parseInteger } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Empty, Group, Labelled } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { connect } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import { askToConfirm } from '../../state/dialogs';
import { notify } from '../../state/notices';
import { fillForm, useForm, useWorkspace } from '../../state/workspace';

/** The channel is typed once, for its plots, the virtual board and the prediction. */
export const CHANNEL_FORM = 'serdes.channel';
const DIE_FORM = 'virtual';

export function useChannel(): { file: string; fext: string; path: string } {
  return channelIn(useForm(CHANNEL_FORM));
}

function channelIn({ file, fext = '', path = '' }: Record<string, string> = {}): ReturnType<
  typeof useChannel
> {
  const name = file?.trim() || DEFAULT_BOARD;
  return /^ch\d$/i.test(name) ? { file: name, fext: '', path: '' } : { file: name, fext, path };
}

export function ChannelFields(): ReactElement {
  const isModel = /^ch\d$/i.test(useChannel().file);
  return (
    <ParameterFields
      procedure={CHANNEL_FORM}
      names={isModel ? ['file'] : ['file', 'fext', 'path']}
      placeholders={{
        file: `${DEFAULT_BOARD}; or ch1, or a Touchstone file`,
        path: 'found from the data',
      }}
    />
  );
}

export async function startVirtualReceiver(): Promise<void> {
  const { forms } = useWorkspace.getState();
  const { file, fext, path } = channelIn(forms[CHANNEL_FORM]);
  const seed = parseInteger(forms[DIE_FORM]?.seed?.trim() || '1');
  if (seed === undefined || seed < 0 || seed > 0xffffffff) {
    return notify('error', 'The seed must be a whole number from 0 to 4294967295; correct it.');
  }
  const board = useBench.getState().connection?.board;
  const lines = [`This ends the connection to ${board?.chip} on ${board?.port}.`];
  if (
    board &&
    !board.virtual &&
    !(await askToConfirm({ title: 'Start a virtual board', lines, action: 'Start' }))
  )
    return;
  const channel = { board: file, fext: fext.split('\n').filter((line) => line.trim()), path };
  await connect({ port: 'virtual', chip: 'rx8', seed, channel });
}

export function VirtualReceiverButton(): ReactElement {
  const isBusy = useIsBusy();
  return (
    <Button tone="primary" icon={Cpu} disabled={isBusy} onClick={startVirtualReceiver}>
      Start a virtual rx8
    </Button>
  );
}

export function NoReceiver(): ReactElement {
  return (
    <Empty
      icon={Cpu}
      title="No receiver is connected"
      text="Connect a board in the bar above, or start a simulated one behind the channel on the right."
    >
      <VirtualReceiverButton />
    </Empty>
  );
}

/** Hidden while a receiver on a port is connected, whose channel is whatever it is. */
export function VirtualReceiverGroup(): ReactElement | null {
  const board = useBench(({ connection }) => connection?.receiver && connection.board);
  const { seed = '' } = useForm(DIE_FORM);
  const isBusy = useIsBusy();
  if (board && !board.channel) return null;
  return (
    <Group title="Virtual board">
      {board && <p className="hint">Now behind: {board.channel}.</p>}
      <ChannelFields />
      <Labelled label="Seed" hint="Picks the die, with its own offsets and mismatch.">
        <input
          value={seed}
          placeholder="1"
          onChange={(event) => fillForm(DIE_FORM, { seed: event.target.value })}
        />
      </Labelled>
      {board && (
        <Button icon={Cpu} disabled={isBusy} onClick={startVirtualReceiver}>
          Restart with these
        </Button>
      )}
    </Group>
  );
}
