/** Whose move it is: the user's input, the bench, nobody's (cancelled), or ours. */
export type ErrorKind = 'input' | 'bench' | 'cancelled' | 'internal';

/** An error as plain data, which crosses processes and goes into JSON. */
export interface ErrorDescription {
  kind: ErrorKind;
  code: string;
  message: string;
}

/** An expected failure. Its message is one sentence with the cause and the next step. */
export class ChipbenchError extends Error {
  readonly kind: ErrorKind;
  readonly code: string;

  constructor({ kind, code, message }: ErrorDescription) {
    super(message);
    this.kind = kind;
    this.code = code;
  }
}

export function inputError(code: string, message: string): ChipbenchError {
  return new ChipbenchError({ kind: 'input', code, message });
}

export function benchError(code: string, message: string): ChipbenchError {
  return new ChipbenchError({ kind: 'bench', code, message });
}

export function cancelledError(): ChipbenchError {
  return new ChipbenchError({ kind: 'cancelled', code: 'cancelled', message: 'Cancelled.' });
}

export function describeError(error: unknown): ErrorDescription {
  if (error instanceof ChipbenchError) {
    return { kind: error.kind, code: error.code, message: error.message };
  }
  const cause = error instanceof Error ? error.message : String(error);
  return {
    kind: 'internal',
    code: 'internal',
    message: `chipbench hit a fault of its own (${cause}); please report it with what you ran.`,
  };
}

/** Runs `action`, and puts a place such as a file name in front of any input error. */
export function withPlace<Result>(place: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof ChipbenchError && error.kind === 'input') {
      throw inputError(error.code, `${place}: ${error.message}`);
    }
    throw error;
  }
}
