// Takes inject frames that come in order and fit, and offers credits. The bytes go straight into
// the FIFO, and are taken back if their frame turns out damaged or too long.
`default_nettype none

module injection_buffer #(
    parameter BYTES = 4096
) (
    input wire clk,
    input wire enable,  // While low, everything is cleared.

    input wire       began,
    input wire [7:0] frame_type,
    input wire [7:0] frame_sequence,
    input wire       payload_valid,
    input wire [7:0] payload_data,
    input wire       passed,

    output wire       valid,
    output wire [7:0] data,
    input  wire       ready,
    input  wire       window_made,

    // Credits that fall due while one waits for the line are merged into it.
    output reg         credit_valid,
    output reg  [ 7:0] credit_sequence,
    output wire [71:0] credit_payload,
    input  wire        credit_ready
);
  localparam [7:0] TYPE_INJECT = 4;
  localparam ADDRESS_BITS = $clog2(BYTES);
  localparam [31:0] CAPACITY = BYTES;

  reg [          31:0] accepted;
  reg [ADDRESS_BITS:0] data_bytes;
  reg [           2:0] offset_bytes;
  reg is_injection, fits, refused;

  wire                  full;
  wire [ADDRESS_BITS:0] level;
  wire [ADDRESS_BITS:0] free = CAPACITY[ADDRESS_BITS:0] - level;
  wire                  has_offset = offset_bytes == 4;
  wire                  is_data = payload_valid && is_injection && has_offset;
  wire                  is_complete = passed && is_injection && has_offset;
  // Without this credit, a window longer than the buffer would never be completed.
  wire                  runs_empty = valid && ready && level == 1;
  wire                  keeps_refusal = refused && !credit_ready;

  assign credit_payload = {{31 - ADDRESS_BITS{1'b0}}, free, accepted, 7'd0, refused};

  packet_fifo #(.WIDTH(8), .ADDRESS_BITS(ADDRESS_BITS)) fifo (
      .clk(clk), .clear(!enable),
      .write(is_data && fits), .write_data(payload_data),
      .commit(is_complete && fits), .discard(began), .full(full),
      .read_valid(valid), .read_data(data), .read_ready(ready), .level(level)
  );

  always @(posedge clk) begin
    if (began) begin
      {is_injection, fits} <= {frame_type == TYPE_INJECT, 1'b1};
      {offset_bytes, data_bytes} <= 0;
    end else if (is_data) begin
      data_bytes <= data_bytes + 1;
      if (full) fits <= 0;
    end else if (payload_valid && is_injection) begin
      offset_bytes <= offset_bytes + 1;
      if (payload_data != accepted[8*offset_bytes[1:0]+:8]) fits <= 0;
    end

    credit_valid <= (credit_valid && !credit_ready) || is_complete || window_made || runs_empty;
    refused <= keeps_refusal;
    if (is_complete) begin
      if (fits) accepted <= accepted + {{31 - ADDRESS_BITS{1'b0}}, data_bytes};
      credit_sequence <= frame_sequence;
      refused <= !fits || (keeps_refusal && frame_sequence == credit_sequence);
    end
    if (!enable) {accepted, is_injection, refused, credit_valid, credit_sequence} <= 0;
  end
endmodule

`default_nettype wire
