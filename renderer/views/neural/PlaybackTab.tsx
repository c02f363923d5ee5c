import { Play } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { PlaybackDetails } from '@shared/contract/neuralDetails';
import type { StoredRun } from '@shared/contract/run';
import { problemsOf } from '@shared/contract/runText';
import { indices } from '@shared/math/arrays';
import { describeDecoder } from '@shared/neural/scheme';
import { SCHEMES } from '@shared/neural/schemes';
import { formatSnr } from '@shared/neural/snr';
import { Button } from '../../controls/Button';
import { ChooseFileButton } from '../../controls/ChooseFileButton';
import { Empty, Group, Warnings, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { MetricTiles, ReportButtons } from '../../controls/RunParts';
import { engine } from '../../host/host';
import { TracePlot } from '../../plots/TracePlot';
import type { TraceSource } from '../../plots/tracePlotter';
import { fileName, runProcedure } from '../../state/actions';
import { useIsBusy } from '../../state/bench';
import { useLatestRun, useRemote } from '../../state/useRemote';
import { showRun, useForm } from '../../state/workspace';
import { VirtualBoardButton } from '../NoBoard';
import { GOAL_PLACEHOLDERS, goalsOf, useScheme, withoutOtherGoals } from './chip';
import { recordingSource } from './recordingSource';

const PROCEDURE = 'neural.playback';
const HEADLINE_METRICS = [
  'snrDb',
  'recoveryErrorPercent',
  'mismatchedWords',
  'lostWindows',
  'effectiveCompressionRatio',
  'bitRateBps',
  'alarms',
  'mismatchedScores',
];

export function PlaybackTab(): ReactElement {
  const form = useForm(PROCEDURE);
  const connected = useScheme();
  const scheme = connected ?? 'cht';
  const hasLuts = scheme === 'cht' || scheme === 'lbcs';
  const isBusy = useIsBusy();
  const latest = useLatestRun(PROCEDURE);
  const side = (
    <>
      <Group title="Play through the board">
        <ParameterFields
          procedure={PROCEDURE}
          names={[
            'file',
            'channels',
            'decoder',
            'rows',
            ...(scheme === 'cht' ? ['detector'] : []),
            ...goalsOf(scheme),
          ]}
          choices={{
            decoder: SCHEMES[scheme].decoders,
            ...(!hasLuts && { rows: ['learned', 'board'] }),
          }}
          placeholders={{ ...GOAL_PLACEHOLDERS, file: 'or drop one here' }}
        />
        {connected ? (
          <Button
            tone="primary"
            icon={Play}
            disabled={isBusy}
            onClick={() =>
              runProcedure(PROCEDURE, {
                ...withoutOtherGoals(form, scheme),
                ...(scheme !== 'cht' && { detector: '' }),
              })
            }
          >
            Play
          </Button>
        ) : (
          <VirtualBoardButton />
        )}
        <p className="hint">
          The second half of the recording is scored. Settings and decoder are learned from the
          first half, unless the settings are the board&apos;s: those go with the decoder loaded
          with them.
        </p>
      </Group>
      {latest && (
        <Group title="Report">
          <ReportButtons id={latest.run.id} />
          <Button onClick={() => showRun(latest.run.id)}>Show the run</Button>
        </Group>
      )}
    </>
  );
  return (
    <Workbench side={side}>
      <Warnings messages={latest ? problemsOf(latest.run) : []} />
      {latest?.run.metrics.snrDb ? (
        <Result key={latest.run.id} stored={latest} />
      ) : (
        <Empty
          icon={Play}
          title="Play a recording through the chip"
          text="Choose a recording on the right. Its samples go to the board, and what comes back is decoded, scored, and compared bit for bit with the reference encoder."
        >
          <ChooseFileButton procedure={PROCEDURE} />
        </Empty>
      )}
    </Workbench>
  );
}

function Result({ stored: { run, paths } }: { stored: StoredRun }): ReactElement {
  const { channels, testStartS, decoder, decoderTrainedOn } = run.details as PlaybackDetails;
  const [only, setOnly] = useState<number>();
  const { value: recording, error } = useRemote(paths.comparison, () =>
    engine.openRecording(paths.comparison),
  );
  // Spikes are rare, so it takes longer to see some.
  const firstViewSamples = run.metrics.recoveryErrorPercent ? 20_000 : 768;
  const source = useMemo((): TraceSource | undefined => {
    if (!recording) return undefined;
    const shown = only === undefined ? indices(channels.length) : [only];
    const plain = recordingSource(
      recording,
      shown.map((channel) => [2 * channel, 2 * channel + 1]),
    );
    return {
      ...plain,
      initial: [testStartS, testStartS + firstViewSamples / recording.channels[0].rateHz],
      async fetch(range, columns) {
        const figure = (await plain.fetch(range, columns))!;
        const lanes = figure.lanes.map((lane, index) => {
          const { name, snrDb } = channels[shown[index]];
          return { ...lane, label: `${shown[index]}: ${name}`, note: formatSnr(snrDb) };
        });
        return { ...figure, lanes, title: 'Reconstruction over the original' };
      },
    };
  }, [recording, channels, testStartS, firstViewSamples, only]);

  const channelChoice = (
    <select
      aria-label="Channels shown"
      value={only ?? ''}
      onChange={({ target }) => setOnly(target.value ? Number(target.value) : undefined)}
    >
      <option value="">All channels</option>
      {channels.map(({ name, snrDb }, channel) => (
        <option key={channel} value={channel}>{`${channel}: ${name} (${formatSnr(snrDb)})`}</option>
      ))}
    </select>
  );
  return (
    <>
      <MetricTiles run={run} names={HEADLINE_METRICS} />
      <Warnings messages={[error]} />
      {source && (
        <TracePlot
          title={`${fileName(run.inputs[0].path)}, ${describeDecoder(decoder, decoderTrainedOn)}`}
          simulated={run.source === 'simulated'}
          source={source}
          traceLabels={['Original', 'Reconstruction']}
          tools={channelChoice}
        />
      )}
    </>
  );
}
