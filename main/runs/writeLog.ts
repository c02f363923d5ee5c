import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WriteRecord } from '@shared/contract/api';
import { withFileErrors } from '../files/errors';

const WRITE_LOG_FORMAT = 1;

/** Every field write, from the window or a terminal: a line of JSON each, a file for each day. */
export class WriteLog {
  private readonly folder: string;

  constructor(home: string) {
    this.folder = join(home, 'writes');
  }

  append(records: readonly WriteRecord[]): void {
    const path = join(this.folder, `${new Date().toISOString().slice(0, 10)}.jsonl`);
    const lines = records.map((record) => JSON.stringify({ format: WRITE_LOG_FORMAT, ...record }));
    withFileErrors(path, 'write', () => {
      mkdirSync(this.folder, { recursive: true });
      appendFileSync(path, `${lines.join('\n')}\n`);
    });
  }

  /** Oldest first. */
  latest(limit: number): WriteRecord[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    let lines: string[] = [];
    for (const name of names
      .filter((file) => file.endsWith('.jsonl'))
      .sort()
      .reverse()) {
      if (lines.length >= limit) break;
      const path = join(this.folder, name);
      const text = withFileErrors(path, 'read', () => readFileSync(path, 'utf8'));
      lines = text.trimEnd().split('\n').concat(lines);
    }
    return lines.slice(-limit).flatMap(parseLine);
  }
}

function parseLine(line: string): WriteRecord[] {
  try {
    return [JSON.parse(line) as WriteRecord];
  } catch {
    // Half a line, left by a crash.
    return [];
  }
}
