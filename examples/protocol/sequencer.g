# One handshake on the right within each on the left. Twice all is low but the request, so it needs a state signal.
.model sequencer
.inputs req done
.outputs ack go
.graph
req+ go+
go+ done+
done+ go-
go- done-
done- ack+
ack+ req-
req- ack-
ack- req+
.marking {<ack-,req+>}
.end
