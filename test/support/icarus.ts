// Small test benches in Icarus Verilog, whose unknown values also show a missing reset.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIBRARIES, runTool } from '../../scripts/gateware.mjs';
import { fieldNamed } from './gateware';
import { scratchFolder } from './scratch';

/** Returns the lines that the bench prints. Times are in nanoseconds, and `clk` runs at 12.5 MHz. */
export function runBench(declarations, steps, otherSources = []) {
  const [source, program] = ['bench.v', 'bench'].map((name) => join(scratchFolder(), name));
  writeFileSync(
    source,
    `\`timescale 1ns / 1ps
    module bench;
      reg clk = 0, rst = 1;
      always #40 clk = !clk;
      ${declarations}
      initial begin
        #1000 rst = 0;
        ${steps.flat(Infinity).join('\n')}
        $finish;
      end
    endmodule`,
  );
  const libraries = LIBRARIES.flatMap((folder) => ['-y', folder]);
  runTool('iverilog', ['-g2005', ...libraries, '-o', program, source, ...otherSources]);
  return runTool('vvp', ['-n', program])
    .split('\n')
    .filter((line) => line && !line.includes('$finish'));
}

/** A Wishbone slave as `slave`, with its other pins on nets of their own names. */
export function slaveOnBus(module, pins) {
  return `
    reg cycle = 0, writes = 0;
    reg [7:0] address = 0;
    reg [31:0] sent = 0, got;
    wire [31:0] answer;
    wire ack, err;
    ${module} slave (
      .clk(clk), .rst(rst), .wb_cyc_i(cycle), .wb_stb_i(cycle), .wb_we_i(writes),
      .wb_adr_i(address), .wb_dat_i(sent), .wb_dat_o(answer), .wb_ack_o(ack), .wb_err_o(err),
      ${pins.map((pin) => `.${pin}(${pin})`).join(', ')});
    task access(input is_write, input [7:0] at, input [31:0] value);
      begin
        @(posedge clk) {cycle, writes, address, sent} <= {1'b1, is_write, at, value};
        @(posedge clk) while (!ack && !err) @(posedge clk);
        if (err) $display("bus error");
        got = answer;
        cycle <= 0;
      end
    endtask`;
}

// The steps find their fields in the example's map, so they test the map too.

/** The fields are those of one register. */
export function set(values) {
  const fields = Object.keys(values).map(fieldNamed);
  const word = fields.reduce((sum, { name, lowestBit }) => sum + values[name] * 2 ** lowestBit, 0);
  return `access(1, ${fields[0].address & 0xff}, 32'd${word});`;
}

function fetch(name) {
  const { address, lowestBit, widthBits } = fieldNamed(name);
  return `access(0, ${address & 0xff}, 0); got = got[${lowestBit}+:${widthBits}];`;
}

export const show = (...names) => names.map((name) => `${fetch(name)} $display("%0d", got);`);
export const untilClear = (name) => `got = 1; while (got) begin ${fetch(name)} end`;
