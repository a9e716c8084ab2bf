// A set-reset latch of two NOR gates. With both inputs high, releasing them together starts a critical race.
module nor_latch (input s, r, output q, p);
  nor (q, r, p);
  nor (p, s, q);
  // signal values at the initial state:
  // s r !q !p
endmodule
