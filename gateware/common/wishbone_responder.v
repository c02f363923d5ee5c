// The handshake of a Wishbone slave that answers in one clock.
`default_nettype none

module wishbone_responder (
    input  wire clk,
    input  wire rst,
    input  wire wb_cyc_i,
    input  wire wb_stb_i,
    input  wire wb_we_i,
    output reg  wb_ack_o,
    output reg  wb_err_o,

    input  wire is_known,  // A register is at this address.
    output wire write      // High for one clock of each write.
);
  wire begins = !rst && wb_cyc_i && wb_stb_i && !wb_ack_o && !wb_err_o;

  assign write = begins && is_known && wb_we_i;

  always @(posedge clk) {wb_ack_o, wb_err_o} <= {begins && is_known, begins && !is_known};
endmodule

`default_nettype wire
