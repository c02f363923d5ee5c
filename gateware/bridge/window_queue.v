// Numbers the chip's windows and queues them. A live window that finds no room is dropped whole,
// and counted; an injected one is held up instead.
`default_nettype none

module window_queue #(
    parameter BYTES = 4096
) (
    input wire clk,
    input wire rst,
    input wire restart,
    input wire is_live,
    input wire is_injected,

    input  wire       in_valid,
    input  wire [7:0] in_data,
    input  wire       in_last,
    output wire       in_ready,

    output wire       out_valid,
    output wire [7:0] out_data,
    output wire       out_last,
    input  wire       out_ready,

    output wire        window_made,
    output wire        is_drained,
    output reg  [31:0] windows,         // Made since the restart, sent or not.
    output reg  [31:0] dropped_windows  // Since the reset.
);
  localparam ADDRESS_BITS = $clog2(BYTES);
  localparam [2:0] HEADER_BYTES = 5;

  reg [2:0] header_index;
  reg is_dropping, follows_drop;

  wire                  full;
  wire [ADDRESS_BITS:0] level;
  wire [          39:0] header = {7'd0, follows_drop, windows};
  wire                  is_at_data = header_index == HEADER_BYTES;
  wire                  may_go = is_live || (is_injected && !full);
  wire                  steps = in_valid && may_go;
  wire                  is_lost = is_dropping || full;

  assign in_ready = may_go && is_at_data;
  assign window_made = in_valid && in_ready && in_last;
  assign is_drained = level == 0;

  packet_fifo #(.WIDTH(9), .ADDRESS_BITS(ADDRESS_BITS)) fifo (
      .clk(clk), .clear(rst || restart),
      .write(steps && !is_dropping),
      .write_data(is_at_data ? {in_last, in_data} : {1'b0, header[8*header_index+:8]}),
      .commit(window_made), .discard(window_made && is_lost), .full(full),
      .read_valid(out_valid), .read_data({out_last, out_data}), .read_ready(out_ready),
      .level(level)
  );

  always @(posedge clk) begin
    if (window_made) begin
      windows <= windows + 1;
      if (is_lost) dropped_windows <= dropped_windows + 1;
      {header_index, is_dropping, follows_drop} <= {4'd0, is_lost};
    end else if (steps) begin
      if (!is_at_data) header_index <= header_index + 1;
      is_dropping <= is_lost;
    end
    if (rst || restart) {windows, header_index, is_dropping, follows_drop} <= 0;
    if (rst) dropped_windows <= 0;
  end
endmodule

`default_nettype wire
