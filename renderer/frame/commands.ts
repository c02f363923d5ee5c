// Menu commands and dropped files.
import type { FileKind } from '@shared/contract/api';
import type { MenuCommand } from '@shared/contract/host';
import {
  CODE_EXTENSIONS,
  MAP_EXTENSIONS,
  PHASE_NOISE_EXTENSIONS,
  RECORDING_EXTENSIONS,
  TOUCHSTONE_EXTENSIONS,
  WAVEFORM_EXTENSIONS,
} from '@shared/formats/extensions';
import { engine, host } from '../host/host';
import { applyProfile, connectVirtual, fileName, runProcedure } from '../state/actions';
import { askToConfirm } from '../state/dialogs';
import { attempt, notify } from '../state/notices';
import { changeSettings } from '../state/settings';
import {
  fillForm,
  showRecording,
  useWorkspace,
  type FormValues,
  type NeuralTab,
  type ReceiverTab,
} from '../state/workspace';
import { analyseCodes } from '../views/converter/adcForms';
import { AMPLIFIER_FORM } from '../views/converter/AmplifierTab';
import { NOISE_FORM, WITHOUT_BOARD, WITHOUT_FILE } from '../views/pll/noiseForm';
import { importFile } from '../views/registers/importing';

const MENU_ACTIONS: Record<MenuCommand, () => unknown> = {
  showNeural: () => useWorkspace.setState({ view: 'neural' }),
  showReceiver: () => useWorkspace.setState({ view: 'receiver' }),
  showPll: () => useWorkspace.setState({ view: 'pll' }),
  showConverter: () => useWorkspace.setState({ view: 'converter' }),
  showRegisters: () => useWorkspace.setState({ view: 'registers' }),
  showLink: () => useWorkspace.setState({ view: 'link' }),
  showPlans: () => useWorkspace.setState({ view: 'plans' }),
  showRuns: () => useWorkspace.setState({ view: 'runs' }),
  connectVirtual,
  disconnect: () => engine.disconnect(),
  async openFile() {
    const extensions = [
      RECORDING_EXTENSIONS,
      MAP_EXTENSIONS,
      TOUCHSTONE_EXTENSIONS,
      WAVEFORM_EXTENSIONS,
      PHASE_NOISE_EXTENSIONS,
      CODE_EXTENSIONS,
    ].flat();
    const path = await host.chooseFile({
      title: 'Open a measurement, a profile or a register map',
      purpose: 'open',
      extensions,
    });
    if (path) await openFile(path);
  },
};

export function runMenuCommand(command: MenuCommand): void {
  void attempt(MENU_ACTIONS[command]);
}

const RECEIVER_TABS: Partial<Record<FileKind, ReceiverTab>> = {
  's-parameters': 'channel',
  waveform: 'waveform',
  'eye-scan': 'scan',
};

const FORMS_OF_TABS: Partial<Record<NeuralTab, string[]>> = {
  learn: ['neural.learn', 'neural.tune', 'neural.spikes'],
  playback: ['neural.playback'],
  spikes: ['neural.spikes'],
  evoked: ['neural.evoked'],
  depolarisation: ['neural.depolarisation'],
  compare: ['neural.compare'],
};

const WHOLE_TRACE = { from: '', to: '', band: '' };

async function analyse(procedure: string, fields: FormValues): Promise<void> {
  fillForm(procedure, fields);
  await runProcedure(procedure, useWorkspace.getState().forms[procedure]);
}

/** A profile is applied, a map chosen, and a measurement analysed. A recording goes to the open step, or to the viewer. */
async function openFile(path: string): Promise<void> {
  const kind = await engine.kindOfFile(path);
  if (kind === 'register-map') {
    changeSettings({ chip: path });
    return notify('success', `${fileName(path)} is the chip of the next connection.`);
  }
  if (kind === 'register-dump') return importFile(path);
  if (kind === 'plan') {
    useWorkspace.setState({ view: 'plans', plansTab: 'plan' });
    return fillForm('plan', { plan: path });
  }
  if (kind === 'profile' || (!kind && /\.ya?ml$/i.test(path))) {
    const lines = [`Write ${fileName(path)} to the board?`];
    if (await askToConfirm({ title: 'Apply a profile', lines, action: 'Apply' }))
      await applyProfile(path);
    return;
  }
  const { view, neuralTab, receiverTab, pllTab } = useWorkspace.getState();
  if (view === 'converter' && useWorkspace.getState().converterTab === 'amplifier') {
    fillForm(AMPLIFIER_FORM, { source: 'file' });
    const { measurement = 'response' } = useWorkspace.getState().forms[AMPLIFIER_FORM];
    return analyse(`amplifier.${measurement}`, { file: path });
  }
  if (kind === 'detector') {
    useWorkspace.setState({ view: 'neural', neuralTab: 'seizures' });
    return fillForm('neural.deploy', { detector: path });
  }
  if (view === 'neural' && neuralTab === 'seizures' && /\.(?:csv|tsv|txt)$/i.test(path)) {
    return fillForm('neural.seizure', { labels: path, seizure: '', seizureText: '' });
  }
  const { converterTab } = useWorkspace.getState();
  const isAdcTab =
    view === 'converter' && (converterTab === 'spectrum' || converterTab === 'linearity');
  const mayBeCodes = !kind || ['waveform', 'recording', 'time-record'].includes(kind);
  if (isAdcTab && mayBeCodes) return analyseCodes(converterTab, path);
  if (/\.(?:lvm|hex|mem)$/i.test(path) && view !== 'converter')
    return analyseCodes('spectrum', path);
  // A bare column of numbers may be anything, so the open tab decides.
  if (kind === 'time-record' || (kind === 'waveform' && view === 'pll' && pllTab === 'stability')) {
    useWorkspace.setState({ view: 'pll', pllTab: 'stability' });
    return analyse('pll.stability', { file: path });
  }
  if (kind === 'phase-noise' || (kind === 'waveform' && view === 'pll' && pllTab === 'noise')) {
    useWorkspace.setState({ view: 'pll', pllTab: 'noise' });
    return analyse(NOISE_FORM, { ...WITHOUT_BOARD, ...WITHOUT_FILE, ...WHOLE_TRACE, file: path });
  }
  // So may a table of samples be a recording, or a capture.
  const isTable = /\.(?:csv|tsv|txt)$/i.test(path);
  const isCapture = kind === 'recording' && isTable && view === 'receiver';
  const isNeural = kind === 'waveform' && isTable && view === 'neural' && neuralTab !== 'live';
  const tab = isCapture ? 'waveform' : !isNeural && kind && RECEIVER_TABS[kind];
  if (tab === 'waveform' && view === 'receiver' && receiverTab === 'predict') {
    return fillForm('serdes.predict', { pulse: path });
  }
  if (tab) {
    useWorkspace.setState({ view: 'receiver', receiverTab: tab });
    return analyse(`serdes.${tab}`, {
      file: path,
      ...(tab === 'channel' && { fext: '', path: '' }),
    });
  }
  const forms = view === 'neural' && FORMS_OF_TABS[neuralTab];
  if (forms) {
    for (const form of forms) fillForm(form, { file: path });
  } else {
    showRecording(path);
  }
}

/** Returns a function that stops accepting them. */
export function acceptDroppedFiles(): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  window.addEventListener('dragover', (event) => event.preventDefault(), { signal });
  const onDrop = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void attempt(async () => openFile(await host.pathOfFile(file)));
  };
  window.addEventListener('drop', onDrop, { signal });
  return () => listening.abort();
}
