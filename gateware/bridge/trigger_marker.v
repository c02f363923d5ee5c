// Places the first rising edge of each window among the samples, and counts every edge.
`default_nettype none

module trigger_marker #(
    parameter CLOCK_HZ = 12_000_000,
    parameter WINDOW_SAMPLES = 64,
    parameter DEBOUNCE_US = 20  // The input must be low for this long before an edge counts.
) (
    input wire clk,
    input wire restart,
    input wire enable,
    input wire trigger,
    input wire sample_taken,

    output reg         valid,
    output reg  [79:0] payload,
    input  wire        ready
);
  localparam [31:0] QUIET_CLOCKS = CLOCK_HZ / 1000 * DEBOUNCE_US / 1000 + 1;
  localparam QUIET_BITS = $clog2(QUIET_CLOCKS + 1);
  localparam [31:0] LAST_SAMPLE = WINDOW_SAMPLES - 1;

  wire level;
  synchroniser trigger_synchroniser (.clk(clk), .in(trigger), .out(level));

  reg [QUIET_BITS-1:0] quiet_left = 0;
  reg [31:0] window, edges;
  reg [15:0] sample;  // With `window`, the next one to be taken.
  reg        is_window_marked;

  wire        rises = enable && level && quiet_left == 0;
  wire [31:0] next_edges = edges + 1;

  always @(posedge clk) begin
    if (level) quiet_left <= QUIET_CLOCKS[QUIET_BITS-1:0];
    else if (quiet_left != 0) quiet_left <= quiet_left - 1;

    if (ready) valid <= 0;
    if (rises) begin
      edges <= next_edges;
      is_window_marked <= 1;
      if (!is_window_marked && !valid) {valid, payload} <= {1'b1, next_edges, sample, window};
    end
    if (sample_taken && enable) begin
      sample <= sample + 1;
      if (sample == LAST_SAMPLE[15:0]) {window, sample, is_window_marked} <= {window + 32'd1, 17'd0};
    end
    if (restart) {valid, window, sample, edges, is_window_marked} <= 0;
  end
endmodule

`default_nettype wire
