import type { SettingsApi } from '@shared/contract/host';
import { SETTINGS_FORMAT, settingsSchema } from '@shared/contract/settings';

/** What electron-store and its base, conf, have in common. Both hosts open the same file. */
interface KeyValueStore {
  store: Record<string, unknown>;
  set(values: Record<string, unknown>): void;
}

export const SETTINGS_FILE_NAME = 'settings';

export function settingsIn(store: KeyValueStore): SettingsApi {
  return {
    readSettings: () => settingsSchema.parse(store.store),
    updateSettings(change) {
      const valid = Object.entries(settingsSchema.parse(change)).filter(([key]) => key in change);
      store.set({ format: SETTINGS_FORMAT, ...Object.fromEntries(valid) });
    },
  };
}
