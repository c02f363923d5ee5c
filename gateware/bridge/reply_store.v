// Keeps the last reply, header included, and sends it as often as it is asked to.
`default_nettype none

module reply_store #(
    parameter ADDRESS_BITS = 10
) (
    input wire clk,
    input wire rst,

    // None of these may change while `valid` is high.
    input wire                    write,
    input wire [ADDRESS_BITS-1:0] write_address,
    input wire [             7:0] write_data,
    input wire [ADDRESS_BITS-1:0] length,

    input  wire       send,  // Ignored while the reply is on its way.
    output reg        valid,
    output wire [7:0] data,
    output wire       last,
    input  wire       ready
);
  reg  [ADDRESS_BITS-1:0] position;
  wire [ADDRESS_BITS-1:0] following = position + 1;
  wire [ADDRESS_BITS-1:0] next_position = !valid ? 0 : ready ? following : position;

  assign last = following == length;

  block_ram #(.WIDTH(8), .ADDRESS_BITS(ADDRESS_BITS)) ram (
      .clk(clk), .write(write), .write_address(write_address), .write_data(write_data),
      .read_address(next_position), .read_data(data)
  );

  always @(posedge clk) begin
    position <= next_position;
    valid <= !rst && (valid ? !(ready && last) : send);
  end
endmodule

`default_nettype wire
