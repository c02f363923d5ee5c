import type { ErrorDescription, ErrorKind } from '@shared/errors';
import { onOneLine } from '@shared/text/phrases';

export const EXIT_STATUS: Record<ErrorKind | 'limit', number> = {
  limit: 1,
  input: 2,
  bench: 3,
  internal: 70,
  cancelled: 130,
};

/** The one thing that a command prints on standard output: JSON, or lines for a person. */
export function printResult(
  json: boolean | undefined,
  document: unknown,
  lines: () => string[],
): void {
  const text = json ? JSON.stringify(document) : lines().map(onOneLine).join('\n');
  process.stdout.write(`${text}\n`);
}

export function printWarning(message: string): void {
  process.stderr.write(`Warning: ${onOneLine(message)}\n`);
}

export function printError({ code, message }: Omit<ErrorDescription, 'kind'>, json = false): void {
  if (json) process.stdout.write(`${JSON.stringify({ error: { code, message } })}\n`);
  else process.stderr.write(`${onOneLine(message)}\n`);
}

export function alignColumns(rows: readonly (readonly (string | number)[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach(
      (cell, column) => (widths[column] = Math.max(widths[column] ?? 0, `${cell}`.length)),
    );
  }
  return rows.map((row) =>
    row
      .map((cell, column) => `${cell}`.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}
