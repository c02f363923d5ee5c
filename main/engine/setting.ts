import type { ChipDefinition } from '../chips/catalogue';
import type { Setting } from '../procedures/procedure';
import type { RunStore } from '../runs/store';

export function settingOf({
  definition,
  store,
}: {
  definition: ChipDefinition;
  store: RunStore;
}): Setting {
  return {
    map: definition.map,
    loadRun: (id) => store.load(id).run,
    *runsOf(procedure) {
      for (const { id, run, status } of store.list()) {
        if (run?.procedure === procedure && status !== 'running') yield store.load(id).run;
      }
    },
  };
}
