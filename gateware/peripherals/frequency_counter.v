// Counts a clock's rising edges during a gate timed by `clk`, to within one. The registers are
// `frequency.*` of the example map.
`default_nettype none

module frequency_counter #(
    parameter CLOCK_HZ = 12_000_000
) (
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

    input wire measured_clock
);
  localparam [7:0] GATE = 8'h00, CONTROL = 8'h04, STATUS = 8'h08, COUNT = 8'h0C;

  reg [23:0] gate_us, left_us;
  reg [31:0] count;

  wire write;
  wishbone_responder responder (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc_i), .wb_stb_i(wb_stb_i), .wb_we_i(wb_we_i),
      .wb_ack_o(wb_ack_o), .wb_err_o(wb_err_o),
      .is_known(wb_adr_i <= COUNT && wb_adr_i[1:0] == 0), .write(write)
  );

  wire busy = left_us != 0;
  wire starts = write && wb_adr_i == CONTROL && wb_dat_i[0];
  wire microsecond;
  wire [5:0] new_edges;

  ticker #(.CLOCK_HZ(CLOCK_HZ), .TICK_HZ(1_000_000)) timer (
      .clk(clk), .restart(starts || !busy), .tick(microsecond)
  );
  event_crossing crossing (
      .event_clock(measured_clock), .happens(1'b1), .clk(clk), .events(new_edges)
  );

  always @* begin
    case (wb_adr_i)
      GATE: wb_dat_o = {8'd0, gate_us};
      STATUS: wb_dat_o = {31'd0, busy};
      // Part of a count would pass for a lower frequency.
      COUNT: wb_dat_o = busy ? 0 : count;
      default: wb_dat_o = 0;
    endcase
  end

  always @(posedge clk) begin
    if (busy) count <= count + {26'd0, new_edges};
    if (microsecond) left_us <= left_us - 1;
    if (write && wb_adr_i == GATE) gate_us <= wb_dat_i[23:0];
    if (starts) {left_us, count} <= {gate_us, 32'd0};
    if (rst) {gate_us, left_us, count} <= {24'd1000, 56'd0};
  end

  wire unused = &wb_dat_i[31:24];
endmodule

`default_nettype wire
