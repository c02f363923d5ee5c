import { resolve } from 'node:path';
import type { Figure } from '@shared/contract/figure';
import type { Run } from '@shared/contract/run';
import { regularFileBytes } from '../files/read';
import type { ProcedureContext } from '../procedures/procedure';
import { DEFAULT_SEED } from './connection/connect';
import type { RunEnvironment } from './runEnvironment';
import { settingOf } from './setting';

/** What a procedure reports through this goes into `run` and `figures`. */
export function contextFor(
  run: Run,
  figures: Figure[],
  environment: RunEnvironment,
): Omit<ProcedureContext, 'profile' | 'runStep'> {
  const { signal, jobs, operator, display, store, onProgress, onWarning } = environment;
  return {
    ...settingOf(environment),
    seed: run.seed ?? DEFAULT_SEED,
    die: run.die,
    signal,
    jobs,
    operator,
    display,
    progress: (step, fraction) => onProgress?.({ step, fraction }),
    warn(message) {
      if (run.warnings.includes(message)) return;
      run.warnings.push(message);
      onWarning?.(message);
    },
    announce: (message) => environment.onAnnouncement?.(message),
    report(findings) {
      Object.assign(run.metrics, findings.metrics);
      Object.assign(run.details, findings.details);
      for (const figure of findings.figures ?? []) {
        const earlier = figures.findIndex(({ title }) => title === figure.title);
        figures[earlier < 0 ? figures.length : earlier] = figure;
      }
      if (findings.figures) environment.onFigures?.(figures);
      run.failures.push(...(findings.failures ?? []));
    },
    save: () => store.save(run),
    loadStored: (id) => store.load(id),
    input(path) {
      if (run.inputs.every((input) => input.path !== path))
        run.inputs.push({ path, bytes: regularFileBytes(path) });
    },
    output(purpose, nameOrPath) {
      run.files[purpose] = nameOrPath;
      // Saved now, so that a run which is killed still leads to its data.
      store.save(run);
      return resolve(run.folder, nameOrPath);
    },
    moveFile: (from, to) => store.moveFile(from, to),
    markSimulated: () => (run.source = 'simulated'),
  };
}
