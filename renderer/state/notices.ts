import { create } from 'zustand';

export interface Notice {
  id: number;
  tone: 'success' | 'warning' | 'error';
  text: string;
}

const SHOWN_MS = { success: 4000, warning: 12_000, error: 15_000 };
const MOST_NOTICES = 3;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

let nextId = 1;

export function notify(tone: Notice['tone'], text: string): void {
  const id = nextId++;
  const isOutdated = (notice: Notice): boolean => tone === 'success' && notice.tone === 'error';
  useNotices.setState(({ notices }) => ({
    notices: [
      ...notices.filter((notice) => notice.text !== text && !isOutdated(notice)),
      { id, tone, text },
    ].slice(-MOST_NOTICES),
  }));
  setTimeout(() => dismiss(id), SHOWN_MS[tone]);
}

export function dismiss(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

/** An error is about the last attempt, so a new one outdates it. */
export function dismissErrors(): void {
  useNotices.setState(({ notices }) => ({
    notices: notices.filter(({ tone }) => tone !== 'error'),
  }));
}

/** The engine's errors arrive as plain objects. */
export function messageOf(error: unknown): string {
  return (error as { message?: string } | undefined)?.message ?? String(error);
}

/** Runs what the user asked for, and tells them if it fails. */
export async function attempt<Result>(
  action: () => Result | Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await action();
  } catch (error) {
    notify('error', messageOf(error));
    return undefined;
  }
}
