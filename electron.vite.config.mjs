import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { alias } from './scripts/aliases.mjs';
import { finishCommand, lazyFunctions, parsedMaps } from './scripts/buildPlugins.mjs';

// `import()` becomes `require`, which spares a quick command the start of Node's module loader.
const commonJs = {
  format: 'cjs',
  dynamicImportInCjs: false,
  entryFileNames: '[name].js',
  chunkFileNames: '[name]-[hash].js',
};

// The PDF library is bundled because it loads fontkit, an ES module, with `require`, which older
// Electron releases cannot do. fontkit's Unicode table is taken in its inline form, since
// the other one is read from a file beside the package.
const inlineTable = fileURLToPath(
  new URL('node_modules/unicode-properties/binaryTrie.browser.js', import.meta.url),
);

const whenExit = fileURLToPath(new URL('main/files/whenExit.ts', import.meta.url));

export default defineConfig({
  main: {
    resolve: { alias: { ...alias, '#binary-trie': inlineTable, 'when-exit': whenExit } },
    plugins: [
      lazyFunctions(/^@stdlib\/math-base-special-/),
      parsedMaps('main/chips'),
      finishCommand(),
    ],
    // Optional native add-ons of `ws`, which works without them.
    define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
    build: {
      target: 'node18',
      rollupOptions: {
        input: {
          shell: 'main/shell/main.ts',
          engine: 'main/shell/engineProcess.ts',
          cli: 'main/cli/start.ts',
          command: 'main/cli/main.ts',
          chipbench: 'main/scripting/index.ts',
          worker: 'main/jobs/worker.ts',
        },
        output: commonJs,
      },
    },
  },
  preload: {
    resolve: { alias },
    build: {
      target: 'node18',
      rollupOptions: { input: { preload: 'preload/preload.ts' }, output: commonJs },
    },
  },
  renderer: {
    root: 'renderer',
    resolve: { alias },
    plugins: [react()],
    build: {
      target: 'chrome114',
      minify: true,
      chunkSizeWarningLimit: 1000,
      rollupOptions: { input: 'renderer/index.html' },
    },
  },
});
