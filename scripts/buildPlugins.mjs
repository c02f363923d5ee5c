// What the build does for the command's start-up time.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packMap } from '../shared/registers/packedMap.ts';
import { parseMap } from '../shared/registers/parseMap.ts';

const LAZY = '\0lazy:';

/** Packages that are one function, and slow to set up, are set up when it is first called. */
export function lazyFunctions(pattern) {
  return {
    name: 'lazy-functions',
    enforce: 'pre',
    async resolveId(name, importer) {
      if (!pattern.test(name) || importer.includes('node_modules')) return undefined;
      return LAZY + (await this.resolve(name, importer)).id + '.mjs';
    },
    load(id) {
      if (!id.startsWith(LAZY)) return undefined;
      const path = JSON.stringify(id.slice(LAZY.length, -'.mjs'.length));
      return `let real; export default (...values) => (real ??= require(${path}))(...values);`;
    },
  };
}

/** Leaves each built-in map parsed, for main/chips/definition.ts. */
export function parsedMaps(folder) {
  return {
    name: 'parsed-maps',
    generateBundle() {
      for (const chip of readdirSync(folder)) {
        const path = join(folder, chip, 'map.yaml');
        if (!existsSync(path)) continue;
        const text = readFileSync(path, 'utf8');
        for (const [extension, source] of [
          ['yaml', text],
          ['json', packMap(parseMap(text))],
        ]) {
          this.emitFile({ type: 'asset', fileName: `maps/${chip}.${extension}`, source });
        }
      }
    },
  };
}

/** Each adds to the bytecode of those before it. */
const WARM_UPS = [
  'chips',
  'reg read --port virtual',
  'reg read --port virtual --chip rx8',
  'reg write ch0.lut0=0 --port virtual --json',
];

/** Makes the command executable, and runs it to leave the bytecode that main/cli/start.ts reads. */
export function finishCommand() {
  return {
    name: 'finish-command',
    writeBundle({ dir }) {
      const command = join(dir, 'cli.js');
      // `npm link` sets this once, and a new build would lose it.
      chmodSync(command, 0o755);
      const home = mkdtempSync(join(tmpdir(), 'chipbench-'));
      const env = {
        ...process.env,
        CHIPBENCH_HOME: home,
        CHIPBENCH_SAVE_BYTECODE: realpathSync(dir),
      };
      try {
        for (const line of WARM_UPS) {
          execFileSync(process.execPath, [command, ...line.split(' ')], { env });
        }
      } finally {
        rmSync(home, { recursive: true, force: true });
      }
    },
  };
}
