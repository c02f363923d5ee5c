import { basename } from 'node:path';
import { inputError } from '@shared/errors';
import { MOST_TRACES, type FileTrace } from '@shared/formats/phaseNoise/file';
import type { Curve } from '@shared/pll/phaseNoise/integrate';
import type { PhaseNoiseTrace } from '@shared/pll/signals';
import { formatRanges } from '@shared/text/phrases';
import { readPhaseNoise } from '../../files/phaseNoise';
import type { ProcedureContext } from '../procedure';

interface TraceRequest {
  /** The first gives the metrics. */
  paths: string[];
  /** Picks one trace of the first file. */
  traceNumber?: number;
  rbwHz?: number;
}

export function readTraces(
  context: ProcedureContext,
  { paths, traceNumber, rbwHz }: TraceRequest,
): PhaseNoiseTrace[] {
  const traces = paths.flatMap((path, order) => {
    const file = readPhaseNoise(path, { rbwHz });
    const isAlone = paths.length === 1;
    for (const warning of file.warnings)
      context.warn(isAlone ? warning : `${basename(path)}: ${warning}`);
    if (file.isSimulated) context.markSimulated();
    const chosen = order === 0 ? choose(path, file.traces, traceNumber) : file.traces;
    return chosen.map(({ number, ...trace }) => {
      const own = trace.name || (file.traces.length > 1 ? `Trace ${number}` : '');
      const parts =
        file.traces.length > 1 && !isAlone ? [basename(path), own] : [own || basename(path)];
      return { ...trace, name: parts.join(': ') };
    });
  });
  if (traces.length <= MOST_TRACES) return traces;
  throw inputError(
    'too-large',
    `The files hold ${traces.length} traces; overlay at most ${MOST_TRACES}.`,
  );
}

function choose(path: string, traces: FileTrace[], wanted: number | undefined): FileTrace[] {
  const chosen = traces.filter(({ number }) => wanted === undefined || number === wanted);
  if (chosen.length > 0) return chosen;
  throw inputError(
    'unknown-trace',
    `${path} has no points in a trace ${wanted}; use --trace ${formatRanges(traces.map(({ number }) => number))}.`,
  );
}

export function readMask(path: string): Curve {
  const { traces, format } = readPhaseNoise(path);
  const [{ offsetsHz, levelsDbcPerHz }] = traces;
  if (traces.length === 1 && format !== 'swept spectrum') return { offsetsHz, levelsDbcPerHz };
  throw inputError('bad-mask', `${path} is no mask; name a table of offsets with one limit each.`);
}
