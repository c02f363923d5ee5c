// What more than one view can ask of the bench.
import type { ConnectOptions } from '@shared/contract/api';
import type { StoredRun } from '@shared/contract/run';
import { YAML_EXTENSIONS } from '@shared/formats/extensions';
import type { FieldCodes } from '@shared/registers/map';
import { engine, host } from '../host/host';
import { askToConfirm } from './dialogs';
import { attempt, dismissErrors, notify } from './notices';
import { useSettings } from './settings';
import { fillForm, useWorkspace } from './workspace';

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

/** The port and its protocol, as the user has set them. */
export function linkOptions(): ConnectOptions {
  const { port, chip, bridge, dtr, rts } = useSettings.getState();
  // Lines that stay on are left alone, since not every port can set them.
  return { port, chip, bridge: bridge || undefined, ...(!(dtr && rts) && { dtr, rts }) };
}

export async function connect(options: ConnectOptions): Promise<void> {
  // What was programmed into the last board says nothing about this one.
  fillForm('neural.playback', { rows: 'learned', decoder: '' });
  useWorkspace.setState({ loopDraft: undefined });
  dismissErrors();
  await attempt(async () => {
    await engine.connect(options);
    // The view of another kind of chip would have nothing to show.
    const { neural, receiver, pll } = (await engine.state()).connection ?? {};
    const own = neural ? 'neural' : receiver ? 'receiver' : pll && 'pll';
    const { view } = useWorkspace.getState();
    const suits =
      ['registers', 'link', 'plans', 'runs'].includes(view) || (view === 'converter' && neural);
    if (own && !suits) useWorkspace.setState({ view: own });
  });
}

export function connectVirtual(): Promise<void> {
  return connect({ port: 'virtual', chip: 'cht16' });
}

/** Resolves with the run, unless it was refused. Whatever went wrong has been shown by then. */
export function runProcedure(
  name: string,
  parameters: Record<string, unknown>,
): Promise<StoredRun | undefined> {
  const { die, operator } = useSettings.getState();
  const { note } = useWorkspace.getState();
  dismissErrors();
  return attempt(async () => {
    const stored = await engine.loadRun(
      await engine.runProcedure(name, parameters, { die, operator, note }),
    );
    const { outcome, error, failures } = stored.run;
    if (outcome === 'error' || outcome === 'fail')
      notify('error', error?.message ?? failures.join(' '));
    return stored;
  });
}

export function confirmWarnings(warnings: string[]): Promise<boolean> {
  if (warnings.length === 0) return Promise.resolve(true);
  return askToConfirm({ title: 'Too fast for the port', lines: warnings, action: 'Write anyway' });
}

/** Resolves with whether the values were written. */
export async function writeFields(values: FieldCodes): Promise<boolean> {
  const written = await attempt(async () => {
    if (!(await confirmWarnings(await engine.previewWrite(values)))) return false;
    await engine.writeFields(values);
    return true;
  });
  return written === true;
}

export function chooseProfile(title: string): Promise<string | undefined> {
  return host.chooseFile({ title, purpose: 'open', extensions: YAML_EXTENSIONS });
}

export async function applyProfile(path: string): Promise<void> {
  await attempt(async () => {
    if (!(await confirmWarnings(await engine.previewWrite(await engine.readProfile(path))))) return;
    await engine.applyProfile(path);
    fillForm('neural.playback', { rows: 'board' });
    notify('success', `Applied ${fileName(path)}, and verified what can be read back.`);
  });
}

/** Asks where to save, has `write` do it, and says so. */
export async function saveAs(
  title: string,
  name: string,
  write: (path: string) => Promise<void>,
): Promise<void> {
  const extension = name.slice(name.lastIndexOf('.') + 1);
  await attempt(async () => {
    const chosen = await host.chooseFile({
      title,
      purpose: 'save',
      extensions: [extension],
      suggestedName: name,
    });
    if (!chosen) return;
    const path = fileName(chosen).includes('.') ? chosen : `${chosen}.${extension}`;
    await write(path);
    notify('success', `Saved ${path}`);
  });
}

export function saveProfile(): Promise<void> {
  return saveAs("Save the board's settings", 'profile.yaml', (path) => engine.saveProfile(path));
}

export function exportReport(id: string, extension: string): Promise<void> {
  return saveAs('Export a report', `${id}.${extension}`, (path) => engine.exportReport([id], path));
}
