// A C-element of AND and OR gates. It is right in fundamental mode, and wrong if its environment answers at once.
// Brzozowski and Ebergen, "Recent Developments in the Design of Asynchronous Circuits".
module c_majority (input a, b, output c);
  or  (c, d, e, f);
  and (d, a, b);
  and (e, a, c);
  and (f, b, c);
  // signal values at the initial state:
  // !a !b !c
endmodule
