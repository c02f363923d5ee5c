// The tabs that analyse a file, and need no board.
import { Cable, ScanEye } from 'lucide-react';
import type { ReactElement } from 'react';
import { AnalysisTab } from '../../controls/AnalysisTab';
import { ParameterFields } from '../../controls/ParameterFields';
import { CHANNEL_FORM, ChannelFields, useChannel } from './VirtualReceiver';

export function ChannelTab(): ReactElement {
  return (
    <AnalysisTab
      procedure={CHANNEL_FORM}
      icon={Cable}
      action="Plot the channel"
      text="Loss, crosstalk and pulse responses of a model, or of your own Touchstone files. The virtual board and the prediction use the same channel."
      parameters={useChannel()}
    >
      <ChannelFields />
      <ParameterFields procedure={CHANNEL_FORM} names={['rate']} />
    </AnalysisTab>
  );
}

export function ImportedScanTab(): ReactElement {
  return (
    <AnalysisTab
      procedure="serdes.scan"
      icon={ScanEye}
      action="Analyse the scan"
      text="Choose or drop an eye scan or a bathtub that Vivado's Serial I/O Analyzer saved as CSV."
      hasLead
    />
  );
}
