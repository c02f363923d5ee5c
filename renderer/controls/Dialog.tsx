import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { Button } from './Button';

interface DialogProps {
  title: string;
  action: string;
  actionDisabled?: boolean;
  dismissal?: string;
  onAction: () => void;
  onCancel: () => void;
  children: ReactNode;
}

export function Dialog({
  title,
  action,
  actionDisabled,
  dismissal = 'Cancel',
  onAction,
  onCancel,
  children,
}: DialogProps): ReactElement {
  const element = useRef<HTMLDialogElement>(null);
  useEffect(() => element.current?.showModal(), []);
  return (
    <dialog ref={element} aria-label={title} onClose={onCancel}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onAction();
        }}
      >
        <h2>{title}</h2>
        {children}
        <div className="row end">
          <Button onClick={onCancel}>{dismissal}</Button>
          <Button type="submit" tone="primary" disabled={actionDisabled}>
            {action}
          </Button>
        </div>
      </form>
    </dialog>
  );
}
