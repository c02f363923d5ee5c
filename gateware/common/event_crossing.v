// Counts events in another clock's domain, which may be up to 30 times faster or stop at any time.
// Only a short Gray code crosses, so the long counters can stay with `clk`.
`default_nettype none

module event_crossing (
    input wire event_clock,
    input wire happens,

    input  wire       clk,
    output reg  [5:0] events = 0  // Since the last clock.
);
  reg  [5:0] count = 0, gray = 0, previous = 0;
  wire [5:0] crossed;
  wire [5:0] seen = crossed ^ crossed >> 1 ^ crossed >> 2 ^ crossed >> 3 ^ crossed >> 4 ^ crossed >> 5;

  always @(posedge event_clock) begin
    if (happens) count <= count + 1;
    gray <= count ^ count >> 1;
  end

  synchroniser #(.WIDTH(6)) gray_synchroniser (.clk(clk), .in(gray), .out(crossed));

  always @(posedge clk) {events, previous} <= {seen - previous, seen};
endmodule

`default_nettype wire
