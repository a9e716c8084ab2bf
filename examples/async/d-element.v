// A D-element in Workcraft's cells, closed by its two handshake partners. Two of its fork branches must be fast.
module d_element (output ri, ai, ro, ao);
  NC2  g0 (.QN(s), .A(ao), .B(ri));
  AND2 g1 (.O(ro), .A(ri), .B(s));
  NOR2 g2 (.ON(ai), .A(ao), .B(s));
  INV  left (.ON(ri), .I(ai));
  BUF  right (.O(ao), .I(ro));
  // signal values at the initial state:
  // s !ri !ai !ro !ao
endmodule
