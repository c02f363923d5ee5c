// Cheshire and Baker, "Consistent Overhead Byte Stuffing". An empty frame gives nothing.
`default_nettype none

module cobs_decoder (
    input wire       clk,
    input wire       rst,
    input wire       in_valid,
    input wire [7:0] in_data,

    output reg       out_valid,
    output reg [7:0] out_data,
    output reg       ended,
    output reg       was_cut_short  // With `ended`: the last block ran past the frame's end.
);
  reg [7:0] left_in_block;
  reg       has_begun, owes_zero;

  always @(posedge clk) begin
    {out_valid, ended} <= 0;
    if (rst || (in_valid && in_data == 0)) begin
      ended <= !rst && has_begun;
      was_cut_short <= left_in_block != 0;
      {left_in_block, has_begun, owes_zero} <= 0;
    end else if (in_valid && left_in_block == 0) begin
      // The zero after a block is given only now, because the last block has none.
      {out_valid, out_data} <= {owes_zero, 8'd0};
      left_in_block <= in_data - 1;
      owes_zero <= in_data != 8'hFF;
      has_begun <= 1;
    end else if (in_valid) begin
      {out_valid, out_data} <= {1'b1, in_data};
      left_in_block <= left_in_block - 1;
    end
  end
endmodule

`default_nettype wire
