// Follows docs/your-own-chip.md, with its top level in Verilator as the board.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseMap } from '@shared/registers/parseMap';
import { newUser, startProcess, waitFor } from '../support/processes';

const page = readFileSync('docs/your-own-chip.md', 'utf8');
const BOARD = `
module simulated_board (input wire clk, input wire uart_rx, output wire uart_tx, output wire is_busy);
  quad_rx_top #(.IS_VIRTUAL(1)) top (.clk(clk), .uart_rx(uart_rx), .uart_tx(uart_tx), .busy_led(is_busy));
endmodule`;
const BUILD = [
  'verilator --cc --exe --build -Wno-PINMISSING --top-module simulated_board',
  '-CFLAGS -DCLOCK_HZ=12000000 -CFLAGS -DBAUD=1000000 -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS OPT_GLOBAL=-O0',
  '-y gateware/common -y gateware/bridge',
  'simulated_board.v examples/quad_rx_top.v quad_rx_registers.v gateware/simulation/board.cpp',
].join(' ');

async function simulatedBoard(user) {
  const cwd = user.path('');
  writeFileSync(user.path('simulated_board.v'), BOARD);
  const [program, ...words] = BUILD.split(' ');
  expect(await startProcess(program, words, { cwd }).ended).toMatchObject({ status: 0 });
  const ends = ['pty,raw,echo=0,link=port', 'exec:obj_dir/Vsimulated_board'];
  startProcess('socat', ends, { cwd });
  await waitFor(() => existsSync(user.path('port')), 'socat');
  return user.path('port');
}

test("the tutorial's commands", { timeout: 240_000 }, async () => {
  const user = newUser();
  for (const folder of ['examples', 'gateware'])
    cpSync(folder, user.path(folder), { recursive: true });
  const results = {};
  let port;
  for (const [, command] of page.matchAll(/^chipbench (.+)$/gm)) {
    if (command.includes('/dev/')) port ??= await simulatedBoard(user);
    const words = command.split(' ').map((word) => (word.startsWith('/dev/') ? port : word));
    const { result, status } = await user.json(...words);
    expect(status, `${command}: ${result.error?.message}`).toBe(0);
    (results[words.slice(0, 2).join(' ')] ??= []).push(result);
  }
  expect(results['reg write'].map(({ values }) => values)).toEqual([
    { PI_CODE: 16, RX0_H3: -4 },
    { PI_CODE: 16 },
  ]);
  expect(results['reg read']).toMatchObject([{ values: { PART_ID: 0x4a01 }, source: 'simulated' }]);
  expect(results['reg test']).toMatchObject([{ outcome: 'pass' }]);
  const [[calibration], [bathtub]] = [results['serdes calibrate'], results['serdes bathtub']];
  expect(bathtub.details.lane).toBe(1);
  expect(bathtub.metrics.eyeWidthUi.value).toBeGreaterThan(0.15);
  expect(bathtub.metrics.eyeWidthUi.value).toBeCloseTo(calibration.metrics.eyeWidthUi.value, 1);
});

test("the tutorial's first map is the start of the example", () => {
  const first = parseMap(/```yaml\n([^`]*)```/.exec(page)[1]);
  const whole = parseMap(readFileSync('examples/quad-rx.map.yaml', 'utf8'));
  const places = ({ fields }) => fields.map(({ name, address, reset }) => [name, address, reset]);
  expect(places(first)).toEqual(places(whole).slice(0, 2));
});
