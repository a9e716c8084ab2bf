* An inverting multiplexer of two transmission gates, after Yoeli and Brzozowski,
* "A Mathematical Model of Digital CMOS Networks". It is well-formed once the inverter on a is folded.
.subckt pass_mux a b c z VDD VSS
*.PININFO a:I b:I c:I z:O
MPy1 y1 a VDD VDD pmos
MNy1 y1 a VSS VSS nmos
MNT1 b y1 y2 VSS nmos
MPT1 b a y2 VDD pmos
MNT2 c a y2 VSS nmos
MPT2 c y1 y2 VDD pmos
MPz z y2 VDD VDD pmos
MNz z y2 VSS VSS nmos
.ends
