import { appendFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { WriteRecord } from '@shared/contract/api';
import type { Code } from '@shared/registers/code';
import { withFileErrors } from '../files/errors';
import { FileSource } from '../files/read';

const WRITE_LOG_FORMAT = 1;
/** A day of calibrations makes a large file, and only its end is ever shown. */
const TAIL_BYTES = 2 ** 20;

/** A calibration writes ten thousand fields, so what they share is kept once. */
interface Line extends Pick<WriteRecord, 'time' | 'chip' | 'port' | 'origin'> {
  format: number;
  writes: [string, WriteRecord['before'], Code, WriteRecord['result'], Code?][];
}

/** Every field write, from the window or a terminal: a line of JSON for each request, a file a day. */
export class WriteLog {
  private readonly folder: string;

  constructor(home: string) {
    this.folder = join(home, 'writes');
  }

  /** The records are those of one request. */
  append(records: readonly WriteRecord[]): void {
    const [{ time, chip, port, origin }] = records;
    const writes = records.map(({ field, before, written, result, readBack }): Line['writes'][0] =>
      readBack === undefined
        ? [field, before, written, result]
        : [field, before, written, result, readBack],
    );
    const line: Line = { format: WRITE_LOG_FORMAT, time, chip, port, origin, writes };
    const path = join(this.folder, `${time.slice(0, 10)}.jsonl`);
    withFileErrors(path, 'write', () => {
      mkdirSync(this.folder, { recursive: true });
      appendFileSync(path, `${JSON.stringify(line)}\n`);
    });
  }

  /** Oldest first. */
  latest(limit: number): WriteRecord[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    let records: WriteRecord[] = [];
    for (const name of names
      .filter((file) => file.endsWith('.jsonl'))
      .sort()
      .reverse()) {
      if (records.length >= limit) break;
      const source = new FileSource(join(this.folder, name));
      const tail = source.read(Math.max(0, source.size - TAIL_BYTES), TAIL_BYTES);
      source.close();
      records = new TextDecoder().decode(tail).split('\n').flatMap(parseLine).concat(records);
    }
    return records.slice(-limit);
  }
}

function parseLine(text: string): WriteRecord[] {
  try {
    const { time, chip, port, origin, writes } = JSON.parse(text) as Line;
    return writes.map(([field, before, written, result, readBack]) => ({
      time,
      chip,
      port,
      origin,
      field,
      before,
      written,
      result,
      readBack,
    }));
  } catch {
    // Half a line, left by a crash or by where the reading began.
    return [];
  }
}
