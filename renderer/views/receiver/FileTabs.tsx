// The tabs that analyse a file, and need no board.
import { AudioWaveform, Cable, ScanEye, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Empty, Group, Workbench } from '../../controls/layout';
import { ParameterFields } from '../../controls/ParameterFields';
import { ProcedurePane, RunButton, useShown } from '../../controls/ProcedurePane';
import { CHANNEL_FORM, ChannelFields, useChannel } from './VirtualReceiver';

export function ChannelTab(): ReactElement {
  return (
    <FileTab
      procedure={CHANNEL_FORM}
      icon={Cable}
      action="Plot the channel"
      text="Loss, crosstalk and pulse responses of a model, or of your own Touchstone files. The virtual board and the prediction use the same channel."
      parameters={useChannel()}
    >
      <ChannelFields />
      <ParameterFields procedure={CHANNEL_FORM} names={['rate']} />
    </FileTab>
  );
}

export function CaptureTab(): ReactElement {
  return (
    <FileTab
      procedure="serdes.waveform"
      icon={AudioWaveform}
      action="Analyse the capture"
      text="Choose or drop an oscilloscope's capture of serial data, for its eye, bathtub and jitter."
    />
  );
}

export function ImportedScanTab(): ReactElement {
  return (
    <FileTab
      procedure="serdes.scan"
      icon={ScanEye}
      action="Analyse the scan"
      text="Choose or drop an eye scan or a bathtub that Vivado's Serial I/O Analyzer saved as CSV."
      hasLead
    />
  );
}

interface FileTabProps {
  procedure: string;
  icon: LucideIcon;
  action: string;
  text: string;
  hasLead?: boolean;
  parameters?: Record<string, string>;
  /** By default the procedure's whole form. */
  children?: ReactNode;
}

function FileTab({
  procedure,
  icon,
  action,
  text,
  hasLead,
  parameters,
  children,
}: FileTabProps): ReactElement {
  const shown = useShown(procedure);
  const side = (
    <Group title="Source">
      {children ?? <ParameterFields procedure={procedure} />}
      <RunButton procedure={procedure} icon={icon} parameters={parameters}>
        {action}
      </RunButton>
    </Group>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} hasLead={hasLead} />
      ) : (
        <Empty icon={icon} title={action} text={text} />
      )}
    </Workbench>
  );
}
