import { benchError, inputError } from '@shared/errors';

export function systemErrorCode(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error
    ? (error as NodeJS.ErrnoException).code
    : undefined;
}

/** Runs file operations, and turns what the system refuses into a sentence. */
export function withFileErrors<Result>(
  path: string,
  verb: 'read' | 'write',
  action: () => Result,
): Result {
  try {
    return action();
  } catch (error) {
    const code = systemErrorCode(error);
    if (code === undefined) throw error;
    if (code === 'ENOSPC' || code === 'EDQUOT') {
      throw benchError('disk-full', `The disk that holds ${path} is full; free some space.`);
    }
    if (code === 'EFBIG')
      throw benchError('disk-full', `${path} has grown as large as its disk allows; use another.`);
    if (verb === 'read' && (code === 'ENOENT' || code === 'ENOTDIR')) {
      throw inputError('missing-file', `There is no file ${path}; check the path.`);
    }
    if (code === 'EACCES' || code === 'EPERM' || code === 'EROFS') {
      throw inputError('forbidden-file', `You may not ${verb} ${path}; check its permissions.`);
    }
    throw inputError('file-error', `Could not ${verb} ${path} (${code}); check the path.`);
  }
}
