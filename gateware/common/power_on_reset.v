// Holds a design in reset for its first clocks after the FPGA is configured.
`default_nettype none

module power_on_reset (
    input  wire clk,
    output wire rst
);
  reg [8:0] clocks = 0;

  assign rst = !clocks[8];

  always @(posedge clk) if (rst) clocks <= clocks + 1;
endmodule

`default_nettype wire
