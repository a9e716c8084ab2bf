// A decade counter with an enable and an asynchronous reset, on the cells of cells.lib.
module counter (input clock, reset_n, enable, output [3:0] count, output wraps);
  wire [3:0] count_n, next;
  BUF u_clock (.A(clock), .Y(ticks));

  AND2 u_carry1 (.A(enable), .B(count[0]), .Y(carry1));
  AND2 u_carry2 (.A(carry1), .B(count[1]), .Y(carry2));
  AND2 u_carry3 (.A(carry2), .B(count[2]), .Y(carry3));
  AND2 u_wraps  (.A(carry1), .B(count[3]), .Y(wraps));

  XOR2  u_next0   (.A(count[0]), .B(enable), .Y(next[0]));
  XOR2  u_step1_n (.A(count_n[1]), .B(carry1), .Y(step1_n));
  NOR2  u_next1   (.A(step1_n), .B(wraps), .Y(next[1]));
  XOR2  u_next2   (.A(count[2]), .B(carry2), .Y(next[2]));
  NOR2  u_step3_n (.A(count[3]), .B(carry3), .Y(step3_n));
  NOR2  u_next3   (.A(step3_n), .B(wraps), .Y(next[3]));

  DFFR bit0 (.D(next[0]), .CK(ticks), .RN(reset_n), .Q(count[0]), .QN(count_n[0]));
  DFFR bit1 (.D(next[1]), .CK(ticks), .RN(reset_n), .Q(count[1]), .QN(count_n[1]));
  DFFR bit2 (.D(next[2]), .CK(ticks), .RN(reset_n), .Q(count[2]), .QN(count_n[2]));
  DFFR bit3 (.D(next[3]), .CK(ticks), .RN(reset_n), .Q(count[3]), .QN(count_n[3]));
endmodule
