import type { Run } from '@shared/contract/run';
import { quote } from '@shared/text/phrases';
import { engine } from '../../host/host';
import { connect } from '../../state/actions';
import { askToConfirm } from '../../state/dialogs';
import { attempt, dismissErrors } from '../../state/notices';
import { useSettings } from '../../state/settings';
import { useWorkspace } from '../../state/workspace';

/** Says what will be done and what has changed, then runs it. A real board is never let go of. */
export async function repeatRun(id: string, run: Run, onShow: (id: string) => void): Promise<void> {
  dismissErrors();
  await attempt(async () => {
    const { warnings, needsBoard, virtualBoard } = await engine.previewRepeat(id);
    const { connection } = await engine.state();
    const port = connection?.board.port;
    const fresh = (port ?? 'virtual') === 'virtual' ? virtualBoard : undefined;
    if (needsBoard && !fresh && !connection) {
      throw new Error(`The run was made on ${run.board?.port}; connect a board first.`);
    }
    const { die: present, operator } = useSettings.getState();
    const die = needsBoard && !fresh ? present : run.die;
    const lines = [
      ...warnings,
      fresh &&
        `A new virtual ${run.chip} with seed ${fresh.seed} is connected${connection ? ', in place of the present board' : ''}.`,
      needsBoard &&
        `The registers that the run started from are written to ${fresh ? 'it' : `the board on ${port}`}.`,
      `It runs with the same options, and is stored as a new run ${die ? `of die ${quote(die)}` : 'without a die'}.`,
    ].filter((line) => typeof line === 'string');
    if (!(await askToConfirm({ title: `Repeat ${run.title}`, lines, action: 'Repeat' }))) return;
    if (fresh) {
      await connect(fresh);
      // Why it could not be connected has been shown.
      if ((await engine.state()).connection?.id === connection?.id) return;
    }
    const note = useWorkspace.getState().note || run.note;
    onShow(await engine.repeatRun(id, { die, operator, note }));
  });
}
