import { CircleAlert, Info, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { isNote } from '@shared/contract/notes';

/** A titled group of settings in a side panel. */
export function Group({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <section className="group" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Labelled({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: string;
  children: ReactNode;
}): ReactElement {
  return (
    <label className="labelled" title={hint}>
      <span>{label}</span>
      {children}
    </label>
  );
}

/** Plots in the middle, settings beside them. */
export function Workbench({
  side,
  children,
}: {
  side: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <div className="workbench">
      <div className="stage">{children}</div>
      <aside className="side">{side}</aside>
    </div>
  );
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  text: string;
  /** The next step. */
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, text, children }: EmptyProps): ReactElement {
  return (
    <div className="empty">
      <Icon size={36} strokeWidth={1.4} aria-hidden />
      <h2>{title}</h2>
      <p>{text}</p>
      <div className="row">{children}</div>
    </div>
  );
}

export function Warnings({
  messages,
}: {
  messages: readonly (string | undefined)[];
}): ReactElement {
  return (
    <>
      {messages.map(
        (message) =>
          message && (
            <p
              key={message}
              className={isNote(message) ? 'warning plain' : 'warning'}
              role="status"
            >
              {isNote(message) ? (
                <Info size={15} aria-hidden />
              ) : (
                <CircleAlert size={15} aria-hidden />
              )}
              {message}
            </p>
          ),
      )}
    </>
  );
}
