// Runs the reads, writes and waits of a batch, and stops at the first that fails.
`default_nettype none

module batch_runner #(
    parameter CLOCK_HZ = 12_000_000,
    parameter BUS_TIMEOUT_CLOCKS = 1024
) (
    input wire clk,
    input wire rst,

    input  wire        start,
    input  wire        abandon,   // Ends the batch at a wait, as a malformed one.
    output wire        finished,
    output reg  [ 2:0] status,
    output reg  [15:0] done,

    input  wire       request_valid,  // Low only at the payload's end.
    input  wire [7:0] request_data,
    output wire       request_ready,

    output wire       value_valid,
    output wire [7:0] value_data,

    output wire        wb_cyc_o,
    output wire        wb_stb_o,
    output wire        wb_we_o,
    output reg  [31:0] wb_adr_o,
    output wire [31:0] wb_dat_o,
    input  wire [31:0] wb_dat_i,
    input  wire        wb_ack_i,
    input  wire        wb_err_i
);
  localparam [7:0] READ = 1, WRITE = 2, WAIT = 3;
  localparam [2:0] OK = 0, BUS_ERROR = 1, MALFORMED = 2;
  localparam [2:0] IDLE = 0, OPERATION = 1, ADDRESS = 2, VALUE = 3;
  localparam [2:0] ACCESS = 4, REPORT = 5, PAUSE = 6, FINISH = 7;

  reg [ 2:0] state;
  reg [ 7:0] operation;
  reg [ 1:0] byte_index;
  reg [31:0] value;  // To write, or just read, or the microseconds left.

  wire succeeded, failed, microsecond;
  wishbone_master #(.TIMEOUT_CLOCKS(BUS_TIMEOUT_CLOCKS)) master (
      .clk(clk), .rst(rst), .start(state == ACCESS), .succeeded(succeeded), .failed(failed),
      .wb_cyc_o(wb_cyc_o), .wb_stb_o(wb_stb_o), .wb_ack_i(wb_ack_i), .wb_err_i(wb_err_i)
  );
  ticker #(.CLOCK_HZ(CLOCK_HZ), .TICK_HZ(1_000_000)) timer (
      .clk(clk), .restart(state != PAUSE), .tick(microsecond)
  );

  assign finished = state == FINISH;
  assign request_ready = state == OPERATION || state == ADDRESS || state == VALUE;
  assign {value_valid, value_data} = {state == REPORT, value[7:0]};
  assign {wb_we_o, wb_dat_o} = {operation == WRITE, value};

  always @(posedge clk) begin
    byte_index <= state == ADDRESS || state == VALUE || state == REPORT ? byte_index + 1 : 0;
    case (state)
      IDLE: if (start) {state, status, done} <= {OPERATION, OK, 16'd0};
      OPERATION: begin
        operation <= request_data;
        if (!request_valid) state <= FINISH;
        else if (request_data == READ || request_data == WRITE) state <= ADDRESS;
        else if (request_data == WAIT) state <= VALUE;
        else {state, status} <= {FINISH, MALFORMED};
      end
      ADDRESS: begin
        wb_adr_o <= {request_data, wb_adr_o[31:8]};
        if (!request_valid) {state, status} <= {FINISH, MALFORMED};
        else if (byte_index == 3) state <= wb_we_o ? VALUE : ACCESS;
      end
      VALUE: begin
        value <= {request_data, value[31:8]};
        if (!request_valid) {state, status} <= {FINISH, MALFORMED};
        else if (byte_index == 3) state <= wb_we_o ? ACCESS : PAUSE;
      end
      ACCESS:
        if (failed) begin
          {state, status} <= {FINISH, BUS_ERROR};
        end else if (succeeded) begin
          value <= wb_dat_i;
          done  <= done + 1;
          state <= wb_we_o ? OPERATION : REPORT;
        end
      REPORT: begin
        value <= value >> 8;
        if (byte_index == 3) state <= OPERATION;
      end
      PAUSE:
        if (value == 0) {state, done} <= {OPERATION, done + 16'd1};
        else if (abandon) {state, status} <= {FINISH, MALFORMED};
        else if (microsecond) value <= value - 1;
      default: state <= IDLE;
    endcase
    if (rst) state <= IDLE;
  end
endmodule

`default_nettype wire
