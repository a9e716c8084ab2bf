// An 8-bit ALU on the cells of cells.lib. op: 0 add, 1 subtract, 2 and, 3 exclusive or.
// Its carries skip each group of four bits. That makes it faster, and makes some of its faults redundant.

module slice (input a, b, carry_in, input [1:0] op, output y, passes, carry_out);
  XOR2  u_negate  (.A(b), .B(op[0]), .Y(operand));
  XOR2  u_passes  (.A(a), .B(operand), .Y(passes));
  AND2  u_makes   (.A(a), .B(operand), .Y(makes));
  AOI21 u_carry_n (.A1(passes), .A2(carry_in), .B(makes), .Y(carry_n));
  INV   u_carry   (.A(carry_n), .Y(carry_out));
  XOR2  u_sum     (.A(passes), .B(carry_in), .Y(sum));
  INV   u_differs (.A(passes), .Y(differs));
  MUX2  u_bitwise (.A(makes), .B(differs), .S(op[0]), .Y(bitwise));
  MUX2  u_result  (.A(sum), .B(bitwise), .S(op[1]), .Y(y));
endmodule

module nibble (input [3:0] a, b, input carry_in, input [1:0] op, output [3:0] y, output carry_out, zero);
  wire [3:0] passes;
  wire [4:1] carry;
  slice bit0 (a[0], b[0], carry_in, op, y[0], passes[0], carry[1]);
  slice bit1 (a[1], b[1], carry[1], op, y[1], passes[1], carry[2]);
  slice bit2 (a[2], b[2], carry[2], op, y[2], passes[2], carry[3]);
  slice bit3 (a[3], b[3], carry[3], op, y[3], passes[3], carry[4]);
  AND4 u_all  (.A(passes[0]), .B(passes[1]), .C(passes[2]), .D(passes[3]), .Y(skips));
  MUX2 u_skip (.A(carry[4]), .B(carry_in), .S(skips), .Y(carry_out));
  NOR4 u_zero (.A(y[0]), .B(y[1]), .C(y[2]), .D(y[3]), .Y(zero));
endmodule

module alu (input [7:0] a, b, input [1:0] op, output [7:0] y, output carry, zero);
  nibble low  (a[3:0], b[3:0], op[0], op, y[3:0], half_carry, low_zero);
  nibble high (a[7:4], b[7:4], half_carry, op, y[7:4], carry, high_zero);
  AND2 u_zero (.A(low_zero), .B(high_zero), .Y(zero));
endmodule
