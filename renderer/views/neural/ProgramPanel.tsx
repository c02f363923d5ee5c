import { Check, Save, Upload } from 'lucide-react';
import type { ReactElement } from 'react';
import { neededBaud, ROWS_KEPT } from '@shared/neural/cht';
import { chtScheme } from '@shared/neural/chtScheme';
import { lineRateWarning } from '@shared/protocol/lineRate';
import { count } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Group, Warnings } from '../../controls/layout';
import { confirmWarnings, runProcedure, saveProfile } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import { notify } from '../../state/notices';
import { fillForm } from '../../state/workspace';
import { VirtualBoardButton } from '../NoBoard';
import type { Luts } from './useLuts';

export function ProgramPanel({
  luts: { settings, pending, learned, discard },
}: {
  luts: Luts;
}): ReactElement {
  const connection = useBench((bench) => bench.connection);
  const isBusy = useIsBusy();
  if (!connection?.neural) {
    return (
      <Group title="3 · Program">
        <VirtualBoardButton />
      </Group>
    );
  }

  const baud = neededBaud(
    settings.map(({ mode }) => mode),
    connection.neural.sampleRateHz,
  );
  const tooFast = lineRateWarning(baud, connection.board.baud, chtScheme.slowerAdvice);
  const unfinished = settings.findIndex(({ rows }) => rows.length !== ROWS_KEPT);
  const pendingCount = pending.filter(Boolean).length;

  async function program(): Promise<void> {
    if (!(await confirmWarnings(tooFast ? [tooFast] : []))) return;
    const stored = await runProcedure('neural.program', {
      rows: settings.map(({ rows }) => rows.join(' ')).join(';'),
      mode: settings.map(({ mode }) => mode).join(';'),
      decoderFrom: learned?.stored.paths.profile,
    });
    if (stored?.run.outcome !== 'done') return;
    discard();
    fillForm('neural.playback', { rows: 'board' });
    notify(
      'success',
      `Programmed ${stored.run.metrics.verifiedFields.value} fields, and verified them by reading back.`,
    );
  }

  return (
    <Group title="3 · Program">
      <p className="hint" data-testid="program-state">
        {pendingCount > 0 ? (
          `${count(pendingCount, 'channel')} not on the board yet.`
        ) : (
          <>
            <Check size={13} aria-hidden /> The board holds these.
          </>
        )}{' '}
        They stream at {formatQuantity(baud, 'baud', 3)}.
      </p>
      <Warnings
        messages={[
          pendingCount > 0 ? tooFast : undefined,
          unfinished >= 0
            ? `Channel ${unfinished} has ${count(settings[unfinished].rows.length, 'row')}; a LUT takes ${ROWS_KEPT}.`
            : undefined,
        ]}
      />
      <Button
        tone={pendingCount > 0 ? 'primary' : undefined}
        icon={Upload}
        disabled={isBusy || unfinished >= 0}
        onClick={program}
      >
        Program and verify
      </Button>
      {pendingCount > 0 ? (
        <Button onClick={discard}>Discard the changes</Button>
      ) : (
        <Button icon={Save} onClick={saveProfile}>
          Save as a profile…
        </Button>
      )}
    </Group>
  );
}
