// 8N1. A byte with a bad stop bit is passed on, since the frame's CRC will refuse it.
`default_nettype none

module uart_receiver #(
    parameter CLOCKS_PER_BIT = 12
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       line,
    output reg        valid,
    output reg  [7:0] data
);
  localparam TIMER_BITS = $clog2(CLOCKS_PER_BIT);
  localparam [31:0] WHOLE_BIT = CLOCKS_PER_BIT - 1, HALF_BIT = CLOCKS_PER_BIT / 2 - 1;

  wire level;
  synchroniser line_synchroniser (.clk(clk), .in(line), .out(level));

  reg                  previous_level;
  reg [TIMER_BITS-1:0] timer;
  reg [           3:0] bits_left;

  always @(posedge clk) begin
    previous_level <= level;
    valid <= 0;
    if (rst) begin
      bits_left <= 0;
    end else if (bits_left == 0) begin
      timer <= HALF_BIT[TIMER_BITS-1:0];
      if (previous_level && !level) bits_left <= 10;
    end else if (timer != 0) begin
      timer <= timer - 1;
    end else begin
      timer <= WHOLE_BIT[TIMER_BITS-1:0];
      // A start bit that is over by its middle was a glitch.
      bits_left <= bits_left == 10 && level ? 0 : bits_left - 1;
      if (bits_left == 1) valid <= 1;
      else data <= {level, data[7:1]};
    end
  end
endmodule

`default_nettype wire
