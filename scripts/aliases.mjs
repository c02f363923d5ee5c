import { fileURLToPath } from 'node:url';

/** The `paths` of tsconfig.json, for Vite. */
export const alias = {
  '@shared': fileURLToPath(new URL('../shared', import.meta.url)),
  '@main': fileURLToPath(new URL('../main', import.meta.url)),
};
