// Sixteen channels of the Compressed Hadamard Transform (Uran et al., "A 16-Channel Neural Recording
// System-on-Chip with CHT Feature Extraction Processor in 65nm CMOS"), as docs/protocol.md packs it.
// One window is stored while a single adder works through the one before, in under 14,000 clocks.
`default_nettype none

module cht_encoder (
    input wire clk,
    input wire rst,

    input  wire       code_valid,  // Channels 0 to 15 of one instant, then of the next.
    input  wire [9:0] code,
    output wire       code_ready,

    input  wire [15:0] is_cht,
    output reg  [ 3:0] channel,
    output reg  [ 2:0] slot,
    input  wire [ 5:0] row,

    output wire       window_valid,
    output wire [7:0] window_data,
    output wire       window_last,
    input  wire       window_ready
);
  localparam [2:0] IDLE = 0, MASK = 1, FETCH = 2, RAW = 3, SUM = 4, COEFFICIENT = 5;

  // Windows are counted modulo 4, so that two stored ones differ from none.
  reg [11:0] stored;  // Window, column, channel.
  reg [ 1:0] window;
  reg [ 5:0] column;
  reg [ 2:0] state;
  reg [15:0] modes, sum;

  wire [ 1:0] whole_windows = stored[11:10] - window;
  wire [ 5:0] next_column = column + 1;
  wire [ 9:0] sample;
  wire [15:0] wide_sample = {{6{sample[9]}}, sample};

  assign code_ready = whole_windows != 2;

  block_ram #(.WIDTH(10), .ADDRESS_BITS(11)) samples (
      .clk(clk), .write(code_valid && code_ready), .write_address(stored[10:0]), .write_data(code),
      .read_address({window[0], state == SUM ? next_column : column, channel}), .read_data(sample)
  );

  wire ends_channel = state == RAW ? column == 63 : state == COEFFICIENT && slot == 7;
  wire ends_window = ends_channel && channel == 15;
  wire word_ready;

  bit_packer packer (
      .clk(clk), .rst(rst),
      .word_valid(state == MASK || state == RAW || state == COEFFICIENT),
      .word(state == MASK ? {modes[7:0], modes[15:8]} : state == RAW ? {sample, 6'd0} : sum),
      .word_bits(state == RAW ? 5'd10 : ends_channel ? 5'd18 : 5'd16),
      .word_last(ends_window), .word_ready(word_ready),
      .byte_valid(window_valid), .byte_data(window_data), .byte_last(window_last),
      .byte_ready(window_ready)
  );

  always @(posedge clk) begin
    if (code_valid && code_ready) stored <= stored + 1;
    case (state)
      IDLE: if (whole_windows != 0) {state, modes} <= {MASK, is_cht};
      MASK: if (word_ready) state <= FETCH;
      FETCH: {state, sum} <= {modes[channel] ? SUM : RAW, 16'd0};
      SUM: begin
        sum <= ^(row & column) ? sum - wide_sample : sum + wide_sample;
        column <= next_column;
        if (column == 63) state <= COEFFICIENT;
      end
      default:
        if (word_ready) begin
          if (state == RAW) column <= next_column;
          else slot <= slot + 1;
          if (ends_channel) channel <= channel + 1;
          if (ends_window) window <= window + 1;
          state <= ends_window ? IDLE : FETCH;
        end
    endcase
    if (rst) {state, stored, window, column, channel, slot} <= {IDLE, 27'd0};
  end
endmodule

`default_nettype wire
