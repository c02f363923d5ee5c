// Takes the place of 16 ADCs: sample n of channel c is n (c + 1), wrapped to a signed 10-bit code.
`default_nettype none

module sawtooth_source (
    input wire clk,
    input wire rst,
    input wire sample_taken,

    output reg       code_valid,
    output reg [9:0] code
);
  reg [9:0] instant;
  reg [3:0] channel;

  always @(posedge clk) begin
    if (rst) begin
      {code_valid, instant} <= 0;
    end else if (sample_taken) begin
      {code_valid, code, channel} <= {1'b1, instant, 4'd0};
    end else if (code_valid) begin
      {code, channel} <= {code + instant, channel + 4'd1};
      if (channel == 15) {code_valid, instant} <= {1'b0, instant + 10'd1};
    end
  end
endmodule

`default_nettype wire
