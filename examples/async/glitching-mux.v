// One multiplexer twice. When s falls, the four gates of z can glitch; the atomic gate w cannot.
module glitching_mux (input s, p, q, output z, w);
  not (ns, s);
  and (t1, s, p);
  and (t2, ns, q);
  or  (z, t1, t2);
  assign w = s & p | ~s & q;
  // signal values at the initial state:
  // s p q
endmodule
