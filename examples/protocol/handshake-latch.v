// A one-bit variable with a write and a read channel. It acknowledges a write without waiting for its cell to flip.
// After Negulescu, "A Technique for Finding and Verifying Speed-Dependences in Gate Circuits".
module handshake_latch (input w0, w1, rr, output wa, r0, r1);
  nor (q0, w1, q1);
  nor (q1, w0, q0);
  or  (wa, w0, w1);
  and (r0, q0, rr);
  and (r1, q1, rr);
  // signal values at the initial state:
  // q0 !q1
endmodule
