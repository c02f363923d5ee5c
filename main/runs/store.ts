import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import type { z } from 'zod';
import type { Figure } from '@shared/contract/figure';
import {
  RUN_FORMAT,
  type Run,
  type RunStatus,
  type RunSummary,
  type StoredRun,
} from '@shared/contract/run';
import { describeError, inputError, withPlace } from '@shared/errors';
import { checkFormatVersion, checkShape } from '@shared/formats/yaml';
import { verdictOf } from '@shared/runs/verdict';
import { decodeText } from '@shared/text/decode';
import { quote } from '@shared/text/phrases';
import { loadChip } from '../chips/catalogue';
import { withFileErrors } from '../files/errors';
import { fullPath } from '../files/home';
import { regularFileBytes } from '../files/read';
import { writeFileAtomically } from '../files/write';
import { figuresSchema, runSchema } from './schema';
import { SummaryCache } from './summaryCache';

const RUN_FILE = 'run.json';
const FIGURES_FILE = 'figures.json';
const MAP_FILE = 'map.yaml';
const LARGEST_JSON_BYTES = 256 * 2 ** 20;

/** Runs as folders. No index has to agree with them, so they can be copied, shared and deleted freely. */
export class RunStore {
  private readonly root: string;
  private readonly cache: SummaryCache;

  constructor(readonly home: string) {
    this.cache = new SummaryCache(join(home, 'runs.cache'));
    this.root = join(home, 'runs');
  }

  /** The id starts with the time in UTC, so that names sort by age. */
  create(procedure: string, startedAt: Date, mapText: string): { id: string; folder: string } {
    const stamp = startedAt
      .toISOString()
      .replace(/[-:.Z]/g, '')
      .replace('T', '-');
    const id = `${stamp}-${procedure.replaceAll('.', '-')}-${randomBytes(2).toString('hex')}`;
    const folder = join(this.root, id);
    withFileErrors(folder, 'write', () => mkdirSync(folder, { recursive: true }));
    writeFileAtomically(join(folder, MAP_FILE), mapText);
    return { id, folder };
  }

  /** run.json goes last, so a run that says it has ended has its figures. */
  save(run: Run, figures?: Figure[]): void {
    if (figures) writeFileAtomically(join(run.folder, FIGURES_FILE), JSON.stringify(figures));
    writeFileAtomically(join(run.folder, RUN_FILE), `${JSON.stringify(run, null, 2)}\n`);
  }

  /** The newest run that names the file is the one that wrote it. */
  moveFile(from: string, to: string): void {
    withFileErrors(from, 'write', () => renameSync(from, to));
    for (const { folder, status } of this.list()) {
      if (status === 'damaged') continue;
      const run = readRun(folder);
      const purpose = Object.keys(run.files).find((key) => run.files[key] === from);
      if (purpose) return this.save({ ...run, files: { ...run.files, [purpose]: to } });
    }
  }

  /** For a run that was refused before it did anything. */
  discard(run: Run): void {
    rmSync(run.folder, { recursive: true, force: true });
  }

  /** Newest first. A damaged run is listed as such, and hides no other. */
  list(): RunSummary[] {
    const ids = this.ids();
    const files = ids.map((id) => join(this.root, id, RUN_FILE));
    return this.cache.summaries(files, (index) => this.summarise(ids[index]));
  }

  /** `name` is an id, a folder, its run.json, or `latest`. */
  load(name: string): StoredRun {
    return { ...this.open(name) };
  }

  /** Like `load`, but figures and map are read when first used, which in a large lot is seldom. */
  open(name: string): StoredRun {
    const folder = this.locate(name);
    const run = readRun(folder);
    if (name === 'latest' && run.partOf) return this.open(run.partOf);
    const [figuresPath, mapPath] = [join(folder, FIGURES_FILE), this.mapPath(folder)];
    const paths = Object.entries(run.files).map(([purpose, file]) => [
      purpose,
      resolve(folder, file),
    ]);
    let figures: Figure[] | undefined;
    return {
      run,
      get figures() {
        if (!existsSync(figuresPath)) return [];
        return (figures ??= readJson(figuresPath, figuresSchema, 'list of figures'));
      },
      get map() {
        return mapPath ? loadChip(mapPath).map : undefined;
      },
      paths: Object.fromEntries(paths) as Record<string, string>,
    };
  }

  /** The copy of the map that a run keeps. */
  mapPath(folder: string): string | undefined {
    const path = join(folder, MAP_FILE);
    return existsSync(path) ? path : undefined;
  }

  private ids(): string[] {
    if (!existsSync(this.root)) return [];
    const entries = withFileErrors(this.root, 'read', () =>
      readdirSync(this.root, { withFileTypes: true }),
    );
    const ids = entries.filter((entry) => !entry.isFile()).map((entry) => entry.name);
    return ids.sort().reverse();
  }

  private locate(name: string): string {
    const id = name === 'latest' ? this.ids().at(0) : name;
    const path = fullPath(name);
    const candidates = [
      join(this.root, id ?? name),
      basename(path) === RUN_FILE ? dirname(path) : path,
    ];
    const folder = candidates.find((candidate) => existsSync(join(candidate, RUN_FILE)));
    if (folder) return folder;
    throw inputError('unknown-run', `There is no run ${quote(name)}; "chipbench runs" lists them.`);
  }

  /** With whether the run has ended. */
  private summarise(id: string): [RunSummary, boolean] {
    const folder = join(this.root, id);
    try {
      const full = readRun(folder);
      const { procedure, title, outcome, source, startedAt, chip, die, note, metrics } = full;
      const run = { procedure, title, outcome, source, startedAt, chip, die, note, metrics };
      const summary = { id, folder, status: statusOf(full), run, partOf: full.partOf };
      return [summary, full.endedAt !== null];
    } catch (error) {
      return [{ id, folder, status: 'damaged', problem: describeError(error).message }, false];
    }
  }
}

/** The folder may have been moved since the run was made. */
function readRun(folder: string): Run {
  return { ...readJson(join(folder, RUN_FILE), runSchema, 'run'), folder };
}

function readJson<Shape>(path: string, schema: z.ZodType<Shape>, noun: string): Shape {
  if (regularFileBytes(path) > LARGEST_JSON_BYTES) {
    throw inputError(
      'too-large',
      `${path} is over 256 MiB, the limit for a ${noun}; check the path.`,
    );
  }
  const text = decodeText(withFileErrors(path, 'read', () => readFileSync(path)));
  return withPlace(path, () => {
    let document: unknown;
    try {
      document = JSON.parse(text);
    } catch {
      throw inputError('damaged-file', 'this is not whole JSON; restore it from a copy.');
    }
    checkFormatVersion(document, RUN_FORMAT, noun);
    return checkShape(schema, document, noun);
  });
}

/** Faults that cut a run short from outside. */
const INTERRUPTIONS: unknown[] = [
  'link-lost',
  'board-silent',
  'board-reset',
  'stream-stalled',
  'disk-full',
];

function statusOf(run: Run): RunStatus {
  const { endedAt, error, software } = run;
  if (endedAt !== null) return INTERRUPTIONS.includes(error?.code) ? 'interrupted' : verdictOf(run);
  return software.host === hostname() && isAlive(software.processId) ? 'running' : 'interrupted';
}

function isAlive(processId: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return processId > 0 && process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
