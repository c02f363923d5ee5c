import { Cpu } from 'lucide-react';
import type { ReactElement } from 'react';
import { DEFAULT_BOARD } from '@shared/serdes/boards';
import { Empty, Group } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { SeedField, VirtualButton } from '../../controls/VirtualButton';
import { useBench } from '../../state/bench';
import { useForm } from '../../state/workspace';

/** The channel is typed once, for its plots, the virtual board and the prediction. */
export const CHANNEL_FORM = 'serdes.channel';

export function useChannel(): { file: string; fext: string; path: string } {
  const { file, fext = '', path = '' } = useForm(CHANNEL_FORM);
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

export function VirtualReceiverButton({ isRestart }: { isRestart?: boolean }): ReactElement {
  const { file, fext, path } = useChannel();
  const channel = { board: file, fext: fext.split('\n').filter((line) => line.trim()), path };
  return <VirtualButton chip="rx8" channel={channel} isRestart={isRestart} />;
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
  if (board && !board.channel) return null;
  return (
    <Group title="Virtual board">
      {board && <p className="hint">Now behind: {board.channel}.</p>}
      <ChannelFields />
      <SeedField />
      {board && <VirtualReceiverButton isRestart />}
    </Group>
  );
}
