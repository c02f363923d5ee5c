// The entry point of `import … from 'chipbench'`. chipbench.d.ts documents it.
import { listSerialPorts } from '../link/serial';
import { VERSION } from '../version';
import type * as Api from './chipbench';

export { ChipbenchError } from '@shared/errors';
export { connect } from './board';
export { openInstrument } from './instrument';
export { listProcedures, run } from './procedures';
export { openRecording } from './recording';
export { listRuns, loadRun, writeReport } from './runs';

export const version: typeof Api.version = VERSION;
export const listPorts: typeof Api.listPorts = listSerialPorts;
