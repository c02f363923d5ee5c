// 8N1, with no pause between bytes.
`default_nettype none

module uart_transmitter #(
    parameter CLOCKS_PER_BIT = 12
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       valid,
    input  wire [7:0] data,
    output wire       ready,
    output reg        line = 1
);
  localparam TIMER_BITS = $clog2(CLOCKS_PER_BIT);
  localparam [31:0] WHOLE_BIT = CLOCKS_PER_BIT - 1;

  reg [TIMER_BITS-1:0] timer;
  reg [           3:0] bits_left;
  reg [           7:0] waiting;

  assign ready = timer == 0 && bits_left == 0;

  always @(posedge clk) begin
    if (rst) begin
      line <= 1;
      timer <= 0;
      bits_left <= 0;
    end else if (timer != 0) begin
      timer <= timer - 1;
    end else if (bits_left != 0) begin
      {waiting, line} <= {1'b1, waiting};
      timer <= WHOLE_BIT[TIMER_BITS-1:0];
      bits_left <= bits_left - 1;
    end else if (valid) begin
      {waiting, line} <= {data, 1'b0};
      timer <= WHOLE_BIT[TIMER_BITS-1:0];
      bits_left <= 9;
    end
  end
endmodule

`default_nettype wire
