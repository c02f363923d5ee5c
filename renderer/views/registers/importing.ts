import { DUMP_EXTENSIONS, MAP_EXTENSIONS } from '@shared/formats/extensions';
import { count } from '@shared/text/phrases';
import { engine, host } from '../../host/host';
import { applyProfile, fileName, saveAs } from '../../state/actions';
import { useBench } from '../../state/bench';
import { askToConfirm } from '../../state/dialogs';
import { attempt, notify } from '../../state/notices';
import { changeSettings } from '../../state/settings';

/** Shows what a map or a dump would become, saves it, and puts it to use. */
export async function importFile(path: string): Promise<void> {
  const { kind, chip, registers, fields, warnings } = await engine.importFile(path);
  const isMap = kind === 'register-map';
  const noun = isMap ? 'map' : 'profile';
  const lines = [
    `${fileName(path)} gives a ${noun} for ${chip}: ${count(fields, 'field')} in ${count(registers, 'register')}.`,
    ...warnings,
  ];
  if (!(await askToConfirm({ title: `Import a ${noun}`, lines, action: `Save the ${noun}…` })))
    return;
  let saved: string | undefined;
  const name = `${fileName(path).replace(/\.[^.]*$/, '')}.${noun}.yaml`;
  await saveAs(`Save the ${noun}`, name, async (out) => {
    await engine.importFile(path, out);
    saved = out;
  });
  if (saved === undefined) return;
  if (isMap) {
    changeSettings({ chip: saved });
    const step = useBench.getState().connection
      ? 'disconnect, then connect'
      : 'press Connect or Virtual';
    return notify('success', `${fileName(saved)} is the chip of the next connection; ${step}.`);
  }
  const question = [`Write ${fileName(saved)} to the board?`];
  if (await askToConfirm({ title: 'Apply a profile', lines: question, action: 'Apply' })) {
    await applyProfile(saved);
  }
}

function chooseAndImport(title: string, extensions: string[]): Promise<void> {
  return attempt(async () => {
    const path = await host.chooseFile({ title, purpose: 'open', extensions });
    if (path) await importFile(path);
  });
}

export const importMap = (): Promise<void> =>
  chooseAndImport('Import a register map', MAP_EXTENSIONS);

export const importDump = (): Promise<void> =>
  chooseAndImport('Import addresses and values', DUMP_EXTENSIONS);
