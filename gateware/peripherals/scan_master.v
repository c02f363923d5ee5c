// Captures, shifts and updates a scan chain, up to 128 bits at a time and bit 0 first. A longer
// chain takes several shifts before its update. The registers are `scan.*` of the example map.
`default_nettype none

module scan_master (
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

    // The other pins change as the clock falls, and `scan_out` is read as it rises.
    output reg  scan_clock,
    output reg  scan_enable,
    output reg  scan_in,      // To the chain's first cell.
    input  wire scan_out,
    output reg  scan_update
);
  // The last two are the first of four words each.
  localparam [7:0] SETUP = 8'h00, CONTROL = 8'h20, STATUS = 8'h24, TRANSMIT = 8'h10, RECEIVE = 8'h30;

  reg [127:0] transmit, receive;
  reg [15:0] divider, timer;
  reg [6:0] last_bit, position;
  reg wants_capture, wants_shift, wants_update;
  reg is_clock_due, busy, collided;

  wire is_transmit = wb_adr_i[7:4] == TRANSMIT[7:4] && wb_adr_i[1:0] == 0;
  wire is_receive = wb_adr_i[7:4] == RECEIVE[7:4] && wb_adr_i[1:0] == 0;
  wire write;
  wishbone_responder responder (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc_i), .wb_stb_i(wb_stb_i), .wb_we_i(wb_we_i),
      .wb_ack_o(wb_ack_o), .wb_err_o(wb_err_o),
      .is_known(is_transmit || is_receive || wb_adr_i == SETUP || wb_adr_i == CONTROL ||
                wb_adr_i == STATUS),
      .write(write)
  );

  always @* begin
    if (is_transmit) wb_dat_o = transmit[32*wb_adr_i[3:2]+:32];
    else if (is_receive) wb_dat_o = receive[32*wb_adr_i[3:2]+:32];
    else if (wb_adr_i == SETUP) wb_dat_o = {divider, 9'd0, last_bit};
    else if (wb_adr_i == STATUS) wb_dat_o = {30'd0, collided, busy};
    else wb_dat_o = 0;
  end

  integer index;
  always @(posedge clk) begin
    timer <= timer == 0 || !busy ? divider : timer - 1;
    if (busy && timer == 0) begin
      {scan_clock, is_clock_due, scan_update} <= {is_clock_due, 2'b00};
      if (is_clock_due) begin
        if (scan_enable) begin
          // A loop, since an index on the left would be built as a 128-bit shifter.
          for (index = 0; index < 128; index = index + 1)
            if (position == index[6:0]) receive[index] <= scan_out;
          position <= position + 1;
          if (position == last_bit) wants_shift <= 0;
        end
      end else if (wants_capture) begin
        {is_clock_due, wants_capture} <= 2'b10;
      end else if (wants_shift) begin
        {is_clock_due, scan_enable, scan_in} <= {2'b11, transmit[position]};
      end else if (scan_clock) begin
        scan_enable <= 0;
      end else if (wants_update) begin
        {scan_update, wants_update} <= 2'b10;
      end else begin
        busy <= 0;
      end
    end

    if (write && wb_adr_i == STATUS) begin
      if (wb_dat_i[1]) collided <= 0;
    end else if (write && busy) begin
      collided <= 1;
    end else if (write && wb_adr_i == SETUP) begin
      {divider, last_bit} <= {wb_dat_i[31:16], wb_dat_i[6:0]};
    end else if (write && is_transmit) begin
      for (index = 0; index < 4; index = index + 1)
        if (wb_adr_i[3:2] == index[1:0]) transmit[32*index+:32] <= wb_dat_i;
    end else if (write && wb_adr_i == CONTROL) begin
      {wants_update, wants_shift, wants_capture} <= wb_dat_i[2:0];
      {busy, position} <= {wb_dat_i[2:0] != 0, 7'd0};
      if (wb_dat_i[1]) receive <= 0;
    end

    if (rst) begin
      {transmit, receive, is_clock_due, busy, collided} <= 0;
      {scan_clock, scan_enable, scan_in, scan_update} <= 0;
      {divider, last_bit} <= {16'd5, 7'd31};
    end
  end
endmodule

`default_nettype wire
