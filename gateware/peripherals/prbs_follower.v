// Locks to a PRBS, then runs free, so that one wrong bit is one error. It has no reset, because
// its clock may be absent; from any state it finds the pattern by itself.
`default_nettype none

module prbs_follower (
    input wire       clk,
    input wire [2:0] pattern,
    input wire       data,

    output reg locked = 0,
    output reg is_checked = 0,
    output reg is_wrong = 0
);
  localparam [5:0] LAST_OF_BLOCK = 63;  // A block without an error gives lock.
  localparam [4:0] MOST_ERRORS = 15;  // More in one block lose it.

  reg [30:0] history = 0;
  reg [ 5:0] position = 0;
  reg [ 4:0] errors = 0;
  reg        expected;

  // x^7 + x^6 + 1, and so on.
  always @* begin
    case (pattern)
      0: expected = history[6] ^ history[5];
      1: expected = history[8] ^ history[4];
      2: expected = history[10] ^ history[8];
      3: expected = history[14] ^ history[13];
      4: expected = history[22] ^ history[17];
      default: expected = history[30] ^ history[27];
    endcase
  end

  wire differs = data != expected;

  always @(posedge clk) begin
    history <= {history[29:0], locked ? expected : data};
    {is_checked, is_wrong} <= {locked, locked && differs};
    position <= position + 1;
    if (!locked) begin
      errors <= 0;
      if (differs) position <= 0;
      else if (position == LAST_OF_BLOCK) locked <= 1;
    end else if (errors > MOST_ERRORS) begin
      {locked, position} <= 0;
    end else begin
      errors <= (position == 0 ? 5'd0 : errors) + {4'd0, differs};
    end
    // Zeros obey every polynomial, so a dead line would pass for a perfect one.
    if (history == 0) {locked, position} <= 0;
  end
endmodule

`default_nettype wire
