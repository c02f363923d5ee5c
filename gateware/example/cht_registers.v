// Each channel's mode and LUT: the `ch*` registers of the example map.
`default_nettype none

module cht_registers (
    input wire clk,
    input wire rst,

    input  wire        wb_cyc_i,
    input  wire        wb_stb_i,
    input  wire        wb_we_i,
    input  wire [ 7:0] wb_adr_i,
    input  wire [31:0] wb_dat_i,
    output reg  [31:0] wb_dat_o,
    output wire        wb_ack_o,
    output wire        wb_err_o,

    output reg  [15:0] is_cht,
    input  wire [ 3:0] channel,
    input  wire [ 2:0] slot,
    output wire [ 5:0] row       // One clock after `channel` and `slot`.
);
  localparam [3:0] CONTROL = 4'h0, LUT_LOW = 4'h4, LUT_HIGH = 4'h8;
  // The eight slowest rows, slot 0 lowest.
  localparam [47:0] RESET_ROWS = {6'd8, 6'd40, 6'd56, 6'd24, 6'd16, 6'd48, 6'd32, 6'd0};

  wire [3:0] bus_channel = wb_adr_i[7:4];
  wire [4:0] bus_word = {bus_channel, wb_adr_i[3]};
  wire       is_control = wb_adr_i[3:0] == CONTROL;
  wire       is_lut = wb_adr_i[3:0] == LUT_LOW || wb_adr_i[3:0] == LUT_HIGH;
  wire       write;
  wishbone_responder responder (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc_i), .wb_stb_i(wb_stb_i), .wb_we_i(wb_we_i),
      .wb_ack_o(wb_ack_o), .wb_err_o(wb_err_o),
      .is_known(is_control || is_lut), .write(write)
  );

  // RAM has no reset, so a word stands for its reset value until it is written.
  reg  [31:0] is_written;
  wire [ 4:0] encoder_word = {channel, slot[2]};
  wire [23:0] new_rows = {wb_dat_i[29:24], wb_dat_i[21:16], wb_dat_i[13:8], wb_dat_i[5:0]};
  wire [23:0] bus_stored, encoder_stored;
  wire [23:0] bus_rows = is_written[bus_word] ? bus_stored : RESET_ROWS[24*bus_word[0]+:24];
  wire [23:0] encoder_rows = is_written[encoder_word] ? encoder_stored : RESET_ROWS[24*slot[2]+:24];

  block_ram #(.WIDTH(24), .ADDRESS_BITS(5)) bus_copy (
      .clk(clk), .write(write && is_lut), .write_address(bus_word), .write_data(new_rows),
      .read_address(bus_word), .read_data(bus_stored)
  );
  block_ram #(.WIDTH(24), .ADDRESS_BITS(5)) encoder_copy (
      .clk(clk), .write(write && is_lut), .write_address(bus_word), .write_data(new_rows),
      .read_address(encoder_word), .read_data(encoder_stored)
  );

  assign row = encoder_rows[6*slot[1:0]+:6];

  always @* begin
    if (is_control) wb_dat_o = {31'd0, is_cht[bus_channel]};
    else
      wb_dat_o = {
        2'd0, bus_rows[23:18], 2'd0, bus_rows[17:12], 2'd0, bus_rows[11:6], 2'd0, bus_rows[5:0]
      };
  end

  always @(posedge clk) begin
    if (write && is_control) is_cht[bus_channel] <= wb_dat_i[0];
    if (write && is_lut) is_written[bus_word] <= 1;
    if (rst) {is_cht, is_written} <= {16'hFFFF, 32'd0};
  end

  wire unused = &{wb_dat_i[31:30], wb_dat_i[23:22], wb_dat_i[15:14], wb_dat_i[7:6]};
endmodule

`default_nettype wire
