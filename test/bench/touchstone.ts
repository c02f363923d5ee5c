// A 50 MB 16-port file, from disk to complex S-parameters, here and in scikit-rf.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '@shared/math/median';
import { scratchFolder } from '../support/scratch';
import { readTouchstone } from '@main/files/channels';
import { indices, sum } from '@shared/math/arrays';

const PORTS = 16;
const FILE_BYTES = 50e6;
const REPEATS = 5;
const TARGET = 3;
const PYTHON = process.env.CHIPBENCH_PYTHON ?? '/usr/bin/python3';

// Starting Python and importing are not timed.
const BASELINE = `
import json, sys, time, skrf
seconds = []
for _ in range(${REPEATS}):
    start = time.perf_counter()
    network = skrf.Network(sys.argv[1])
    seconds.append(time.perf_counter() - start)
total = abs(network.s.real).sum() + abs(network.s.imag).sum()
print(json.dumps({'version': skrf.__version__, 'seconds': seconds, 'total': float(total)}))
`;

/** Magnitudes and angles of ten digits, four pairs to a line, as a field solver writes them. */
function writeFile(path) {
  const records = ['# Hz S MA R 50\n'];
  for (let point = 0, bytes = 0; bytes < FILE_BYTES; point++) {
    const pairs = indices(PORTS * PORTS).map((entry) => {
      const magnitude = Math.exp(-1e-4 * point * (1 + (entry % 7))) / (1.01 + (entry % 17));
      const degrees = 180 - ((point * (3.1 + entry / 97)) % 360);
      return ` ${magnitude.toExponential(9)} ${degrees.toExponential(9)}${entry % 4 === 3 ? '\n' : ''}`;
    });
    records.push(`${point * 5e6}${pairs.join('')}`);
    bytes += records.at(-1).length;
  }
  writeFileSync(path, records.join(''));
}

/** The slower of the clock and the processor time of all threads, so a second core is no help. */
function secondsFor(action) {
  const [startedAtMs, usedBefore] = [performance.now(), process.cpuUsage()];
  action();
  const { user, system } = process.cpuUsage(usedBefore);
  return Math.max((performance.now() - startedAtMs) / 1e3, (user + system) / 1e6);
}

function runBaseline(path) {
  const { status, stdout, stderr, error } = spawnSync(PYTHON, ['-c', BASELINE, path], {
    encoding: 'utf8',
  });
  if (status === 0) return JSON.parse(stdout.trim().split('\n').at(-1));
  console.log(
    `scikit-rf did not run (${error?.message ?? stderr.trim().split('\n').at(-1)}). Install it with ` +
      '"sudo apt-get install python3-scikit-rf", or set CHIPBENCH_PYTHON to a Python that has it.',
  );
}

export async function benchTouchstone() {
  console.log(
    `\nRead a ${FILE_BYTES / 1e6} MB Touchstone file of ${PORTS} ports; median of ${REPEATS}`,
  );
  const path = join(scratchFolder(), `bench.s${PORTS}p`);
  writeFile(path);
  let network;
  const ours = indices(REPEATS).map(() => secondsFor(() => (network = readTouchstone(path))));
  const reading = indices(REPEATS).map(() => secondsFor(() => readFileSync(path)));
  const baseline = runBaseline(path);
  if (baseline && !(Math.abs(sum(network.s.map(Math.abs)) / baseline.total - 1) < 1e-9)) {
    throw new Error('The two readers disagree about the file.');
  }

  const row = (name, seconds) => ({
    case: name,
    seconds: Number(seconds.toFixed(3)),
    'MB/s': Math.round(FILE_BYTES / 1e6 / seconds),
  });
  const judged = (name, seconds) => {
    const speed = baseline ? median(baseline.seconds) / seconds : NaN;
    const verdict = { target: `≥ ${TARGET}`, met: speed >= TARGET };
    return { ...row(name, seconds), '× scikit-rf': Number(speed.toFixed(1)), ...verdict };
  };
  return [
    judged('chipbench', median(ours)),
    judged('chipbench, first read', ours[0]),
    ...(baseline ? [row(`baseline: scikit-rf ${baseline.version}`, median(baseline.seconds))] : []),
    row('baseline: only loading the file whole', median(reading)),
  ];
}
