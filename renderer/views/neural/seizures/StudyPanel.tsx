import type { ReactElement } from 'react';
import type { OpenedStudy } from '@shared/contract/api';
import { count } from '@shared/text/phrases';
import { formatDuration } from '@shared/text/quantity';
import { sum } from '@shared/math/arrays';
import { Button } from '../../../controls/Button';
import { Group } from '../../../controls/layout';
import { ParameterFields } from '../../../controls/ParameterFields';
import { fillForm, useForm } from '../../../state/workspace';
import { labelsOf, NO_LABELS, TRAIN } from './study';

const linesOf = (text = ''): string[] => text.split('\n').filter((line) => line.trim());

export function StudyPanel({ study }: { study: OpenedStudy | undefined }): ReactElement {
  const form = useForm(TRAIN);
  const chosen = linesOf(form.seizureText);
  function toggle(text: string): void {
    const texts = chosen.includes(text)
      ? chosen.filter((other) => other !== text)
      : [...chosen, text];
    fillForm(TRAIN, { ...NO_LABELS, seizureText: texts.join('\n') });
  }
  const texts = [...new Set([...(study?.annotationTexts ?? []), ...chosen])];
  return (
    <Group title="1 · Recordings and labels">
      <ParameterFields procedure={TRAIN} names={['folder']} />
      {study && (
        <p className="hint" data-testid="study-summary">
          {count(study.files.length, 'recording')},{' '}
          {formatDuration(sum(study.files.map(({ durationS }) => durationS)))}, with{' '}
          {count(labelsOf(study).length, 'seizure')} by {study.labelSource}.
        </p>
      )}
      <details>
        <summary>Other labels</summary>
        <div className="stack">
          {texts.length > 0 && (
            <fieldset className="tick-list">
              <legend>Annotations that mean a seizure</legend>
              {texts.map((text) => (
                <label key={text} className="row tight" title={text}>
                  <input
                    type="checkbox"
                    checked={chosen.includes(text)}
                    onChange={() => toggle(text)}
                  />
                  <span className="clipped">{text}</span>
                </label>
              ))}
            </fieldset>
          )}
          <ParameterFields procedure={TRAIN} names={['labels', 'endText', 'seizure', 'leaveOut']} />
        </div>
      </details>
      {Object.keys(NO_LABELS).some((name) => form[name]) && (
        <Button onClick={() => fillForm(TRAIN, NO_LABELS)}>
          Go back to the folder&apos;s labels
        </Button>
      )}
    </Group>
  );
}
