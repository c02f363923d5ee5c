// One port for writing and one for reading, in the form that synthesis tools map to block RAM.
// What is read from an address in the clock that writes it is undefined.
`default_nettype none

module block_ram #(
    parameter WIDTH = 8,
    parameter ADDRESS_BITS = 9
) (
    input  wire                    clk,
    input  wire                    write,
    input  wire [ADDRESS_BITS-1:0] write_address,
    input  wire [       WIDTH-1:0] write_data,
    input  wire [ADDRESS_BITS-1:0] read_address,
    output reg  [       WIDTH-1:0] read_data
);
  (* no_rw_check *) reg [WIDTH-1:0] words[0:(1<<ADDRESS_BITS)-1];

  always @(posedge clk) begin
    if (write) words[write_address] <= write_data;
    read_data <= words[read_address];
  end
endmodule

`default_nettype wire
