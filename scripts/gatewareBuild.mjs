// Makes the example's bitstream with Yosys, nextpnr and IceStorm. It fails if timing is not met.
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { CACHE, filesIn, GATEWARE, LIBRARIES, requirePrograms, runTool } from './gateware.mjs';
import { ROOT, stop } from './setup.mjs';

const TOP = 'hx8k_breakout';
const USAGE = 'Usage: npm run gateware:build -- [--baud NUMBER]';

function printReport({ utilization, fmax }) {
  const parts = { ICESTORM_LC: 'Logic cells', ICESTORM_RAM: 'Block RAMs' };
  for (const [part, label] of Object.entries(parts)) {
    console.log(`${label}: ${utilization[part].used} of ${utilization[part].available}`);
  }
  for (const [net, { achieved, constraint }] of Object.entries(fmax)) {
    const [clock] = net.split('$');
    console.log(`${clock}: up to ${achieved.toFixed(1)} MHz, for ${constraint.toFixed(0)} MHz`);
  }
}

function main() {
  const { values } = parseArgs({
    options: { baud: { type: 'string', default: '1000000' }, help: { type: 'boolean' } },
  });
  if (values.help) return console.log(USAGE);
  if (!/^[1-9]\d{2,7}$/.test(values.baud)) {
    stop(`"${values.baud}" is no baud rate; give one such as 115200 or 3000000.`);
  }
  requirePrograms({ yosys: 'yosys', 'nextpnr-ice40': 'nextpnr-ice40', icepack: 'fpga-icestorm' });
  const folder = join(CACHE, TOP);
  // A failed build must not leave an older bitstream to be loaded.
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const run = (command, words) => runTool(command, words, folder);

  console.log('Synthesising…');
  const sources = [...filesIn(LIBRARIES), `boards/${TOP}.v`].map((file) => join(GATEWARE, file));
  const script = `chparam -set BAUD ${values.baud} ${TOP}; synth_ice40 -top ${TOP} -json netlist.json`;
  run('yosys', ['-q', '-l', 'yosys.log', '-p', script, ...sources]);

  console.log('Placing and routing…');
  run('nextpnr-ice40', [
    ...['--hx8k', '--package', 'ct256', '--pcf', join(GATEWARE, 'boards', `${TOP}.pcf`)],
    ...['--json', 'netlist.json', '--asc', 'placed.asc', '--report', 'report.json'],
    ...['--seed', '1', '--quiet', '--log', 'nextpnr.log'],
  ]);
  run('icepack', ['placed.asc', `${TOP}.bin`]);
  printReport(JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8')));
  console.log(`Load it with: iceprog ${relative(ROOT, join(folder, `${TOP}.bin`))}`);
}

try {
  main();
} catch ({ code, message }) {
  stop(code?.startsWith('ERR_PARSE_ARGS') ? `${message}\n${USAGE}` : message);
}
