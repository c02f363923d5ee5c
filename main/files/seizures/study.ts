import { basename } from 'node:path';
import { inputError, withPlace } from '@shared/errors';
import {
  GAP_ANNOTATION,
  mergeSpans,
  type RecordingInfo,
  type Span,
} from '@shared/formats/recording';
import { seizuresIn, type LabelList, type SeizureLabel } from '@shared/formats/seizureLabels';
import { count, listSome, quote } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { withRecording } from '../recordings';
import { findRecording, readStudyFolder } from './folder';
import { readLabels } from './labels';

export const USUAL_SEIZURE_TEXT = 'seizure';

export interface StudyRequest {
  folder: string;
  leaveOut?: string[];
  /** At most one of these three says where the seizures are. */
  seizure?: SeizureLabel[];
  labels?: string;
  seizureText?: string[];
  endText?: string[];
}

export interface LabelledRecording {
  name: string;
  path: string;
  info: RecordingInfo;
  seizures: Span[];
}

export interface LabelledStudy {
  files: LabelledRecording[];
  labelSource: string;
  /** The file that the seizures were read from, if any. */
  listPath: string | undefined;
  warnings: string[];
}

/** Reads headers and labels, and no samples. */
export function readStudy(request: StudyRequest): LabelledStudy {
  const { recordings, lists } = readStudyFolder(request.folder);
  const leftOut = (request.leaveOut ?? []).map(
    (name) => findRecording(recordings, name) ?? refuseUnknown(name),
  );
  const files = recordings
    .filter((recording) => !leftOut.includes(recording))
    .map((file): LabelledRecording => ({
      ...file,
      info: withRecording(file.path, ({ info }) => info),
      seizures: [],
    }));
  if (files.length === 0)
    throw inputError('no-recordings', 'Every recording is left out; keep some.');
  const warnings = files.flatMap(({ name, info }) =>
    info.warnings.map((warning) => `${name}: ${warning}`),
  );

  const listPath =
    request.labels ?? (request.seizure || request.seizureText ? undefined : onlyList(lists));
  const texts = request.seizureText ?? [USUAL_SEIZURE_TEXT];
  if (listPath) {
    warnings.push(...withPlace(listPath, () => assign(readLabels(listPath), files, leftOut)));
  } else if (request.seizure) {
    for (const { file } of request.seizure)
      if (!findRecording(recordings, file)) refuseUnknown(file);
    assign({ seizures: request.seizure }, files, leftOut);
  } else {
    for (const file of files) {
      file.seizures = withPlace(file.name, () =>
        seizuresIn(file.info.annotations, texts, request.endText ?? []),
      );
    }
  }
  warnings.push(...files.flatMap(fitSeizures));
  const labelSource = listPath
    ? basename(listPath)
    : request.seizure
      ? 'the intervals given'
      : `the annotations ${listSome(texts)}`;
  return { files, labelSource, listPath, warnings };
}

/** The most frequent first. */
export function annotationTexts(files: readonly LabelledRecording[]): string[] {
  const counts = new Map<string, number>();
  for (const { text } of files.flatMap(({ info }) => info.annotations))
    counts.set(text, (counts.get(text) ?? 0) + 1);
  counts.delete(GAP_ANNOTATION);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([text]) => text);
}

function refuseUnknown(name: string): never {
  throw inputError('no-file', `The folder has no recording ${quote(name)}; check the name.`);
}

/** A list that chipbench saved is the user's own correction of any other. */
function onlyList(lists: readonly string[]): string | undefined {
  const own = lists.find((path) => basename(path) === 'labels.csv');
  if (own || lists.length <= 1) return own ?? lists.at(0);
  throw inputError(
    'bad-labels',
    `The folder has several lists of seizures, ${listSome(lists.map((path) => basename(path)))}; choose one as the labels.`,
  );
}

/** Returns warnings. */
function assign(
  { seizures, listedFiles }: LabelList,
  files: LabelledRecording[],
  leftOut: readonly { name: string }[],
): string[] {
  const absent = new Set<string>();
  for (const { file, startS, endS } of seizures) {
    const found = findRecording(files, file);
    if (found) found.seizures.push({ startS, endS });
    else if (!findRecording(leftOut, file)) absent.add(file);
  }
  const listed = new Set(listedFiles?.map((name) => findRecording(files, name)) ?? files);
  const unlisted = files.filter((file) => !listed.has(file)).map(({ name }) => name);
  return [
    absent.size > 0 &&
      `The labels have seizures in ${count(absent.size, 'file')} that the folder lacks: ${listSome([...absent])}.`,
    unlisted.length > 0 &&
      `Taken to be free of seizures, since the summary does not list them: ${listSome(unlisted)}.`,
  ].filter((warning) => warning !== false);
}

/** Joins those that overlap, and returns a warning for one that had to be cut. */
function fitSeizures(file: LabelledRecording): string[] {
  const {
    name,
    info: { durationS, channels },
  } = file;
  const [length, slackS] = [formatQuantity(durationS, 's'), 1 / (channels.at(0)?.rateHz ?? 1)];
  file.seizures = mergeSpans(file.seizures);
  const late = file.seizures.find(({ startS }) => startS >= durationS);
  if (late) {
    throw inputError(
      'bad-labels',
      `A seizure starts at ${late.startS} s, but ${name} is ${length} long; give times in seconds from the start of each file.`,
    );
  }
  const last = file.seizures.at(-1);
  if (!last || last.endS <= durationS) return [];
  const { endS } = last;
  last.endS = durationS;
  return endS > durationS + slackS
    ? [`A seizure ends at ${endS} s, but ${name} is ${length} long, so it was cut there.`]
    : [];
}
