// Adds the CRC to a frame's type, sequence and payload, and stuffs it for the line.
`default_nettype none

module frame_sender (
    input wire clk,
    input wire rst,

    input  wire       valid,
    input  wire [7:0] data,
    input  wire       last,
    output wire       ready,

    output wire       line_valid,
    output wire [7:0] line_data,
    input  wire       line_ready
);
  reg        is_at_crc;
  reg  [1:0] crc_byte;
  wire       encoder_ready;
  wire       is_at_end = is_at_crc && crc_byte == 3;

  assign ready = encoder_ready && !is_at_crc;

  wire [31:0] remainder;
  crc32 crc (
      .clk(clk), .restart(rst || (is_at_end && encoder_ready)),
      .valid(valid && ready), .data(data), .remainder(remainder)
  );

  cobs_encoder encoder (
      .clk(clk), .rst(rst),
      .in_valid(valid || is_at_crc), .in_data(is_at_crc ? ~remainder[8*crc_byte+:8] : data),
      .in_last(is_at_end), .in_ready(encoder_ready),
      .out_valid(line_valid), .out_data(line_data), .out_ready(line_ready)
  );

  always @(posedge clk) begin
    if (rst) begin
      {is_at_crc, crc_byte} <= 0;
    end else if (encoder_ready) begin
      is_at_crc <= is_at_crc ? !is_at_end : valid && last;
      if (is_at_crc) crc_byte <= crc_byte + 1;
    end
  end
endmodule

`default_nettype wire
