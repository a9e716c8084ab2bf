* f = not (x1 or x2 and x3), after Brzozowski, "Testability of CMOS Cells".
* No logic test sees its stuck-on transistors until a control transistor is added.
.subckt aoi x1 x2 x3 f VDD VSS
MP1 p x1 VDD VDD pmos
MP2 f x2 p VDD pmos
MP3 f x3 p VDD pmos
MN1 f x1 VSS VSS nmos
MN2 f x2 n VSS nmos
MN3 n x3 VSS VSS nmos
.ends
