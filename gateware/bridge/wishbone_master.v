// One Wishbone B4 classic cycle at a time. A slave that never answers counts as an error.
`default_nettype none

module wishbone_master #(
    parameter TIMEOUT_CLOCKS = 1024
) (
    input wire clk,
    input wire rst,

    input  wire start,
    output wire succeeded,
    output wire failed,

    output reg  wb_cyc_o,
    output wire wb_stb_o,
    input  wire wb_ack_i,
    input  wire wb_err_i
);
  localparam BITS = $clog2(TIMEOUT_CLOCKS + 1);
  localparam [31:0] PATIENCE = TIMEOUT_CLOCKS;

  reg [BITS-1:0] clocks_left;

  assign wb_stb_o  = wb_cyc_o;
  assign succeeded = wb_cyc_o && wb_ack_i && !wb_err_i;
  assign failed    = wb_cyc_o && !succeeded && (wb_err_i || clocks_left == 0);

  always @(posedge clk) begin
    clocks_left <= wb_cyc_o ? clocks_left - 1 : PATIENCE[BITS-1:0];
    if (rst || succeeded || failed) wb_cyc_o <= 0;
    else if (start) wb_cyc_o <= 1;
  end
endmodule

`default_nettype wire
