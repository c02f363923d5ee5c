// Chooses the next frame to send, whole frames at a time. Windows come last, so that a reply never
// waits for more than one of them and a trigger precedes its window.
`default_nettype none

module frame_arbiter (
    input wire clk,
    input wire rst,

    input wire damaged,  // Several before the line is free make one frame.

    input  wire       reply_valid,
    input  wire [7:0] reply_data,
    input  wire       reply_last,
    output wire       reply_ready,

    input  wire        credit_valid,
    input  wire [ 7:0] credit_sequence,
    input  wire [71:0] credit_payload,
    output wire        credit_ready,

    input  wire [ 7:0] tag,
    input  wire        trigger_valid,
    input  wire [79:0] trigger_payload,
    output wire        trigger_ready,

    input  wire       window_valid,  // A whole payload is waiting.
    input  wire [7:0] window_data,
    input  wire       window_last,
    output wire       window_ready,

    output wire       valid,
    output wire [7:0] data,
    output wire       last,
    input  wire       ready
);
  localparam [7:0] TYPE_CREDIT = 8'h84, TYPE_WINDOW = 8'h90, TYPE_TRIGGER = 8'h91;
  localparam [7:0] TYPE_DAMAGED = 8'hFF;
  localparam [2:0] CHOOSE = 0, REPLY = 1, SHORT_FRAME = 2, WINDOW_HEADER = 3, WINDOW = 4;

  reg [ 2:0] state;
  reg        owes_damaged;
  reg [95:0] copy;  // A short frame or a header, lowest byte first.
  reg [ 3:0] copy_bytes;

  assign credit_ready = state == CHOOSE && !reply_valid && !owes_damaged;
  assign trigger_ready = credit_ready && !credit_valid;
  assign reply_ready = state == REPLY && ready;
  assign window_ready = state == WINDOW && ready;
  assign {valid, last, data} =
      state == REPLY  ? {reply_valid, reply_last, reply_data} :
      state == WINDOW ? {window_valid, window_last, window_data} :
                        {state != CHOOSE, state == SHORT_FRAME && copy_bytes == 1, copy[7:0]};

  always @(posedge clk) begin
    if (state == CHOOSE) begin
      if (reply_valid) begin
        state <= REPLY;
      end else if (owes_damaged) begin
        {state, copy_bytes, copy[15:0]} <= {SHORT_FRAME, 4'd2, 8'd0, TYPE_DAMAGED};
        owes_damaged <= 0;
      end else if (credit_valid) begin
        {state, copy_bytes} <= {SHORT_FRAME, 4'd11};
        copy[87:0] <= {credit_payload, credit_sequence, TYPE_CREDIT};
      end else if (trigger_valid) begin
        {state, copy_bytes, copy} <= {SHORT_FRAME, 4'd12, trigger_payload, tag, TYPE_TRIGGER};
      end else if (window_valid) begin
        {state, copy_bytes, copy[15:0]} <= {WINDOW_HEADER, 4'd2, tag, TYPE_WINDOW};
      end
    end else if (valid && ready) begin
      copy <= copy >> 8;
      copy_bytes <= copy_bytes - 1;
      if (last) state <= CHOOSE;
      else if (state == WINDOW_HEADER && copy_bytes == 1) state <= WINDOW;
    end
    if (damaged) owes_damaged <= 1;
    if (rst) {state, owes_damaged} <= {CHOOSE, 1'b0};
  end
endmodule

`default_nettype wire
