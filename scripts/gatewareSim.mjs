// Runs the example gateware in Verilator, with its UART on a loopback socket.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSimulator, EXAMPLE_MAP } from './gateware.mjs';
import { ROOT, stop } from './setup.mjs';

const USAGE = 'Usage: npm run gateware:sim -- [--port NUMBER] [--json]';

/** Like a serial port, it has one user at a time, and what it sends to nobody is lost. */
function serveLine(board) {
  let client;
  board.stdout.on('data', (bytes) => {
    if (client?.writable && !client.write(bytes)) board.stdout.pause();
  });
  return createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => socket.destroy());
    if (client?.readable) return socket.destroy();
    client = socket;
    for (const event of ['drain', 'close']) socket.on(event, () => board.stdout.resume());
    socket.pipe(board.stdin, { end: false });
  });
}

async function main() {
  const { values } = parseArgs({
    options: {
      port: { type: 'string', default: '0' },
      json: { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) return console.log(USAGE);
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65_535) {
    stop(`"${values.port}" is no TCP port; give a number up to 65535.`);
  }
  const program = buildSimulator(() => console.error('Building the simulated board…'));
  // It ends with its input, and so with this process.
  const board = spawn(program, { stdio: ['pipe', 'pipe', 'inherit'] });
  board.on('exit', () => stop('The simulated board has stopped; start it again.'));

  const server = serveLine(board).listen(Number(values.port), '127.0.0.1');
  await once(server, 'listening').catch(({ code }) =>
    stop(`Could not listen on port ${values.port} (${code}); choose another.`),
  );
  const port = `tcp://127.0.0.1:${server.address().port}`;
  if (values.json) return console.log(JSON.stringify({ port, chip: EXAMPLE_MAP }));
  console.log(`The simulated board is on ${port} until Ctrl-C. In another terminal, try:`);
  console.log(`  chipbench reg test --port ${port} --chip ${relative(ROOT, EXAMPLE_MAP)}`);
}

main().catch(({ code, message }) =>
  stop(code?.startsWith('ERR_PARSE_ARGS') ? `${message}\n${USAGE}` : message),
);
