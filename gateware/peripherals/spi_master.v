// Transfers 1 to 32 bits in any of the four SPI modes. The registers are `spi.*` of the example map.
`default_nettype none

module spi_master (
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

    output reg  spi_select_n = 1,
    output reg  spi_clock,
    output reg  spi_copi,
    input  wire spi_cipo
);
  localparam [7:0] SETUP = 8'h00, TRANSMIT = 8'h04, CONTROL = 8'h08, STATUS = 8'h0C, RECEIVE = 8'h10;
  localparam [2:0] IDLE = 0, LEADING_EDGE = 1, TRAILING_EDGE = 2, RELEASE = 3, REST = 4;

  reg polarity, phase, lowest_first, hold, collided;
  reg [4:0] last_bit, bits_sent;
  reg [15:0] divider, timer;
  reg [31:0] transmit, receive;
  reg [2:0] state;

  wire write;
  wishbone_responder responder (
      .clk(clk), .rst(rst), .wb_cyc_i(wb_cyc_i), .wb_stb_i(wb_stb_i), .wb_we_i(wb_we_i),
      .wb_ack_o(wb_ack_o), .wb_err_o(wb_err_o),
      .is_known(wb_adr_i <= RECEIVE && wb_adr_i[1:0] == 0), .write(write)
  );

  wire busy = state != IDLE;
  wire is_due = timer == 0;
  wire [4:0] position = lowest_first ? bits_sent : last_bit - bits_sent;

  always @* begin
    case (wb_adr_i)
      SETUP: wb_dat_o = {divider, 3'd0, last_bit, 4'd0, hold, lowest_first, polarity, phase};
      TRANSMIT: wb_dat_o = transmit;
      STATUS: wb_dat_o = {30'd0, collided, busy};
      RECEIVE: wb_dat_o = receive;
      default: wb_dat_o = 0;
    endcase
  end

  always @(posedge clk) begin
    timer <= is_due || !busy ? divider : timer - 1;
    case (state)
      IDLE: begin
        spi_clock <= polarity;
        bits_sent <= 0;
        if (!hold) spi_select_n <= 1;
      end
      LEADING_EDGE:
        if (is_due) begin
          {state, spi_clock} <= {TRAILING_EDGE, !polarity};
          if (phase) spi_copi <= transmit[position];
          else {receive[position], bits_sent} <= {spi_cipo, bits_sent + 5'd1};
        end
      TRAILING_EDGE:
        if (is_due) begin
          spi_clock <= polarity;
          if (phase) {receive[position], bits_sent} <= {spi_cipo, bits_sent + 5'd1};
          else spi_copi <= transmit[position];
          state <= bits_sent == last_bit + {4'd0, !phase} ? RELEASE : LEADING_EDGE;
        end
      RELEASE: if (is_due) {state, spi_select_n} <= {REST, !hold};
      default: if (is_due) state <= IDLE;
    endcase

    if (write && wb_adr_i == STATUS) begin
      if (wb_dat_i[1]) collided <= 0;
    end else if (write && busy) begin
      collided <= 1;
    end else if (write && wb_adr_i == SETUP) begin
      {divider, last_bit} <= {wb_dat_i[31:16], wb_dat_i[12:8]};
      {hold, lowest_first, polarity, phase} <= wb_dat_i[3:0];
    end else if (write && wb_adr_i == TRANSMIT) begin
      transmit <= wb_dat_i;
    end else if (write && wb_adr_i == CONTROL && wb_dat_i[0]) begin
      {state, spi_select_n, receive} <= {LEADING_EDGE, 33'd0};
      if (!phase) spi_copi <= transmit[position];
    end

    if (rst) begin
      {polarity, phase, lowest_first, hold, collided, transmit, receive, spi_clock, spi_copi} <= 0;
      {state, spi_select_n, last_bit, divider} <= {IDLE, 1'b1, 5'd7, 16'd5};
    end
  end
endmodule

`default_nettype wire
