import { Activity, Cpu, FolderOpen } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { StoredRun } from '@shared/contract/run';
import { RECORDING_EXTENSIONS } from '@shared/formats/extensions';
import { NOT_A_MEDICAL_DEVICE } from '@shared/neural/seizure/detector';
import { Button } from '../../../controls/Button';
import { Empty, Group, Warnings, Workbench } from '../../../controls/layout';
import { ParameterFields, ParameterPairs } from '../../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../../controls/ProcedurePane';
import { Segmented } from '../../../controls/Segmented';
import { host } from '../../../host/host';
import { runProcedure } from '../../../state/actions';
import { useIsBusy } from '../../../state/bench';
import { fillForm } from '../../../state/workspace';
import { DeployPanel } from './DeployPanel';
import { LabelEditor } from './LabelEditor';
import { DEPLOY, NO_LABELS, TRAIN, useStudy } from './study';
import { StudyPanel } from './StudyPanel';

type Page = 'labels' | 'validation' | 'electrodes';

const HEADLINE_METRICS = [
  'windowAuc',
  'sensitivityPercent',
  'falseAlarmsPerHour',
  'falseAlarmsPerHourHigh',
  'seizureFreeHours',
  'latencyS',
];
const NEW_STUDY = { ...NO_LABELS, endText: '', leaveOut: '', channels: '' };

async function chooseFolder(): Promise<void> {
  const folder = await host.chooseFile({
    title: 'Choose a folder of recordings',
    purpose: 'folder',
    extensions: RECORDING_EXTENSIONS,
  });
  if (folder) fillForm(TRAIN, { ...NEW_STUDY, folder });
}

async function generateExample(): Promise<void> {
  const stored = await runProcedure('neural.example-study', {});
  // Its bursts are far shorter and closer than seizures.
  if (stored?.run.outcome === 'done')
    fillForm(TRAIN, { ...NEW_STUDY, folder: stored.paths.study, smoothing: '1', refractory: '6' });
}

export function SeizuresTab(): ReactElement {
  const { value: study, error } = useStudy();
  const shown = { validation: useShown(TRAIN), electrodes: useShown(DEPLOY) };
  const [page, setPage] = useState<Page>(shown.validation ? 'validation' : 'labels');
  const isBusy = useIsBusy();
  const result = page === 'labels' ? undefined : shown[page];

  function afterTraining({ run, paths }: StoredRun): void {
    if (run.outcome === 'done' && paths.detector) fillForm(DEPLOY, { detector: paths.detector });
    setPage('validation');
  }

  const side = (
    <>
      <StudyPanel study={study} />
      <Group title="2 · Train and validate">
        <ParameterPairs procedure={TRAIN} names={['smoothing', 'refractory']} />
        <details>
          <summary>More</summary>
          <div className="stack">
            <ParameterFields
              procedure={TRAIN}
              names={['channels', 'control', 'out']}
              placeholders={{ channels: 'all that every file has', out: "in the run's folder" }}
            />
          </div>
        </details>
        <RunButton procedure={TRAIN} icon={Activity} onDone={afterTraining}>
          Train and validate
        </RunButton>
      </Group>
      <DeployPanel
        example={study?.files.find(({ seizures }) => seizures.length > 0)?.path}
        onDeployed={() => setPage('electrodes')}
      />
      <p className="hint padded">{NOT_A_MEDICAL_DEVICE}</p>
    </>
  );
  const pages = [
    ['labels', 'Labels'],
    ...(shown.validation ? [['validation', 'Validation'] as const] : []),
    ...(shown.electrodes ? [['electrodes', 'Electrodes'] as const] : []),
  ] as const;
  const chooser = pages.length > 1 && (
    <Segmented<Page>
      label="Shown"
      value={result ? page : 'labels'}
      options={pages}
      onChange={setPage}
    />
  );
  return (
    <Workbench side={side}>
      {result ? (
        <ProcedurePane
          {...result}
          tools={chooser}
          metrics={page === 'validation' ? HEADLINE_METRICS : undefined}
        />
      ) : (
        <>
          {chooser && <div className="row">{chooser}</div>}
          <Warnings messages={study?.warnings ?? []} />
          {study ? (
            <LabelEditor study={study} />
          ) : (
            <Empty
              icon={Activity}
              title={error ? 'That study could not be opened' : 'Train a seizure detector'}
              text={
                error ??
                "Choose a folder with one patient's recordings. Two or more of them must hold a seizure."
              }
            >
              <Button tone="primary" icon={FolderOpen} onClick={chooseFolder}>
                Choose a folder…
              </Button>
              <Button icon={Cpu} disabled={isBusy} onClick={generateExample}>
                Generate an example
              </Button>
            </Empty>
          )}
        </>
      )}
    </Workbench>
  );
}
