// Packs words of up to 16 bits into bytes, highest bit first. Zeros fill a window's last byte.
`default_nettype none

module bit_packer (
    input wire clk,
    input wire rst,

    input  wire        word_valid,
    input  wire [15:0] word,        // From its top bit down.
    input  wire [ 4:0] word_bits,   // Any beyond 16 are zeros.
    input  wire        word_last,
    output wire        word_ready,

    output wire       byte_valid,
    output reg  [7:0] byte_data,
    output wire       byte_last,
    input  wire       byte_ready
);
  reg [15:0] waiting;
  reg [ 4:0] waiting_bits;
  reg [ 3:0] byte_bits;
  reg        is_ending;

  assign word_ready = waiting_bits == 0 && !is_ending;
  assign byte_valid = byte_bits == 8;
  assign byte_last  = is_ending && waiting_bits == 0;

  always @(posedge clk) begin
    if (byte_valid) begin
      if (byte_ready) byte_bits <= 0;
      if (byte_ready && byte_last) is_ending <= 0;
    end else if (!word_ready) begin
      byte_data <= {byte_data[6:0], waiting_bits != 0 && waiting[15]};
      byte_bits <= byte_bits + 1;
      waiting <= waiting << 1;
      if (waiting_bits != 0) waiting_bits <= waiting_bits - 1;
    end
    if (word_valid && word_ready) {waiting, waiting_bits, is_ending} <= {word, word_bits, word_last};
    if (rst) {waiting_bits, byte_bits, is_ending} <= 0;
  end
endmodule

`default_nettype wire
