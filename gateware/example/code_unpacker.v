// Cuts injected bytes into 10-bit codes, highest bit first.
`default_nettype none

module code_unpacker (
    input wire clk,
    input wire rst,

    input  wire       byte_valid,
    input  wire [7:0] byte_data,
    output wire       byte_ready,

    output wire       code_valid,
    output wire [9:0] code,
    input  wire       code_ready
);
  reg [15:0] held;
  reg [ 4:0] held_bits;

  wire [3:0] spare_bits = held_bits[3:0] - 4'd10;

  assign code_valid = held_bits >= 10;
  assign byte_ready = !code_valid;
  assign code = held[spare_bits+:10];

  always @(posedge clk) begin
    if (rst) held_bits <= 0;
    else if (code_valid && code_ready) held_bits <= held_bits - 10;
    else if (byte_valid && byte_ready) {held, held_bits} <= {held[7:0], byte_data, held_bits + 5'd8};
  end
endmodule

`default_nettype wire
