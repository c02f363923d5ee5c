// Holds one request until it has been answered, and tells a repeat from a new one.
`default_nettype none

module request_store #(
    parameter ADDRESS_BITS = 10
) (
    input wire clk,
    input wire rst,

    input wire       began,
    input wire [7:0] frame_type,
    input wire [7:0] frame_sequence,
    input wire       payload_valid,
    input wire [7:0] payload_data,
    input wire       passed,

    output reg                   pending,
    output reg  [           6:0] request_type,
    output reg  [           7:0] request_sequence,
    output wire                  valid,
    output wire [           7:0] data,
    input  wire                  ready,
    output wire [ADDRESS_BITS:0] bytes_left,
    input  wire                  answered,

    output wire repeated,   // The last reply is wanted again.
    output reg  superseded  // A hello has come since, so nobody waits for this request.
);
  localparam [7:0] TYPE_HELLO = 1, TYPE_INJECT = 4;

  // The host has one request outstanding, so one that comes while another runs is its repeat.
  reg is_storing, has_replied;

  wire is_hello = frame_type == TYPE_HELLO;
  wire is_repeat = has_replied && !is_hello && frame_sequence == request_sequence;
  wire is_new = passed && is_storing && !is_repeat;
  wire unused_full;

  assign repeated = passed && is_storing && is_repeat;

  packet_fifo #(.WIDTH(8), .ADDRESS_BITS(ADDRESS_BITS)) fifo (
      .clk(clk), .clear(rst || (began && !pending)),
      .write(payload_valid && is_storing), .write_data(payload_data),
      .commit(is_new), .discard(1'b0), .full(unused_full),
      .read_valid(valid), .read_data(data), .read_ready(ready), .level(bytes_left)
  );

  always @(posedge clk) begin
    if (began) is_storing <= !pending && frame_type != TYPE_INJECT;
    if (passed && is_hello) superseded <= 1;
    if (is_new) begin
      {request_type, request_sequence} <= {frame_type[6:0], frame_sequence};
      {pending, superseded} <= 2'b10;
    end
    if (answered) {pending, has_replied} <= 2'b01;
    if (rst) {pending, has_replied, is_storing, superseded} <= 0;
  end
endmodule

`default_nettype wire
