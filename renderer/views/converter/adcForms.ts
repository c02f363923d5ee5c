// The forms of the ADC's procedures. What one holds for the other source is left out of a run.
import { runProcedure } from '../../state/actions';
import { fillForm, useWorkspace, type FormValues } from '../../state/workspace';

export type AdcTab = 'spectrum' | 'linearity';

/** What most files need no word on. */
export const FORMAT_FIELDS = [
  'coding',
  'radix',
  'fullScale',
  'sampleType',
  'channelCount',
  'headerBytes',
  'variable',
];

export const FILE_FIELDS: Record<AdcTab, string[]> = {
  spectrum: ['file', 'bits', 'sampleRate', 'columns', 'skip'],
  linearity: ['file', 'bits', 'columns'],
};

export const BOARD_FIELDS: Record<AdcTab, string[]> = {
  spectrum: ['channel', 'input', 'frequency', 'level'],
  linearity: ['channel', 'input', 'level', 'samples'],
};

export function blank(names: string[]): FormValues {
  return Object.fromEntries(names.map((name) => [name, '']));
}

export async function analyseCodes(tab: AdcTab, path: string): Promise<void> {
  const procedure = `adc.${tab}`;
  useWorkspace.setState({ view: 'converter', converterTab: tab });
  fillForm(procedure, { file: path });
  await runProcedure(procedure, {
    ...useWorkspace.getState().forms[procedure],
    ...blank(BOARD_FIELDS[tab]),
  });
}
