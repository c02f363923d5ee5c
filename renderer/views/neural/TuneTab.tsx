import { GraduationCap, Save } from 'lucide-react';
import type { ReactElement } from 'react';
import type { StoredRun } from '@shared/contract/run';
import type { SchemeName } from '@shared/neural/configuration';
import { Button } from '../../controls/Button';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { saveProfile } from '../../state/actions';
import { notify } from '../../state/notices';
import { fillForm, useForm } from '../../state/workspace';
import { GOAL_PLACEHOLDERS, goalsOf, withoutOtherGoals } from './chip';

export const TUNE = 'neural.tune';

const HEADLINE_METRICS = [
  'trainingSnrDb',
  'snrDb',
  'trainingBitRateBps',
  'bitRateBps',
  'measurements',
  'effectiveCompressionRatio',
  'sumGain',
  'meanCorrelation',
];

const INTRODUCTIONS: Partial<Record<SchemeName, string>> = {
  lbcs: 'Learns the rows of each channel, and plots SNR against compression. Name an SNR or a bit rate, and the thresholds for it are found and programmed too.',
  mcs: 'Learns how the channels move together, for the learned decoder, and sets the highest gain at which no sum clips.',
};

/** What was learned is on the board, so playback should use it. */
export function afterTuning({ run }: StoredRun, file: string, channels = ''): void {
  if (run.outcome !== 'done') return;
  fillForm('neural.playback', { file, channels, rows: 'board' });
  notify(
    'success',
    `Programmed ${run.metrics.verifiedFields.value} of the chip's fields, and verified them by reading back.`,
  );
}

/** Learning for a chip whose settings are not edited one by one. */
export function TuneTab({ scheme }: { scheme: SchemeName }): ReactElement {
  const shown = useShown(TUNE);
  const form = useForm(TUNE);
  const side = (
    <Group title="Learn from a recording">
      <ParameterFields
        procedure={TUNE}
        names={['file', 'channels', ...goalsOf(scheme)]}
        placeholders={{ ...GOAL_PLACEHOLDERS, file: 'or drop one here' }}
      />
      <RunButton
        procedure={TUNE}
        icon={GraduationCap}
        parameters={withoutOtherGoals(form, scheme)}
        onDone={(stored) => afterTuning(stored, form.file, form.channels)}
      >
        Learn, program and verify
      </RunButton>
      <Button icon={Save} onClick={saveProfile}>
        Save as a profile…
      </Button>
      <p className="hint">The Registers view changes any single row, threshold or seed.</p>
    </Group>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} metrics={HEADLINE_METRICS} />
      ) : (
        <Empty icon={GraduationCap} title="Learn and program" text={INTRODUCTIONS[scheme] ?? ''} />
      )}
    </Workbench>
  );
}
