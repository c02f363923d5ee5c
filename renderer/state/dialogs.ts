import { create } from 'zustand';
import type { FileRequest } from '@shared/contract/host';

export interface Question {
  title: string;
  lines: string[];
  action: string;
}

export interface Asking<Request, Answer> {
  request: Request;
  answer: (answer: Answer) => void;
}

interface Dialogs {
  question?: Asking<Question, boolean>;
  file?: Asking<FileRequest, string | undefined>;
}

export const useDialogs = create<Dialogs>(() => ({}));

function ask<Request, Answer>(slot: keyof Dialogs, request: Request): Promise<Answer> {
  return new Promise((resolve) => {
    const answer = (value: Answer): void => {
      useDialogs.setState({ [slot]: undefined });
      resolve(value);
    };
    useDialogs.setState({ [slot]: { request, answer } });
  });
}

export function askToConfirm(question: Question): Promise<boolean> {
  return ask('question', question);
}

export function askForFile(request: FileRequest): Promise<string | undefined> {
  return ask('file', request);
}
