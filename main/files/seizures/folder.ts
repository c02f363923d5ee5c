// A study is a folder: one patient's recordings, and perhaps a list of their seizures.
import { basename, extname } from 'node:path';
import { inputError } from '@shared/errors';
import { splitRecordingName, withFacts } from '@shared/formats/recordings/facts';
import { isFolder, listFolder } from '../folders';
import { holdsLabels } from './labels';

const SURE_EXTENSIONS = /^\.(?:edf|bdf|rec|vhdr|rhd|wav|npy|mat|set)$/i;
/** These could be anything, so they count only in a folder with none of the others. */
const OTHER_EXTENSIONS = /^\.(?:csv|tsv|txt|bin|dat|raw)$/i;
const LIST_NAME = /(?:summary|labels|seizures)[^.]*\.(?:txt|csv|tsv)$/i;
const MOST_RECORDINGS = 2000;

export interface StudyFolder {
  /** Each `path` carries the folder's facts. */
  recordings: { name: string; path: string }[];
  /** Files whose names say that they list seizures. */
  lists: string[];
}

/** In the order of their names, with 2 before 10. */
export function readStudyFolder(folder: string): StudyFolder {
  const { path, typed } = splitRecordingName(folder);
  const files = listFolder(path)
    .entries.filter((entry) => !entry.isFolder)
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const lists = files.filter(({ name }) => LIST_NAME.test(name));
  const sure = files.filter(({ name }) => SURE_EXTENSIONS.test(extname(name)));
  const chosen =
    sure.length > 0
      ? sure
      : files.filter(
          (file) =>
            OTHER_EXTENSIONS.test(extname(file.name)) &&
            !/^readme/i.test(file.name) &&
            !holdsLabels(file.path),
        );
  if (chosen.length === 0) {
    throw inputError(
      'no-recordings',
      `${path} holds no recordings; name the folder that has one patient's files.`,
    );
  }
  if (chosen.length > MOST_RECORDINGS) {
    throw inputError(
      'too-large',
      `${path} holds over ${MOST_RECORDINGS} recordings; join some, or name a folder with fewer.`,
    );
  }
  return {
    recordings: chosen.map((file) => ({ name: file.name, path: withFacts(file.path, typed) })),
    lists: lists.filter((list) => !chosen.includes(list)).map((list) => list.path),
  };
}

/** The recording itself, or the first of a folder. */
export function exampleIn(name: string): string {
  return isFolder(splitRecordingName(name).path) ? readStudyFolder(name).recordings[0].path : name;
}

/** Lists name a file with or without its folder and extension, and in any case. */
export function findRecording<Named extends { name: string }>(
  recordings: readonly Named[],
  typed: string,
): Named | undefined {
  const wanted = basename(typed.trim().replaceAll('\\', '/')).replace(/^'(?=[=+\-@])/, '');
  const among = (nameOf: (name: string) => string): Named[] =>
    recordings.filter(({ name }) => nameOf(name).toLowerCase() === wanted.toLowerCase());
  const exact = recordings.find(({ name }) => name === wanted);
  const matches = exact
    ? [exact]
    : [...among((name) => name), ...among((name) => basename(name, extname(name)))];
  if (matches.length <= 1) return matches.at(0);
  throw inputError(
    'bad-labels',
    `${wanted} could be ${matches[0].name} or ${matches[1].name}; give the whole name.`,
  );
}
