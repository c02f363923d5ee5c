import type { OpenedStudy } from '@shared/contract/api';
import { formatTypedLabel, type SeizureLabel } from '@shared/formats/seizureLabels';
import { engine } from '../../../host/host';
import { useLatestAnswer, type Fetched } from '../../../state/useRemote';
import { fillForm, useForm } from '../../../state/workspace';

export const TRAIN = 'neural.seizure';
export const DEPLOY = 'neural.deploy';
/** Leaves the seizures to the folder. */
export const NO_LABELS = { labels: '', seizure: '', seizureText: '' };

export function useStudy(): Fetched<OpenedStudy> {
  const { folder, labels, seizure, seizureText, endText, leaveOut } = useForm(TRAIN);
  const asked = { folder, labels, seizure, seizureText, endText, leaveOut };
  const answer = useLatestAnswer(folder ? JSON.stringify(asked) : undefined, () =>
    engine.openStudy(asked),
  );
  return folder ? answer : {};
}

export function labelsOf({ files }: OpenedStudy): SeizureLabel[] {
  return files.flatMap(({ name, seizures }) => seizures.map((span) => ({ file: name, ...span })));
}

/** From the first edit on, the form holds every seizure, wherever they came from. */
export function setLabels(labels: readonly SeizureLabel[]): void {
  fillForm(TRAIN, { ...NO_LABELS, seizure: labels.map(formatTypedLabel).join('\n') });
}
