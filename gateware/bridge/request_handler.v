// Acts on hello, batch and stream requests, and composes each one's reply.
`default_nettype none

module request_handler #(
    parameter ADDRESS_BITS = 10,
    parameter IDENTITY_BYTES = 13,
    parameter [8*IDENTITY_BYTES-1:0] IDENTITY = 0,  // First byte lowest.
    parameter [2:0] SOURCES = 3'b111  // A bit for each stream source that there is.
) (
    input wire clk,
    input wire rst,

    input  wire                  pending,
    input  wire [           6:0] request_type,
    input  wire [           7:0] request_sequence,
    input  wire [           7:0] request_data,
    input  wire [ADDRESS_BITS:0] request_bytes,
    output wire                  request_ready,
    output wire                  answered,

    input  wire                    reply_is_in_use,
    output wire                    reply_write,
    output wire [ADDRESS_BITS-1:0] reply_address,
    output reg  [             7:0] reply_data,
    output reg  [ADDRESS_BITS-1:0] reply_length,

    output wire        batch_start,
    input  wire        batch_finished,
    input  wire [ 2:0] batch_status,
    input  wire [15:0] batch_done,
    input  wire        value_valid,
    input  wire [ 7:0] value_data,

    output reg         has_session,
    output reg  [ 1:0] source,
    output reg  [ 7:0] tag,
    output wire        stream_restart,
    input  wire        stream_is_drained,
    input  wire [31:0] windows
);
  localparam [6:0] TYPE_HELLO = 1, TYPE_BATCH = 2, TYPE_STREAM = 3;
  localparam [2:0] OK = 0, MALFORMED = 2, UNSUPPORTED = 3, NO_SESSION = 4;
  localparam [3:0] IDLE = 0, DISPATCH = 1, BATCH = 2, SOURCE = 3, STOP = 4, TOKEN = 5;
  localparam [3:0] IDENTIFY = 6, COUNT = 7, RESTART = 8, HEADER = 9, ANSWER = 10;
  // Type, sequence and status; a batch adds `done`.
  localparam [ADDRESS_BITS-1:0] HEADER_BYTES = 3, BATCH_HEADER_BYTES = 5;
  localparam [31:0] LAST_OF_IDENTITY = IDENTITY_BYTES - 1;

  reg [3:0] state;
  reg [2:0] status;
  reg [1:0] next_source;
  reg [5:0] index;  // Of the byte that this state writes.

  wire is_hello = request_type == TYPE_HELLO;
  wire is_batch = request_type == TYPE_BATCH;
  wire appends = state == TOKEN || state == IDENTIFY || state == COUNT || value_valid;
  wire [39:0] header = {batch_done, 5'd0, status, request_sequence, 1'b1, request_type};
  wire [ 3:0] sources = {1'b0, SOURCES};

  assign request_ready = state == SOURCE || state == TOKEN;
  assign answered = state == ANSWER;
  assign batch_start = state == DISPATCH && is_batch && has_session;
  assign stream_restart = state == RESTART;
  assign reply_write = appends || state == HEADER;
  assign reply_address = appends ? reply_length : {{ADDRESS_BITS - 3{1'b0}}, index[2:0]};

  always @* begin
    case (state)
      TOKEN: reply_data = request_data;
      IDENTIFY: reply_data = IDENTITY[8*index+:8];
      COUNT: reply_data = windows[8*index[1:0]+:8];
      HEADER: reply_data = header[8*index[2:0]+:8];
      default: reply_data = value_data;
    endcase
  end

  task enter(input [3:0] next_state);
    {state, index} <= {next_state, 6'd0};
  endtask

  task refuse(input [2:0] cause);
    begin
      {status, reply_length} <= {cause, HEADER_BYTES};
      enter(HEADER);
    end
  endtask

  always @(posedge clk) begin
    index <= index + 1;
    if (appends) reply_length <= reply_length + 1;
    case (state)
      IDLE: if (pending && !reply_is_in_use) enter(DISPATCH);
      DISPATCH: begin
        status <= OK;
        reply_length <= is_batch ? BATCH_HEADER_BYTES : HEADER_BYTES;
        next_source <= 0;
        if (is_hello && request_bytes < 4) refuse(MALFORMED);
        else if (is_hello) enter(STOP);
        else if (!has_session) refuse(NO_SESSION);
        else if (is_batch) enter(BATCH);
        else if (request_type != TYPE_STREAM) refuse(UNSUPPORTED);
        else if (request_bytes < 2) refuse(MALFORMED);
        else enter(SOURCE);
      end
      BATCH:
        if (batch_finished) begin
          status <= batch_status;
          if (batch_status == MALFORMED) refuse(MALFORMED);
          else enter(HEADER);
        end
      SOURCE: begin
        next_source <= request_data[1:0];
        if (request_data < 4 && sources[request_data[1:0]]) enter(STOP);
        else refuse(UNSUPPORTED);
      end
      // The windows that are queued go out first, so that a stop loses none.
      STOP: begin
        source <= 0;
        if (source == 0 && stream_is_drained) enter(is_hello ? TOKEN : COUNT);
      end
      TOKEN: if (index == 3) enter(IDENTIFY);
      IDENTIFY: if (index == LAST_OF_IDENTITY[5:0]) enter(RESTART);
      COUNT: if (index == 3) enter(RESTART);
      RESTART: begin
        {has_session, source, tag} <= {1'b1, next_source, request_data};
        enter(HEADER);
      end
      HEADER: if (index == (is_batch ? 4 : 2)) enter(ANSWER);
      default: enter(IDLE);
    endcase
    if (rst) {state, has_session, source} <= {IDLE, 3'd0};
  end
endmodule

`default_nettype wire
