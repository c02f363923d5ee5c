import { join } from 'node:path';
import { alias } from './aliases.mjs';
import { installAndBuild, ROOT } from './setup.mjs';
import { prepareTestMachine, runWithDisplay } from './testSetup.mjs';

installAndBuild();
prepareTestMachine();

// Bundled as the product is, since a test runner's module loader slows calls between modules.
const { build } = await import('vite');
const outDir = join(ROOT, '.cache', 'bench');
await build({
  configFile: false,
  root: ROOT,
  logLevel: 'error',
  resolve: { alias },
  build: {
    ssr: 'test/bench/main.ts',
    outDir,
    rollupOptions: { output: { entryFileNames: 'main.mjs' } },
  },
});
runWithDisplay(process.execPath, [join(outDir, 'main.mjs'), ...process.argv.slice(2)]);
