// What the tests and benchmarks need beyond npm packages.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findElectron, findProgram, IS_ROOT_USER, ROOT, run, stop } from './setup.mjs';

/** Debian packages, each with a program that shows it is there. */
const PROGRAMS = {
  socat: 'socat',
  gcc: 'gcc',
  iverilog: 'iverilog',
  verilator: 'verilator',
  xvfb: 'xvfb-run',
  xauth: 'xauth',
  'poppler-utils': 'pdftotext',
  chromium: 'chromium',
  'g++': 'g++',
  make: 'make',
};
/** For Electron. On Ubuntu and on later Debian releases, these names are provided by others. */
const LIBRARIES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1'];
const OFFLINE_ELECTRON_TOOL = join(ROOT, '..', 'shared', 'tools', 'electron-for-tests');

function missingPackages() {
  const programs = Object.entries(PROGRAMS)
    .filter(([name]) => name !== 'chromium' || !process.env.CHIPBENCH_CHROMIUM)
    .filter(([name]) => process.platform === 'linux' || !['xvfb', 'xauth'].includes(name))
    .filter(([, program]) => !findProgram(program))
    .map(([name]) => name);
  if (!findProgram('dpkg-query')) return programs;
  const format = '${db:Status-Abbrev} ${Package} ${Provides}\n';
  const { stdout } = spawnSync('dpkg-query', ['--show', '--showformat', format], {
    encoding: 'utf8',
  });
  const installed = new Set(
    stdout.split('\n').flatMap((line) => (line.startsWith('ii') ? line.split(/[\s,]+/) : [])),
  );
  return [...programs, ...LIBRARIES.filter((name) => !installed.has(name))];
}

function installSystemPackages() {
  const missing = missingPackages();
  if (missing.length === 0) return;
  const maySudo = () => spawnSync('sudo', ['--non-interactive', 'true']).status === 0;
  if (!findProgram('apt-get') || !(IS_ROOT_USER || maySudo())) {
    stop(`The tests need more programs. On Debian, run: sudo apt-get install ${missing.join(' ')}`);
  }
  console.log(`Installing Debian packages: ${missing.join(' ')}`);
  const apt = (...words) => {
    const command = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...words];
    if (!IS_ROOT_USER) command.unshift('sudo');
    run(command[0], command.slice(1), { stdio: ['ignore', 'ignore', 'inherit'] });
  };
  apt('update');
  apt('install', '--yes', '--no-install-recommends', ...missing);
}

function electronForTests() {
  const isAtHand =
    process.env.CHIPBENCH_ELECTRON ||
    existsSync(join(ROOT, 'node_modules', 'electron', 'path.txt'));
  // The tool is only there on machines that cannot download the official executable.
  if (!isAtHand && existsSync(OFFLINE_ELECTRON_TOOL)) {
    const { status, stdout } = spawnSync('bash', [OFFLINE_ELECTRON_TOOL], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    if (status === 0) return stdout.trim();
  }
  return (
    findElectron() ??
    stop('No Electron could be found or downloaded; set CHIPBENCH_ELECTRON to the path of one.')
  );
}

export function prepareTestMachine() {
  installSystemPackages();
  process.env.CHIPBENCH_ELECTRON = electronForTests();
  process.env.CHIPBENCH_CHROMIUM ??= findProgram('chromium');
  delete process.env.ELECTRON_RUN_AS_NODE;
}

/** On Linux, windows open on a display of their own. */
export function runWithDisplay(command, words) {
  if (process.platform !== 'linux') return run(command, words);
  return run('xvfb-run', [
    '--auto-servernum',
    '--server-args=-screen 0 1920x1080x24',
    command,
    ...words,
  ]);
}
