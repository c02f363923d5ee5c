// Stuffs frames and ends each with a zero. A block's code comes before its bytes, so they wait in
// a ring until it is known. The ring holds two blocks, which keeps the line busy.
`default_nettype none

module cobs_encoder (
    input wire clk,
    input wire rst,

    input  wire       in_valid,
    input  wire [7:0] in_data,
    input  wire       in_last,
    output wire       in_ready,

    output wire       out_valid,
    output wire [7:0] out_data,
    input  wire       out_ready
);
  localparam [1:0] TAKE = 0, CLOSE_FULL_BLOCK = 1, CLOSE_LAST_BLOCK = 2, DELIMIT = 3;
  localparam [8:0] FULLEST = 500;  // Leaves room for what ends a frame.

  reg [1:0] state;
  reg [8:0] code_at, readable, taken;
  reg [7:0] code;  // One more than the bytes of the open block.

  wire [8:0] data_at = code_at + {1'b0, code};
  wire [8:0] next_taken = out_valid && out_ready ? taken + 1 : taken;
  wire       is_taking = in_valid && in_ready;
  wire       stores_byte = is_taking && in_data != 0;
  // The delimiter is written like the code of an empty block.
  wire       closes_block = state != TAKE || (is_taking && in_data == 0);

  assign in_ready  = state == TAKE && data_at - taken < FULLEST;
  assign out_valid = readable != taken;

  block_ram #(.WIDTH(8), .ADDRESS_BITS(9)) ring (
      .clk(clk),
      .write(stores_byte || closes_block),
      .write_address(stores_byte ? data_at : code_at),
      .write_data(stores_byte ? in_data : state == DELIMIT ? 8'd0 : code),
      .read_address(next_taken), .read_data(out_data)
  );

  always @(posedge clk) begin
    readable <= code_at;
    taken <= next_taken;
    if (stores_byte) code <= code + 1;
    if (closes_block) {code_at, code} <= {data_at, 8'd1};
    case (state)
      TAKE:
        if (is_taking && in_last) state <= CLOSE_LAST_BLOCK;
        else if (stores_byte && code == 8'hFE) state <= CLOSE_FULL_BLOCK;
      CLOSE_LAST_BLOCK: state <= DELIMIT;
      default: state <= TAKE;
    endcase
    if (rst) begin
      {code_at, readable, taken} <= 0;
      code  <= 1;
      state <= TAKE;
    end
  end
endmodule

`default_nettype wire
