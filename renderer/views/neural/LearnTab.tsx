import { GraduationCap } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { formatMetric, problemsOf } from '@shared/contract/runText';
import { Button } from '../../controls/Button';
import { Group, Warnings, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { runProcedure } from '../../state/actions';
import { useBench, useIsBusy } from '../../state/bench';
import { fillForm, useForm } from '../../state/workspace';
import { ChannelEnergy } from './ChannelEnergy';
import { useScheme } from './chip';
import { LutEditor } from './LutEditor';
import { LutGrid } from './LutGrid';
import { ProgramPanel } from './ProgramPanel';
import { SpikesTab } from './SpikesTab';
import { TuneTab } from './TuneTab';
import { useLuts, type Luts } from './useLuts';

export function LearnTab(): ReactElement {
  const scheme = useScheme() ?? 'cht';
  if (scheme === 'cht') return <LutTab />;
  return scheme === 'spike' ? <SpikesTab /> : <TuneTab scheme={scheme} />;
}

function LutTab(): ReactElement {
  const luts = useLuts();
  const [chosen, setChosen] = useState(0);
  const channel = Math.min(chosen, luts.settings.length - 1);
  const side = (
    <>
      <LearnPanel luts={luts} />
      <LutEditor luts={luts} channel={channel} />
      <ProgramPanel luts={luts} />
    </>
  );
  return (
    <Workbench side={side}>
      <Warnings messages={luts.learned ? problemsOf(luts.learned.stored.run) : []} />
      <LutGrid luts={luts} selected={channel} onSelect={setChosen} />
      <ChannelEnergy luts={luts} channel={channel} />
    </Workbench>
  );
}

function LearnPanel({ luts }: { luts: Luts }): ReactElement {
  const { file = '', channels = '', out } = useForm('neural.learn');
  // With a board, the profile is saved after programming, edits included.
  const savesItself = useBench(({ connection }) => !connection);
  const isBusy = useIsBusy();

  async function learn(): Promise<void> {
    fillForm('neural.playback', { file, channels });
    await runProcedure('neural.learn', { file, channels, out: savesItself ? out : '' });
  }

  const kept = luts.learned?.stored.run.metrics.keptEnergyPercent;
  return (
    <Group title="1 · Learn from a recording">
      <ParameterFields
        procedure="neural.learn"
        names={['file', 'channels', ...(savesItself ? ['out'] : [])]}
        placeholders={{ file: 'a recording; or drop one here', channels: 'the first signals' }}
      />
      <Button
        tone={luts.learned ? undefined : 'primary'}
        icon={GraduationCap}
        disabled={isBusy}
        onClick={learn}
      >
        Learn rows
      </Button>
      {kept && <p className="hint">Energy in the learned rows: {formatMetric(kept)}.</p>}
    </Group>
  );
}
