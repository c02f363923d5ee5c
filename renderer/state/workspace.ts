import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';
import type { ChannelSetting } from '@shared/neural/cht';
import type { FieldValues } from '@shared/registers/map';

export type ViewName =
  'neural' | 'receiver' | 'pll' | 'converter' | 'registers' | 'link' | 'plans' | 'runs';
export type NeuralTab =
  | 'live'
  | 'learn'
  | 'playback'
  | 'spikes'
  | 'evoked'
  | 'depolarisation'
  | 'recordings'
  | 'compare'
  | 'seizures'
  | 'budget';
export type ReceiverTab =
  'calibrate' | 'bathtub' | 'eye' | 'predict' | 'channel' | 'waveform' | 'scan';
export type PllTab = 'lock' | 'noise' | 'stability' | 'transfer' | 'design' | 'map' | 'instruments';
export type ConverterTab =
  'spectrum' | 'sweep' | 'linearity' | 'amplifier' | 'power' | 'radio' | 'merit' | 'instruments';

/** A procedure's parameters as typed. */
export type FormValues = Record<string, string>;

interface Workspace {
  view: ViewName;
  neuralTab: NeuralTab;
  receiverTab: ReceiverTab;
  pllTab: PllTab;
  plansTab: 'plan' | 'sweep';
  converterTab: ConverterTab;
  /** Loop settings that are not on the board yet. */
  loopDraft?: FieldValues;
  /** The parameters of the last prediction, whose studies stay on show until one changes. */
  predictedKey?: string;
  /** By procedure. */
  forms: Record<string, FormValues>;
  note: string;
  /** Edits that are not on the board yet, by channel. A newer run of learning supersedes them. */
  draft?: { learnRun: string | undefined; changes: Partial<ChannelSetting>[] };
  viewedRecording?: string;
  selectedRun?: string;
}

/** What the user is in the middle of. It outlasts a reload, but not the window. */
export const useWorkspace = create<Workspace>()(
  persist(
    (): Workspace => ({
      view: 'neural',
      neuralTab: 'live',
      receiverTab: 'calibrate',
      pllTab: 'lock',
      plansTab: 'plan',
      converterTab: 'spectrum',
      forms: {},
      note: '',
    }),
    {
      name: 'workspace',
      storage: createJSONStorage(() => sessionStorage),
    },
  ),
);

const UNTOUCHED: FormValues = {};

export function useForm(procedure: string): FormValues {
  return useWorkspace(({ forms }) => forms[procedure] ?? UNTOUCHED);
}

export function fillForm(procedure: string, values: FormValues): void {
  useWorkspace.setState(({ forms }) => ({
    forms: { ...forms, [procedure]: { ...forms[procedure], ...values } },
  }));
}

export function showRecording(path: string): void {
  useWorkspace.setState({ view: 'neural', neuralTab: 'recordings', viewedRecording: path });
}

export function showRun(id: string): void {
  useWorkspace.setState({ view: 'runs', selectedRun: id });
}
