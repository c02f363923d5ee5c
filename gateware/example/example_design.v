// The bridge with every peripheral and the CHT core. example.map.yaml is its register map.
`default_nettype none

module example_design #(
    parameter CLOCK_HZ = 12_000_000,
    parameter BAUD = 1_000_000,
    parameter [0:0] IS_VIRTUAL = 0
) (
    input  wire clk,
    input  wire rst,
    input  wire uart_rx,
    output wire uart_tx,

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
    output wire stimulus,

    output wire has_session,
    output wire is_busy
);
  localparam SAMPLE_RATE_HZ = 20_000;
  // Each slave has the 256 addresses from 256 times its number.
  localparam BOARD = 0, CHT = 1, SPI = 2, SCAN = 3, PRBS = 4, FREQUENCY = 5, SLAVES = 6;

  wire wb_cyc, wb_stb, wb_we;
  wire [31:0] wb_adr, wb_dat, dropped_windows;
  wire [SLAVES-1:0] acks, errors;
  wire [32*SLAVES-1:0] read_data;
  // No slave is strobed for any other address, and the bridge's time-out reports it.
  wire [SLAVES-1:0] strobes = {{SLAVES - 1{1'b0}}, wb_stb && wb_adr[31:11] == 0} << wb_adr[10:8];

  wire is_live, is_injected, sample_taken;
  wire window_valid, window_last, window_ready, injected_valid, injected_ready;
  wire [7:0] window_data, injected_data;

  chipbench_bridge #(
      .CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD), .CHIP_NAME("gateware-example"), .IS_VIRTUAL(IS_VIRTUAL),
      .STREAM_BYTES(4096), .INJECTION_BYTES(4096)
  ) bridge (
      .clk(clk), .rst(rst), .uart_rx(uart_rx), .uart_tx(uart_tx),
      .wb_cyc_o(wb_cyc), .wb_stb_o(wb_stb), .wb_we_o(wb_we), .wb_adr_o(wb_adr), .wb_dat_o(wb_dat),
      .wb_dat_i(read_data[32*wb_adr[10:8]+:32]), .wb_ack_i(|acks), .wb_err_i(|errors),
      .is_live(is_live), .is_injected(is_injected),
      .window_valid(window_valid), .window_data(window_data), .window_last(window_last),
      .window_ready(window_ready),
      .injected_valid(injected_valid), .injected_data(injected_data),
      .injected_ready(injected_ready),
      .trigger(trigger), .sample_taken(sample_taken),
      .dropped_windows(dropped_windows), .has_session(has_session), .is_busy(is_busy)
  );

  // Registers.

  wire [15:0] is_cht;
  wire [ 3:0] channel;
  wire [ 2:0] slot;
  wire [ 5:0] row;

  board_registers board (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc), .wb_stb_i(strobes[BOARD]), .wb_we_i(wb_we),
      .wb_adr_i(wb_adr[7:0]), .wb_dat_i(wb_dat), .wb_dat_o(read_data[32*BOARD+:32]),
      .wb_ack_o(acks[BOARD]), .wb_err_o(errors[BOARD]),
      .sample_taken(sample_taken), .dropped_windows(dropped_windows), .stimulus(stimulus)
  );
  cht_registers settings (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc), .wb_stb_i(strobes[CHT]), .wb_we_i(wb_we),
      .wb_adr_i(wb_adr[7:0]), .wb_dat_i(wb_dat), .wb_dat_o(read_data[32*CHT+:32]),
      .wb_ack_o(acks[CHT]), .wb_err_o(errors[CHT]),
      .is_cht(is_cht), .channel(channel), .slot(slot), .row(row)
  );
  spi_master spi (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc), .wb_stb_i(strobes[SPI]), .wb_we_i(wb_we),
      .wb_adr_i(wb_adr[7:0]), .wb_dat_i(wb_dat), .wb_dat_o(read_data[32*SPI+:32]),
      .wb_ack_o(acks[SPI]), .wb_err_o(errors[SPI]),
      .spi_select_n(spi_select_n), .spi_clock(spi_clock), .spi_copi(spi_copi), .spi_cipo(spi_cipo)
  );
  scan_master scan (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc), .wb_stb_i(strobes[SCAN]), .wb_we_i(wb_we),
      .wb_adr_i(wb_adr[7:0]), .wb_dat_i(wb_dat), .wb_dat_o(read_data[32*SCAN+:32]),
      .wb_ack_o(acks[SCAN]), .wb_err_o(errors[SCAN]),
      .scan_clock(scan_clock), .scan_enable(scan_enable), .scan_in(scan_in), .scan_out(scan_out),
      .scan_update(scan_update)
  );
  prbs_checker prbs (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc), .wb_stb_i(strobes[PRBS]), .wb_we_i(wb_we),
      .wb_adr_i(wb_adr[7:0]), .wb_dat_i(wb_dat), .wb_dat_o(read_data[32*PRBS+:32]),
      .wb_ack_o(acks[PRBS]), .wb_err_o(errors[PRBS]),
      .prbs_clock(prbs_clock), .prbs_data(prbs_data)
  );
  frequency_counter #(.CLOCK_HZ(CLOCK_HZ)) frequency (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc), .wb_stb_i(strobes[FREQUENCY]), .wb_we_i(wb_we),
      .wb_adr_i(wb_adr[7:0]), .wb_dat_i(wb_dat), .wb_dat_o(read_data[32*FREQUENCY+:32]),
      .wb_ack_o(acks[FREQUENCY]), .wb_err_o(errors[FREQUENCY]),
      .measured_clock(measured_clock)
  );

  // The stream: live or injected codes, through the encoder.

  wire live_valid, unpacked_valid, code_ready;
  wire [9:0] live_code, unpacked_code;

  ticker #(.CLOCK_HZ(CLOCK_HZ), .TICK_HZ(SAMPLE_RATE_HZ)) sample_clock (
      .clk(clk), .restart(rst), .tick(sample_taken)
  );
  sawtooth_source adcs (
      .clk(clk), .rst(!is_live), .sample_taken(sample_taken),
      .code_valid(live_valid), .code(live_code)
  );
  code_unpacker unpacker (
      .clk(clk), .rst(!is_injected),
      .byte_valid(injected_valid), .byte_data(injected_data), .byte_ready(injected_ready),
      .code_valid(unpacked_valid), .code(unpacked_code), .code_ready(code_ready)
  );
  cht_encoder encoder (
      .clk(clk), .rst(!is_live && !is_injected),
      .code_valid(is_live ? live_valid : unpacked_valid),
      .code(is_live ? live_code : unpacked_code), .code_ready(code_ready),
      .is_cht(is_cht), .channel(channel), .slot(slot), .row(row),
      .window_valid(window_valid), .window_data(window_data), .window_last(window_last),
      .window_ready(window_ready)
  );
endmodule

`default_nettype wire
