import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../controls/Button';
import { Dialog } from '../controls/Dialog';
import { useDialogs } from '../state/dialogs';
import { dismiss, useNotices } from '../state/notices';
import { FileDialog } from './FileDialog';

export function Overlays(): ReactElement {
  const { notices } = useNotices();
  const { question, file } = useDialogs();
  return (
    <>
      <div className="notices">
        {notices.map(({ id, tone, text }) => (
          <div
            key={id}
            className={`notice ${tone}-tone`}
            role={tone === 'error' ? 'alert' : 'status'}
          >
            <span>{text}</span>
            <Button tone="quiet" icon={X} label="Dismiss" onClick={() => dismiss(id)} />
          </div>
        ))}
      </div>
      {file && <FileDialog {...file} />}
      {question && (
        <Dialog
          title={question.request.title}
          action={question.request.action}
          onAction={() => question.answer(true)}
          onCancel={() => question.answer(false)}
        >
          {question.request.lines.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </Dialog>
      )}
    </>
  );
}
