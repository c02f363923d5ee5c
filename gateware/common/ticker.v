// High for one clock, TICK_HZ times a second. The rate is exact on average for any CLOCK_HZ.
`default_nettype none

module ticker #(
    parameter CLOCK_HZ = 12_000_000,
    parameter TICK_HZ  = 1_000_000
) (
    input  wire clk,
    input  wire restart,  // The first tick comes one period after this falls.
    output wire tick
);
  function integer greatest_divisor(input integer first, input integer second);
    integer divisor, remainder;
    begin
      greatest_divisor = first;
      for (divisor = second; divisor != 0; divisor = remainder) begin
        remainder = greatest_divisor % divisor;
        greatest_divisor = divisor;
      end
    end
  endfunction

  // In lowest terms, a whole ratio needs no more than a plain counter.
  localparam [31:0] STEP = TICK_HZ / greatest_divisor(CLOCK_HZ, TICK_HZ);
  localparam [31:0] LAST = CLOCK_HZ / greatest_divisor(CLOCK_HZ, TICK_HZ) - STEP;
  localparam BITS = $clog2(LAST + STEP + 1);

  reg [BITS-1:0] phase;

  assign tick = !restart && phase >= LAST[BITS-1:0];

  always @(posedge clk) begin
    if (restart) phase <= 0;
    else phase <= tick ? phase - LAST[BITS-1:0] : phase + STEP[BITS-1:0];
  end
endmodule

`default_nettype wire
