// What the gateware's scripts and tests share. It uses Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram, ROOT } from './setup.mjs';

export const GATEWARE = join(ROOT, 'gateware');
export const EXAMPLE_MAP = join(GATEWARE, 'example', 'example.map.yaml');
export const CACHE = join(ROOT, '.cache', 'gateware');
/** Where a module is looked for, in a file of its name. */
export const LIBRARIES = ['common', 'bridge', 'peripherals', 'example'];
export const VERILATOR_OPTIONS = [
  ...['-Wall', '--default-language', '1364-2005'],
  ...LIBRARIES.flatMap((folder) => ['-y', folder]),
];
/** The fastest line that this clock allows, which makes the simulation quickest. */
const SIMULATED = { CLOCK_HZ: 12_000_000, BAUD: 3_000_000 };

/** Paths from the gateware's folder. */
export function filesIn(folders) {
  return folders.flatMap((folder) =>
    readdirSync(join(GATEWARE, folder))
      .filter((name) => /\.(v|cpp)$/.test(name))
      .sort()
      .map((name) => `${folder}/${name}`),
  );
}

/** `packages` gives each program's Debian package. */
export function requirePrograms(packages) {
  const missing = Object.keys(packages).filter((program) => !findProgram(program));
  if (missing.length === 0) return;
  const names = missing.map((program) => packages[program]).join(' ');
  throw new Error(
    `Could not find ${missing.join(', ')}; on Debian, run: sudo apt-get install ${names}`,
  );
}

/** Returns what the tool printed, and throws it if the tool fails. */
export function runTool(command, words, cwd = GATEWARE) {
  const { status, stdout, stderr, error } = spawnSync(command, words, { cwd, encoding: 'utf8' });
  if (status === 0) return stdout + stderr;
  throw new Error(`${command} failed:\n${error?.message ?? stdout + stderr}`);
}

/** The path of the simulated board's program, which is built again when a source has changed. */
export function buildSimulator(onBuild = () => {}) {
  requirePrograms({ verilator: 'verilator', 'g++': 'g++', make: 'make' });
  const words = [
    ...VERILATOR_OPTIONS,
    ...['--cc', '--exe', '--build', '-O3', '-MAKEFLAGS', 'OPT_FAST=-O2 OPT_GLOBAL=-O1'],
    ...Object.entries(SIMULATED).flatMap(([name, value]) => [
      `-G${name}=${value}`,
      ...['-CFLAGS', `-D${name}=${value}`],
    ]),
    ...filesIn(['simulation']),
  ];
  const hash = createHash('sha256').update(words.join(' ') + runTool('verilator', ['--version']));
  for (const file of filesIn([...LIBRARIES, 'simulation'])) {
    hash.update(readFileSync(join(GATEWARE, file)));
  }
  const program = join(CACHE, `board-${hash.digest('hex').slice(0, 16)}`);
  if (existsSync(program)) return program;

  onBuild();
  // Verilator's makefiles refuse a path with a space, which the project's own may have.
  const folder = mkdtempSync(join(tmpdir(), 'chipbench-gateware-'));
  try {
    cpSync(GATEWARE, folder, { recursive: true });
    runTool('verilator', words, folder);
    mkdirSync(CACHE, { recursive: true });
    const partial = `${program}.${process.pid}`;
    copyFileSync(join(folder, 'obj_dir', 'Vsimulated_board'), partial);
    renameSync(partial, program);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return program;
}
