// The board's side of docs/protocol.md: a UART at one end, and a Wishbone master and two byte
// streams at the other. docs/gateware.md describes the parameters and ports.
`default_nettype none

module chipbench_bridge #(
    parameter CLOCK_HZ = 12_000_000,
    parameter BAUD = 1_000_000,
    parameter [8*32-1:0] CHIP_NAME = "my-chip",  // The `chip` of the register map.
    parameter [7:0] CHIP_REVISION = 1,
    parameter [0:0] IS_VIRTUAL = 0,  // Set it in any simulation, so that results are marked.
    parameter BUS_TIMEOUT_CLOCKS = 1024,
    // Sizes are powers of two.
    parameter PAYLOAD_BYTES = 1024,
    parameter STREAM_BYTES = 0,  // 0 for a board with registers only.
    parameter INJECTION_BYTES = 0,  // 0 for a board that cannot inject.
    parameter WINDOW_SAMPLES = 64  // Only places triggers.
) (
    input  wire clk,
    input  wire rst,
    input  wire uart_rx,
    output wire uart_tx,

    output wire        wb_cyc_o,
    output wire        wb_stb_o,
    output wire        wb_we_o,
    output wire [31:0] wb_adr_o,
    output wire [31:0] wb_dat_o,
    input  wire [31:0] wb_dat_i,
    input  wire        wb_ack_i,
    input  wire        wb_err_i,

    // Both are low for a while between any two streams; hold the core in reset then.
    output wire is_live,
    output wire is_injected,

    input  wire       window_valid,
    input  wire [7:0] window_data,
    input  wire       window_last,
    output wire       window_ready,

    output wire       injected_valid,
    output wire [7:0] injected_data,
    input  wire       injected_ready,

    input wire trigger,
    input wire sample_taken,

    output wire [31:0] dropped_windows,
    output wire        has_session,
    output wire        is_busy
);
  localparam [7:0] PROTOCOL_VERSION = 1;
  localparam [23:0] GATEWARE_VERSION = {8'd0, 8'd0, 8'd1};  // Patch, minor, major.
  localparam CLOCKS_PER_BIT = (CLOCK_HZ + BAUD / 2) / BAUD;
  localparam PAYLOAD_BITS = $clog2(PAYLOAD_BYTES);

  // Verilog-2005 has no assertions, so a bad parameter names a module that does not exist.
  localparam CLOCK_ERROR_HZ = CLOCKS_PER_BIT * BAUD - CLOCK_HZ;
  generate
    if (CLOCKS_PER_BIT < 4 || CLOCK_ERROR_HZ > CLOCK_HZ / 50 || -CLOCK_ERROR_HZ > CLOCK_HZ / 50)
    begin : bad_baud
      CLOCK_HZ_must_be_within_2_percent_of_BAUD_times_4_or_more error ();
    end
    if (PAYLOAD_BYTES < 64 || PAYLOAD_BYTES > 32768 || (PAYLOAD_BYTES & (PAYLOAD_BYTES - 1)) != 0)
    begin : bad_payload
      PAYLOAD_BYTES_must_be_a_power_of_two_from_64_to_32768 error ();
    end
    if ((STREAM_BYTES & (STREAM_BYTES - 1)) != 0 || (INJECTION_BYTES & (INJECTION_BYTES - 1)) != 0)
    begin : bad_buffer
      STREAM_BYTES_and_INJECTION_BYTES_must_be_0_or_powers_of_two error ();
    end
  endgenerate

  // A string's last character is its lowest byte, and the identity is sent lowest byte first.
  function [7:0] length_of(input [8*32-1:0] text);
    reg [8*32-1:0] rest;
    begin
      length_of = 8'd0;
      for (rest = text; rest != 0; rest = rest >> 8) length_of = length_of + 8'd1;
    end
  endfunction

  function [8*32-1:0] reversed(input [8*32-1:0] text);
    reg [8*32-1:0] rest;
    begin
      reversed = 0;
      for (rest = text; rest != 0; rest = rest >> 8) reversed = {reversed[8*31-1:0], rest[7:0]};
    end
  endfunction

  function [8*45-1:0] identity_of(input [15:0] payload_bytes, input [31:0] injection_bytes);
    identity_of = {
      reversed(CHIP_NAME), length_of(CHIP_NAME), injection_bytes, payload_bytes, CHIP_REVISION,
      GATEWARE_VERSION, 7'd0, IS_VIRTUAL, PROTOCOL_VERSION
    };
  endfunction

  localparam CAN_INJECT = STREAM_BYTES != 0 && INJECTION_BYTES != 0;
  localparam IDENTITY_BYTES = 13 + {24'd0, length_of(CHIP_NAME)};
  localparam [8*45-1:0] IDENTITY = identity_of(PAYLOAD_BYTES[15:0], CAN_INJECT ? INJECTION_BYTES : 0);

  // From the line to frames.

  wire received_valid, began, payload_valid, passed, damaged;
  wire [7:0] received_data, frame_type, frame_sequence, payload_data;

  uart_receiver #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) uart_in (
      .clk(clk), .rst(rst), .line(uart_rx), .valid(received_valid), .data(received_data)
  );
  frame_receiver #(.PAYLOAD_BYTES(PAYLOAD_BYTES)) receiver (
      .clk(clk), .rst(rst), .line_valid(received_valid), .line_data(received_data),
      .began(began), .frame_type(frame_type), .frame_sequence(frame_sequence),
      .payload_valid(payload_valid), .payload_data(payload_data),
      .passed(passed), .damaged(damaged)
  );

  // Requests and replies.

  wire pending, answered, repeated, superseded, request_valid, handler_ready, batch_ready;
  wire reply_write, reply_valid, reply_last, reply_ready;
  wire batch_start, batch_finished, value_valid, stream_restart, stream_is_drained;
  wire [1:0] source;
  wire [2:0] batch_status;
  wire [6:0] request_type;
  wire [7:0] request_sequence, request_data, reply_write_data, reply_data, value_data, tag;
  wire [15:0] batch_done;
  wire [31:0] windows;
  wire [PAYLOAD_BITS:0] request_bytes;
  wire [PAYLOAD_BITS-1:0] reply_address, reply_length;

  request_store #(.ADDRESS_BITS(PAYLOAD_BITS)) request (
      .clk(clk), .rst(rst),
      .began(began), .frame_type(frame_type), .frame_sequence(frame_sequence),
      .payload_valid(payload_valid), .payload_data(payload_data), .passed(passed),
      .pending(pending), .request_type(request_type), .request_sequence(request_sequence),
      .valid(request_valid), .data(request_data), .ready(handler_ready || batch_ready),
      .bytes_left(request_bytes), .answered(answered), .repeated(repeated), .superseded(superseded)
  );
  request_handler #(
      .ADDRESS_BITS(PAYLOAD_BITS),
      .IDENTITY_BYTES(IDENTITY_BYTES), .IDENTITY(IDENTITY[8*IDENTITY_BYTES-1:0]),
      .SOURCES({CAN_INJECT, STREAM_BYTES != 0, 1'b1})
  ) handler (
      .clk(clk), .rst(rst),
      .pending(pending), .request_type(request_type), .request_sequence(request_sequence),
      .request_data(request_data), .request_bytes(request_bytes), .request_ready(handler_ready),
      .answered(answered),
      .reply_is_in_use(reply_valid), .reply_write(reply_write), .reply_address(reply_address),
      .reply_data(reply_write_data), .reply_length(reply_length),
      .batch_start(batch_start), .batch_finished(batch_finished), .batch_status(batch_status),
      .batch_done(batch_done), .value_valid(value_valid), .value_data(value_data),
      .has_session(has_session), .source(source), .tag(tag),
      .stream_restart(stream_restart), .stream_is_drained(stream_is_drained), .windows(windows)
  );
  batch_runner #(.CLOCK_HZ(CLOCK_HZ), .BUS_TIMEOUT_CLOCKS(BUS_TIMEOUT_CLOCKS)) batch (
      .clk(clk), .rst(rst), .start(batch_start), .abandon(superseded),
      .finished(batch_finished), .status(batch_status), .done(batch_done),
      .request_valid(request_valid), .request_data(request_data), .request_ready(batch_ready),
      .value_valid(value_valid), .value_data(value_data),
      .wb_cyc_o(wb_cyc_o), .wb_stb_o(wb_stb_o), .wb_we_o(wb_we_o), .wb_adr_o(wb_adr_o),
      .wb_dat_o(wb_dat_o), .wb_dat_i(wb_dat_i), .wb_ack_i(wb_ack_i), .wb_err_i(wb_err_i)
  );
  reply_store #(.ADDRESS_BITS(PAYLOAD_BITS)) reply (
      .clk(clk), .rst(rst),
      .write(reply_write), .write_address(reply_address), .write_data(reply_write_data),
      .length(reply_length), .send(answered || repeated),
      .valid(reply_valid), .data(reply_data), .last(reply_last), .ready(reply_ready)
  );

  // Streams.

  wire window_made, queued_valid, queued_last, queued_ready;
  wire trigger_valid, trigger_ready, credit_valid, credit_ready;
  wire [7:0] queued_data, credit_sequence;
  wire [71:0] credit_payload;
  wire [79:0] trigger_payload;

  assign {is_injected, is_live} = source;

  generate
    if (STREAM_BYTES != 0) begin : stream
      wire is_queue_drained;
      window_queue #(.BYTES(STREAM_BYTES)) queue (
          .clk(clk), .rst(rst), .restart(stream_restart),
          .is_live(is_live), .is_injected(is_injected),
          .in_valid(window_valid), .in_data(window_data), .in_last(window_last),
          .in_ready(window_ready),
          .out_valid(queued_valid), .out_data(queued_data), .out_last(queued_last),
          .out_ready(queued_ready),
          .window_made(window_made), .is_drained(is_queue_drained),
          .windows(windows), .dropped_windows(dropped_windows)
      );
      trigger_marker #(.CLOCK_HZ(CLOCK_HZ), .WINDOW_SAMPLES(WINDOW_SAMPLES)) marker (
          .clk(clk), .restart(rst || stream_restart), .enable(is_live),
          .trigger(trigger), .sample_taken(sample_taken),
          .valid(trigger_valid), .payload(trigger_payload), .ready(trigger_ready)
      );
      assign stream_is_drained = is_queue_drained && !trigger_valid;
    end else begin : no_stream
      assign {window_ready, window_made, windows, dropped_windows} = 0;
      assign {queued_valid, queued_data, queued_last, trigger_valid, trigger_payload} = 0;
      assign stream_is_drained = 1;
      wire unused = &{window_valid, window_data, window_last, trigger, sample_taken,
                      stream_restart, queued_ready, trigger_ready};
    end

    if (CAN_INJECT) begin : injection
      injection_buffer #(.BYTES(INJECTION_BYTES)) buffer (
          .clk(clk), .enable(is_injected && !rst),
          .began(began), .frame_type(frame_type), .frame_sequence(frame_sequence),
          .payload_valid(payload_valid), .payload_data(payload_data), .passed(passed),
          .valid(injected_valid), .data(injected_data), .ready(injected_ready),
          .window_made(window_made),
          .credit_valid(credit_valid), .credit_sequence(credit_sequence),
          .credit_payload(credit_payload), .credit_ready(credit_ready)
      );
    end else begin : no_injection
      assign {injected_valid, injected_data, credit_valid, credit_sequence, credit_payload} = 0;
      wire unused = &{injected_ready, window_made, credit_ready};
    end
  endgenerate

  // From frames to the line.

  wire frame_valid, frame_last, frame_ready, sent_valid, sent_ready;
  wire [7:0] frame_data, sent_data;

  frame_arbiter arbiter (
      .clk(clk), .rst(rst), .damaged(damaged),
      .reply_valid(reply_valid), .reply_data(reply_data), .reply_last(reply_last),
      .reply_ready(reply_ready),
      .credit_valid(credit_valid), .credit_sequence(credit_sequence),
      .credit_payload(credit_payload), .credit_ready(credit_ready),
      .tag(tag), .trigger_valid(trigger_valid), .trigger_payload(trigger_payload),
      .trigger_ready(trigger_ready),
      .window_valid(queued_valid), .window_data(queued_data), .window_last(queued_last),
      .window_ready(queued_ready),
      .valid(frame_valid), .data(frame_data), .last(frame_last), .ready(frame_ready)
  );
  frame_sender sender (
      .clk(clk), .rst(rst),
      .valid(frame_valid), .data(frame_data), .last(frame_last), .ready(frame_ready),
      .line_valid(sent_valid), .line_data(sent_data), .line_ready(sent_ready)
  );
  uart_transmitter #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) uart_out (
      .clk(clk), .rst(rst), .valid(sent_valid), .data(sent_data), .ready(sent_ready), .line(uart_tx)
  );

  assign is_busy = pending || source != 0 || sent_valid;
endmodule

`default_nettype wire
