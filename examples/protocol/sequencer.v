// The sequencer with a state signal. It is speed-independent only if the inverter on done takes no time.
module sequencer (input req, done, output ack, go);
  assign #1 seen = req & done | seen & (req | done);
  assign idle = ~done;
  assign #1 go = req & ~seen;
  assign #1 ack = seen & idle;
endmodule
