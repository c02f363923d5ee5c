// Lint, parameters, and the bridge in designs other than the example.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadChip } from '@main/chips/catalogue';
import { encodeFrame, FrameDecoder } from '@shared/protocol/frame';
import { encodeOperations, FrameType } from '@shared/protocol/messages';
import { formatVerilog } from '@shared/registers/export/verilog';
import { runTool, VERILATOR_OPTIONS } from '../../scripts/gateware.mjs';
import { runBench } from '../support/icarus';
import { scratchFolder } from '../support/scratch';

const lint = (...words) => runTool('verilator', [...VERILATOR_OPTIONS, '--lint-only', ...words]);
const [, manualTop] = /```verilog\n([^`]*)```/.exec(readFileSync('docs/gateware.md', 'utf8'));

test.each([
  'boards/hx8k_breakout.v',
  'bridge/chipbench_bridge.v',
  'bridge/chipbench_bridge.v -GPAYLOAD_BYTES=64 -GSTREAM_BYTES=256 -GBAUD=115200',
  'bridge/chipbench_bridge.v -GCLOCK_HZ=48000000 -GBAUD=12000000 -GPAYLOAD_BYTES=32768',
])('Verilator has no warning for %s', (words) => {
  expect(lint(...words.split(' '))).toBe('');
});

test.each([
  ['-GBAUD=4000000', 'CLOCK_HZ_must_be'],
  ['-GBAUD=2500000', 'CLOCK_HZ_must_be'],
  ['-GPAYLOAD_BYTES=1000', 'PAYLOAD_BYTES_must_be'],
  ['-GSTREAM_BYTES=3000', 'STREAM_BYTES_and_INJECTION_BYTES_must_be'],
])('%s stops the build', (parameter, message) => {
  expect(() => lint('bridge/chipbench_bridge.v', parameter)).toThrow(message);
});

test.each([0.97, 1.03])("the manual's own design answers a host at %d times its rate", (ratio) => {
  const source = join(scratchFolder(), 'my_board.v');
  writeFileSync(source, manualTop + formatVerilog(loadChip('examples/tiny-dac.map.yaml').map));
  const requests = [
    [FrameType.hello, [1, 2, 3, 4]],
    [
      FrameType.batch,
      encodeOperations([
        { kind: 'write', address: 0x10, value: 0xa5 },
        ...[0x10, 0x11, 0x12].map((address) => ({ kind: 'read', address })),
      ]),
    ],
    [FrameType.stream, [1, 0]],
  ];
  const lines = runBench(
    `reg board_clock = 0, to_board = 1;
    wire from_board;
    always #41.667 board_clock = !board_clock;
    my_board board (.clk(board_clock), .uart_rx(to_board), .uart_tx(from_board), .overload(1'b0));
    task send(input [9:0] bits);
      repeat (10) begin {bits, to_board} = {1'b1, bits}; #${1000 / ratio}; end
    endtask
    reg [7:0] heard;
    always @(negedge from_board) begin
      #${500 / ratio} repeat (8) #${1000 / ratio} heard = {from_board, heard[7:1]};
      #${1000 / ratio} $display("%0d", heard);
    end`,
    [
      '#50000;',
      requests.map(([type, payload], sequence) => [
        [...encodeFrame({ type, sequence, payload: Uint8Array.from(payload) })].map(
          (byte) => `send(${0x200 + 2 * byte});`,
        ),
        '#400000;',
      ]),
    ],
    [source],
  );
  const replies = [];
  new FrameDecoder(
    ({ payload }) => replies.push([...payload]),
    () => replies.push('garbled'),
  ).push(Uint8Array.from(lines, Number));
  expect(replies).toEqual([
    // Not virtual, 1024 bytes a request, no injection.
    [0, 1, 2, 3, 4, 1, 0, 1, 0, 0, 1, 0, 4, 0, 0, 0, 0, 8, ...Buffer.from('tiny-dac')],
    // The value written, the other DAC's reset value, and then no register.
    [1, 3, 0, 0xa5, 0, 0, 0, 0, 2, 0, 0],
    [3],
  ]);
});
