// Brings levels into the domain of `clk`. Several bits stay consistent only if one changes at a time.
`default_nettype none

module synchroniser #(
    parameter WIDTH = 1
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] in,
    output reg  [WIDTH-1:0] out = 0
);
  reg [WIDTH-1:0] settling = 0;

  always @(posedge clk) {out, settling} <= {settling, in};
endmodule

`default_nettype wire
