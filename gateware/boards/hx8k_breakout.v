// The example on Lattice's iCE40-HX8K Breakout Board, straight from its 12 MHz oscillator.
`default_nettype none

module hx8k_breakout #(
    parameter BAUD = 1_000_000
) (
    input  wire clk,
    input  wire uart_rx,
    output wire uart_tx,
    output wire session_led,
    output wire busy_led,

    output wire spi_select_n,
    output wire spi_clock,
    output wire spi_copi,
    input  wire spi_cipo,
    output wire scan_clock,
    output wire scan_enable,
    output wire scan_in,
    input  wire scan_out,
    output wire scan_update,
    input  wire prbs_clock,
    input  wire prbs_data,
    input  wire measured_clock,
    input  wire trigger,
    output wire stimulus
);
  wire rst;
  power_on_reset reset (.clk(clk), .rst(rst));

  example_design #(.CLOCK_HZ(12_000_000), .BAUD(BAUD)) example (
      .clk(clk), .rst(rst), .uart_rx(uart_rx), .uart_tx(uart_tx),
      .has_session(session_led), .is_busy(busy_led),
      .spi_select_n(spi_select_n), .spi_clock(spi_clock), .spi_copi(spi_copi), .spi_cipo(spi_cipo),
      .scan_clock(scan_clock), .scan_enable(scan_enable), .scan_in(scan_in), .scan_out(scan_out),
      .scan_update(scan_update),
      .prbs_clock(prbs_clock), .prbs_data(prbs_data), .measured_clock(measured_clock),
      .trigger(trigger), .stimulus(stimulus)
  );
endmodule

`default_nettype wire
