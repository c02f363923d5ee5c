// The example design with something on each of its pins, for board.cpp to clock.
`default_nettype none

module simulated_board #(
    parameter CLOCK_HZ = 12_000_000,
    parameter BAUD = 3_000_000
) (
    input  wire clk,
    input  wire uart_rx,
    output wire uart_tx,
    output wire is_busy
);
  wire rst;
  power_on_reset reset (.clk(clk), .rst(rst));

  // A scan chain of 24 cells, which captures what it last updated.
  wire scan_clock, scan_enable, scan_in, scan_update;
  reg [23:0] chain = 0, settings = 0;
  reg was_scan_clock = 0;
  always @(posedge clk) begin
    was_scan_clock <= scan_clock;
    if (scan_clock && !was_scan_clock) chain <= scan_enable ? {scan_in, chain[23:1]} : settings;
    if (scan_update) settings <= chain;
  end

  // PRBS7, a bit a clock.
  reg [6:0] prbs = 1;
  always @(posedge clk) prbs <= {prbs[5:0], prbs[6] ^ prbs[5]};

  wire spi_loop, trigger_loop, unused_select, unused_spi_clock, unused_session;

  example_design #(.CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .IS_VIRTUAL(1)) example (
      .clk(clk), .rst(rst), .uart_rx(uart_rx), .uart_tx(uart_tx),
      .has_session(unused_session), .is_busy(is_busy),
      .spi_select_n(unused_select), .spi_clock(unused_spi_clock),
      .spi_copi(spi_loop), .spi_cipo(spi_loop),
      .scan_clock(scan_clock), .scan_enable(scan_enable), .scan_in(scan_in), .scan_out(chain[0]),
      .scan_update(scan_update),
      .prbs_clock(clk), .prbs_data(prbs[6]), .measured_clock(clk),
      .trigger(trigger_loop), .stimulus(trigger_loop)
  );
endmodule

`default_nettype wire
