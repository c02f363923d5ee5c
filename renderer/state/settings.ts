import { create } from 'zustand';
import type { Settings } from '@shared/contract/settings';
import { host } from '../host/host';
import { attempt } from './notices';

/** Filled by `loadSettings` before anything is drawn. */
export const useSettings = create<Settings>(() => ({}) as Settings);

/** The theme in force, for what draws on a canvas. */
export const useTheme = create<{ theme: 'light' | 'dark' }>(() => ({ theme: 'light' }));

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

function applyTheme(): void {
  const chosen = useSettings.getState().theme;
  const theme = chosen === 'system' ? (prefersDark.matches ? 'dark' : 'light') : chosen;
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

export async function loadSettings(): Promise<void> {
  useSettings.subscribe(applyTheme);
  prefersDark.addEventListener('change', applyTheme);
  useSettings.setState(await host.readSettings());
}

export function changeSettings(change: Partial<Settings>): void {
  useSettings.setState(change);
  void attempt(() => host.updateSettings(change));
}
