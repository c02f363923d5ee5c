// Splits the line's bytes into header and payload, and judges each frame at its end. The payload
// comes before that verdict, so whoever takes it must be able to take it back.
`default_nettype none

module frame_receiver #(
    parameter PAYLOAD_BYTES = 1024
) (
    input wire       clk,
    input wire       rst,
    input wire       line_valid,
    input wire [7:0] line_data,

    output reg       began,  // The header is in, and holds until the next frame's.
    output reg [7:0] frame_type,
    output reg [7:0] frame_sequence,
    output reg       payload_valid,
    output reg [7:0] payload_data,
    output reg       passed,  // Whole, and from the host.
    output reg       damaged
);
  localparam [31:0] CRC_RESIDUE = 32'hDEBB20E3;  // What any message leaves with its own CRC.
  localparam [31:0] SHORTEST = 6, TOO_LONG = SHORTEST + PAYLOAD_BYTES + 1;
  localparam COUNT_BITS = $clog2(TOO_LONG + 1);

  wire valid, ended, was_cut_short;
  wire [7:0] data;
  cobs_decoder decoder (
      .clk(clk), .rst(rst), .in_valid(line_valid), .in_data(line_data),
      .out_valid(valid), .out_data(data), .ended(ended), .was_cut_short(was_cut_short)
  );

  wire [31:0] remainder;
  crc32 crc (.clk(clk), .restart(rst || ended), .valid(valid), .data(data), .remainder(remainder));

  reg [COUNT_BITS-1:0] count;
  reg [          31:0] held;  // The latest four bytes, which may turn out to be the CRC.

  wire has_header = count >= SHORTEST[COUNT_BITS-1:0];
  wire is_too_long = count == TOO_LONG[COUNT_BITS-1:0];
  wire is_whole = has_header && !was_cut_short && remainder == CRC_RESIDUE;
  wire is_echo = frame_type[7];

  always @(posedge clk) begin
    {began, payload_valid, passed, damaged} <= 0;
    if (rst) begin
      count <= 0;
    end else if (ended) begin
      count   <= 0;
      passed  <= is_whole && !is_echo && !is_too_long;
      damaged <= !is_whole || (!is_echo && is_too_long);
    end else if (valid && !is_too_long) begin
      count <= count + 1;
      held  <= {data, held[31:8]};
      if (count == 4) frame_type <= held[7:0];
      if (count == 5) {began, frame_sequence} <= {1'b1, held[7:0]};
      {payload_valid, payload_data} <= {has_header, held[7:0]};
    end
  end
endmodule

`default_nettype wire
