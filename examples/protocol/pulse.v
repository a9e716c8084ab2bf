// Makes a pulse from an edge, if the path through one inverter beats that through two.
module pulse (input a, output e);
  not (b, a);
  not (c, b);
  not (d, a);
  nor (e, c, d);
endmodule
