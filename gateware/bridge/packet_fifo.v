// A FIFO whose words can be read only once they are committed, and can be taken back until then.
`default_nettype none

module packet_fifo #(
    parameter WIDTH = 8,
    parameter ADDRESS_BITS = 10
) (
    input wire clk,
    input wire clear,

    input  wire             write,       // Ignored while full.
    input  wire [WIDTH-1:0] write_data,
    input  wire             commit,      // Includes a word written in the same clock.
    input  wire             discard,
    output wire             full,

    output wire                  read_valid,
    output wire [     WIDTH-1:0] read_data,
    input  wire                  read_ready,
    output wire [ADDRESS_BITS:0] level        // Committed and not yet read.
);
  // The extra bit tells full from empty. `readable` trails `committed` by the RAM's delay.
  reg [ADDRESS_BITS:0] written, committed, readable, taken;

  wire                  is_writing = write && !full;
  wire [ADDRESS_BITS:0] next_written = is_writing ? written + 1 : written;
  wire [ADDRESS_BITS:0] next_taken = read_valid && read_ready ? taken + 1 : taken;

  assign full = written == {!taken[ADDRESS_BITS], taken[ADDRESS_BITS-1:0]};
  assign read_valid = readable != taken;
  assign level = committed - taken;

  block_ram #(.WIDTH(WIDTH), .ADDRESS_BITS(ADDRESS_BITS)) ram (
      .clk(clk),
      .write(is_writing), .write_address(written[ADDRESS_BITS-1:0]), .write_data(write_data),
      .read_address(next_taken[ADDRESS_BITS-1:0]), .read_data(read_data)
  );

  always @(posedge clk) begin
    if (clear) begin
      {written, committed, readable, taken} <= 0;
    end else begin
      written <= discard ? committed : next_written;
      if (commit && !discard) committed <= next_written;
      readable <= committed;
      taken <= next_taken;
    end
  end
endmodule

`default_nettype wire
