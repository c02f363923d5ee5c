// Counts the bits and errors of a serial PRBS that comes with its own clock. The registers are
// `prbs.*` of the example map.
`default_nettype none

module prbs_checker (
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

    input wire prbs_clock,
    input wire prbs_data    // Read as the clock rises.
);
  localparam [7:0] SETUP = 8'h00, CONTROL = 8'h04, STATUS = 8'h08, ERRORS = 8'h0C;
  localparam [7:0] BITS_LOW = 8'h10, BITS_HIGH = 8'h14;

  reg [2:0] pattern;
  reg inverted, run, was_unlocked, data = 0;
  reg [47:0] bits;
  reg [32:0] errors;  // The top bit stops the count, which then reads as all ones.

  wire write;
  wishbone_responder responder (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc_i), .wb_stb_i(wb_stb_i), .wb_we_i(wb_we_i),
      .wb_ack_o(wb_ack_o), .wb_err_o(wb_err_o),
      .is_known(wb_adr_i <= BITS_HIGH && wb_adr_i[1:0] == 0), .write(write)
  );

  wire [2:0] line_pattern;
  wire [5:0] new_bits, new_errors;
  wire line_inverted, line_locked, locked, is_checked, is_wrong;

  always @(posedge prbs_clock) data <= prbs_data;

  synchroniser #(.WIDTH(4)) setup_synchroniser (
      .clk(prbs_clock), .in({inverted, pattern}), .out({line_inverted, line_pattern})
  );
  prbs_follower follower (
      .clk(prbs_clock), .pattern(line_pattern), .data(data ^ line_inverted),
      .locked(line_locked), .is_checked(is_checked), .is_wrong(is_wrong)
  );
  synchroniser lock_synchroniser (.clk(clk), .in(line_locked), .out(locked));
  event_crossing bit_crossing (
      .event_clock(prbs_clock), .happens(is_checked), .clk(clk), .events(new_bits)
  );
  event_crossing error_crossing (
      .event_clock(prbs_clock), .happens(is_wrong), .clk(clk), .events(new_errors)
  );

  always @* begin
    case (wb_adr_i)
      SETUP: wb_dat_o = {23'd0, run, 3'd0, inverted, 1'b0, pattern};
      STATUS: wb_dat_o = {30'd0, was_unlocked, locked};
      ERRORS: wb_dat_o = errors[31:0] | {32{errors[32]}};
      BITS_LOW: wb_dat_o = bits[31:0];
      BITS_HIGH: wb_dat_o = {16'd0, bits[47:32]};
      default: wb_dat_o = 0;
    endcase
  end

  always @(posedge clk) begin
    if (run) begin
      bits <= bits + {42'd0, new_bits};
      if (!errors[32]) errors <= errors + {27'd0, new_errors};
      if (!locked) was_unlocked <= 1;
    end
    if (write && wb_adr_i == SETUP)
      {run, inverted, pattern} <= {wb_dat_i[8], wb_dat_i[4], wb_dat_i[2:0]};
    if (rst || (write && wb_adr_i == CONTROL && wb_dat_i[0])) {bits, errors, was_unlocked} <= 0;
    if (rst) {run, inverted, pattern} <= 0;
  end

  wire unused = &{wb_dat_i[31:9], wb_dat_i[7:5], wb_dat_i[3]};
endmodule

`default_nettype wire
