// The bridge and the exported registers of quad-rx.map.yaml; see docs/your-own-chip.md.
`default_nettype none

module quad_rx_top #(
    parameter CLOCK_HZ = 12_000_000,
    parameter BAUD = 1_000_000,
    parameter [0:0] IS_VIRTUAL = 0
) (
    input  wire       clk,
    input  wire       uart_rx,
    output wire       uart_tx,
    output wire       busy_led,
    output wire [5:0] phase_pins
);
  wire rst, cyc, stb, we, ack, err;
  wire [31:0] address, written, read;

  power_on_reset reset (.clk(clk), .rst(rst));

  chipbench_bridge #(
      .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .CHIP_NAME("quad-rx"), .IS_VIRTUAL(IS_VIRTUAL)
  ) bridge (
      .clk(clk), .rst(rst), .uart_rx(uart_rx), .uart_tx(uart_tx), .is_busy(busy_led),
      .wb_cyc_o(cyc), .wb_stb_o(stb), .wb_we_o(we), .wb_adr_o(address), .wb_dat_o(written),
      .wb_dat_i(read), .wb_ack_i(ack), .wb_err_i(err),
      // A receiver sends no stream.
      .window_valid(1'b0), .window_data(8'h00), .window_last(1'b0),
      .injected_ready(1'b0), .trigger(1'b0), .sample_taken(1'b0)
  );

  quad_rx_registers registers (
      .clk(clk), .rst(rst),
      .wb_cyc_i(cyc), .wb_stb_i(stb), .wb_we_i(we), .wb_adr_i(address), .wb_dat_i(written),
      .wb_dat_o(read), .wb_ack_o(ack), .wb_err_o(err),
      // Two fields as a start. An input reads as nothing useful until it is connected.
      .PART_ID_i(16'h4A01),
      .PI_CODE_o(phase_pins)
  );
endmodule

`default_nettype wire
