// The `board.*` registers of the example map, and a pattern for a slave of one's own.
`default_nettype none

module board_registers (
    input wire clk,
    input wire rst,

    input  wire        wb_cyc_i,
    input  wire        wb_stb_i,
    input  wire        wb_we_i,
    input  wire [ 7:0] wb_adr_i,
    input  wire [31:0] wb_dat_i,
    output reg  [31:0] wb_dat_o,
    output wire        wb_ack_o,
    output wire        wb_err_o,

    input  wire        sample_taken,
    input  wire [31:0] dropped_windows,
    output reg         stimulus
);
  localparam [7:0] SCRATCH = 8'h00, CONTROL = 8'h04, SAMPLE_COUNT = 8'h08;
  localparam [7:0] DROPPED_WINDOWS = 8'h0C, SCRATCH_WRITES = 8'h10;

  reg [31:0] scratch, sample_count;
  reg [15:0] scratch_writes;

  wire write;
  wishbone_responder responder (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc_i), .wb_stb_i(wb_stb_i), .wb_we_i(wb_we_i),
      .wb_ack_o(wb_ack_o), .wb_err_o(wb_err_o),
      .is_known(wb_adr_i <= SCRATCH_WRITES && wb_adr_i[1:0] == 0), .write(write)
  );

  always @* begin
    case (wb_adr_i)
      SCRATCH: wb_dat_o = scratch;
      CONTROL: wb_dat_o = {23'd0, stimulus, 8'd0};
      SAMPLE_COUNT: wb_dat_o = sample_count;
      DROPPED_WINDOWS: wb_dat_o = dropped_windows;
      default: wb_dat_o = {16'd0, scratch_writes};
    endcase
  end

  always @(posedge clk) begin
    if (sample_taken) sample_count <= sample_count + 1;
    if (write && wb_adr_i == SCRATCH) {scratch, scratch_writes} <= {wb_dat_i, scratch_writes + 16'd1};
    if (write && wb_adr_i == CONTROL) begin
      if (wb_dat_i[0]) sample_count <= 0;
      stimulus <= wb_dat_i[8];
    end
    if (rst) {scratch, scratch_writes, sample_count, stimulus} <= 0;
  end
endmodule

`default_nettype wire
