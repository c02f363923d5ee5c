import { Activity, FileChartLine } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { restoreTraces } from '@shared/pll/phaseNoise/findings';
import { formatBand, USUAL_BOARD_BAND } from '@shared/pll/phaseNoise/typed';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { useBench } from '../../state/bench';
import { fillForm, useForm } from '../../state/workspace';
import { NOISE_FORM, WITHOUT_BOARD, WITHOUT_FILE } from './noiseForm';
import { NoisePane } from './NoisePane';
import { VirtualPllButton } from './VirtualPll';

/** Swept whatever the bands are, so that there is room to drag them. */
const USUAL_SWEEP = formatBand(USUAL_BOARD_BAND);

export function PhaseNoiseTab(): ReactElement {
  const shown = useShown(NOISE_FORM);
  const stored = shown?.stored;
  const restored = useMemo(() => stored && restoreTraces(stored), [stored]);
  return (
    <Workbench side={<Settings />}>
      {stored && restored ? (
        <NoisePane key={stored.run.id} stored={stored} {...restored} />
      ) : shown ? (
        <ProcedurePane {...shown} hasLead />
      ) : (
        <Empty
          icon={Activity}
          title="Phase noise"
          text="Measure the PLL with the analyser, or choose or drop an analyser's export or a table of offset and level. Then drag a band's edges for its jitter."
        />
      )}
    </Workbench>
  );
}

function Settings(): ReactElement {
  const hasPll = useBench(({ connection }) => connection?.pll ?? false);
  const form = useForm(NOISE_FORM);
  const fields = (names: string[]): ReactElement => (
    <ParameterFields
      procedure={NOISE_FORM}
      names={names}
      placeholders={{
        sweep: USUAL_SWEEP,
        detectors: 'as set, or 1,2,4',
        file: '',
        trace: 'all',
        carrier: "the file's",
        rbw: "the file's",
        limit: '10k:-90, 1M:-100',
      }}
    />
  );
  return (
    <>
      <Group title="From the analyser">
        {hasPll ? (
          <>
            {fields(['detectors', 'reference', 'sweep'])}
            <RunButton
              procedure={NOISE_FORM}
              icon={Activity}
              parameters={{ ...WITHOUT_FILE, sweep: form.sweep || USUAL_SWEEP }}
              onDone={() => fillForm(NOISE_FORM, { carrier: '' })}
            >
              Measure the phase noise
            </RunButton>
          </>
        ) : (
          <VirtualPllButton />
        )}
      </Group>
      <Group title="From a file">
        {fields(['file', 'trace', 'carrier', 'rbw', 'overlay'])}
        <RunButton
          procedure={NOISE_FORM}
          icon={FileChartLine}
          disabled={!form.file?.trim()}
          parameters={WITHOUT_BOARD}
        >
          Analyse the file
        </RunButton>
      </Group>
      <Group title="Jitter">
        {fields(['from', 'to', 'band', 'divider', 'spurs', 'spurThreshold', 'power'])}
      </Group>
      <Group title="Limit mask">{fields(['limit', 'mask'])}</Group>
    </>
  );
}
