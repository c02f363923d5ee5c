// The files behind a recording's name, and the reader that they need.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { inputError } from '@shared/errors';
import { looksLikeEdf } from '@shared/formats/edf/header';
import { brainVisionPart } from '@shared/formats/recordings/brainVision/sections';
import { parseFacts, splitRecordingName, type Facts } from '@shared/formats/recordings/facts';
import {
  IDENTIFYING_BYTES,
  markedFormatOf,
  unmarkedFormatOf,
} from '@shared/formats/recordings/identify';
import type { Reading, RecordingFormat, Scratch } from '@shared/formats/recordings/reader';
import { FileSource } from './read';
import { ScratchFile } from './scratch';

function findBeside(path: string, fileName: string): string | undefined {
  const isFile = (candidate: string): boolean => {
    try {
      return statSync(candidate).isFile();
    } catch {
      // The name comes from a header, and may be none that the system allows.
      return false;
    }
  };
  const folder = dirname(path);
  if (basename(fileName) !== fileName) return undefined;
  if (isFile(join(folder, fileName))) return join(folder, fileName);
  return readdirSync(folder)
    .filter((name) => name.toLowerCase() === fileName.toLowerCase())
    .map((name) => join(folder, name))
    .find(isFile);
}

/** The header that describes a file of samples or markers, where one lies beside it. */
export function headerBeside(path: string): string | undefined {
  const { name, ext, base } = parse(path);
  if (/^(?:amplifier|amp-.+)\.dat$/i.test(base)) return findBeside(path, 'info.rhd');
  return /^\.(?:eeg|vmrk|dat|seg)$/i.test(ext) ? findBeside(path, `${name}.vhdr`) : undefined;
}

/** Keeps all that a reader opens, to close it together. */
export class RecordingFiles implements Reading {
  readonly source: FileSource;
  readonly fileName: string;
  readonly facts: Facts;
  /** Undefined for EDF and BDF. */
  readonly format: RecordingFormat | undefined;
  /** The one that was named comes first. */
  readonly paths: string[] = [];
  /** Of those files together. */
  bytes = 0;
  private readonly opened: { close(): void }[] = [];

  constructor(recording: string) {
    const { path, typed } = splitRecordingName(recording);
    this.facts = parseFacts(typed);
    try {
      const named = this.open(path);
      const namedStart = named.read(0, IDENTIFYING_BYTES);
      const isMarkers = brainVisionPart(namedStart) === 'markers';
      const isBare = !looksLikeEdf(namedStart) && !markedFormatOf(namedStart);
      const header =
        isMarkers || (isBare && !this.facts.sampleType) ? headerBeside(path) : undefined;
      if (isMarkers && !header) {
        throw inputError(
          'missing-file',
          `${path} holds only markers; open the .vhdr file that names it.`,
        );
      }
      this.source = header ? this.open(header) : named;
      this.fileName = basename(header ?? path);
      const start = this.source.read(0, IDENTIFYING_BYTES);
      this.format = looksLikeEdf(start)
        ? undefined
        : (markedFormatOf(start) ?? unmarkedFormatOf(start, this.facts));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  beside(fileName: string): FileSource | undefined {
    const path = findBeside(this.paths[0], fileName);
    return path === undefined ? undefined : this.open(path);
  }

  scratch(): Scratch {
    const scratch = new ScratchFile();
    this.opened.push(scratch);
    return scratch;
  }

  close(): void {
    for (const file of this.opened.splice(0)) file.close();
  }

  private open(path: string): FileSource {
    const source = new FileSource(path);
    this.opened.push(source);
    if (this.paths.includes(path)) return source;
    this.paths.push(path);
    this.bytes += source.size;
    return source;
  }
}
