// The CRC-32 of zlib and Ethernet, a byte a clock. `remainder` lacks the final inversion.
`default_nettype none

module crc32 (
    input  wire        clk,
    input  wire        restart,
    input  wire        valid,
    input  wire [ 7:0] data,
    output reg  [31:0] remainder
);
  localparam [31:0] REFLECTED_POLYNOMIAL = 32'hEDB88320;

  function [31:0] after_byte(input [31:0] start);
    integer step;
    begin
      after_byte = start;
      for (step = 0; step < 8; step = step + 1)
        after_byte = (after_byte >> 1) ^ (after_byte[0] ? REFLECTED_POLYNOMIAL : 0);
    end
  endfunction

  always @(posedge clk) begin
    if (restart) remainder <= 32'hFFFFFFFF;
    else if (valid) remainder <= after_byte(remainder ^ {24'd0, data});
  end
endmodule

`default_nettype wire
