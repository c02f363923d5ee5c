import { FileChartLine, Flashlight } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { VirtualButton } from '../../controls/VirtualButton';
import { useForm } from '../../state/workspace';
import { emptied, useScheme } from './chip';

const PROCEDURE = 'neural.evoked';
const OF_BOARD = ['seconds', 'passes', 'stimulator'];
const OF_FILE = ['file', 'channels', 'mark'];
const PLACEHOLDERS = {
  file: 'or drop one here',
  channels: 'the first signals',
  seconds: '20',
  passes: 'both, if the line allows',
  stimulator: "the board's, if it has one",
  rows: 'as set, or low-pass',
};
const HEADLINE_METRICS = ['epochs', 'respondingChannels', 'peakAmplitude', 'peakLatencyS', 'snrDb'];

export function EvokedTab(): ReactElement {
  const shown = useShown(PROCEDURE);
  const hasBoard = useScheme() === 'cht';
  const { file } = useForm(PROCEDURE);
  const fields = (names: string[]): ReactElement => (
    <ParameterFields procedure={PROCEDURE} names={names} placeholders={PLACEHOLDERS} />
  );
  const side = (
    <>
      <Group title="From the board">
        {hasBoard ? (
          <>
            {fields(OF_BOARD)}
            <RunButton procedure={PROCEDURE} icon={Flashlight} parameters={emptied(OF_FILE)}>
              Stimulate and average
            </RunButton>
          </>
        ) : (
          <VirtualButton chip="cht16" />
        )}
      </Group>
      <Group title="From a file">
        {fields(OF_FILE)}
        <RunButton
          procedure={PROCEDURE}
          icon={FileChartLine}
          disabled={!file?.trim()}
          parameters={emptied(OF_BOARD)}
        >
          Average the file
        </RunButton>
      </Group>
      <Group title="Epochs">{fields(['before', 'after', 'baseline', 'reject', 'peakFrom'])}</Group>
      <Group title="Reconstruction">{fields(['rows', 'decoder'])}</Group>
      <Group title="Averages as CSV">{fields(['out'])}</Group>
    </>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} metrics={HEADLINE_METRICS} />
      ) : (
        <Empty
          icon={Flashlight}
          title="Average around stimuli"
          text={
            "Shows each channel's response, raw beside reconstructed, " +
            "around the edges at the board's trigger input or the marks of a recording. " +
            'With no data, try a virtual cht16: it answers its own stimulator with generated responses.'
          }
        />
      )}
    </Workbench>
  );
}
