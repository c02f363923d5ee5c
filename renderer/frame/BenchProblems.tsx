import { CircleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { count } from '@shared/text/phrases';
import { Button } from '../controls/Button';
import { Dialog } from '../controls/Dialog';
import { Warnings } from '../controls/layout';
import { engine } from '../host/host';
import { useBench, useEngineLink } from '../state/bench';
import { attempt } from '../state/notices';

export function BenchProblems(): ReactElement {
  const engineProblem = useEngineLink((link) => link.problem);
  const connectionProblem = useBench((bench) => bench.connectionProblem);
  const reconnecting = useBench((bench) => bench.reconnecting);
  const warnings = useBench((bench) => bench.connection?.warnings);
  const lost = useBench((bench) => bench.connection?.lostSettings);
  const question = useBench((bench) => bench.activity?.question);
  const answer = (isYes: boolean): void => void attempt(() => engine.answer(isYes));
  const settle = (restore: boolean): void => void attempt(() => engine.settleLostSettings(restore));
  return (
    <>
      <Warnings
        messages={[
          engineProblem,
          reconnecting ? undefined : connectionProblem,
          ...(warnings ?? []),
        ]}
      />
      {reconnecting && (
        <p className="warning" role="status">
          <CircleAlert size={15} aria-hidden />
          {connectionProblem} Trying again every second.
          <Button onClick={() => attempt(() => engine.disconnect())}>Stop trying</Button>
        </p>
      )}
      {question && (
        <Dialog
          title="The plan asks"
          action="Yes, go on"
          dismissal="No"
          onAction={() => answer(true)}
          onCancel={() => answer(false)}
        >
          <p>{question}</p>
        </Dialog>
      )}
      {lost && (
        <Dialog
          title={lost.wasReset ? 'The board was reset' : 'The board is back, with other settings'}
          action="Restore them"
          onAction={() => settle(true)}
          onCancel={() => settle(false)}
        >
          <p>
            It has lost {count(lost.count, 'setting')} since the link went down. Write the earlier
            values again?
          </p>
          <p>If this is another die, cancel.</p>
        </Dialog>
      )}
    </>
  );
}
