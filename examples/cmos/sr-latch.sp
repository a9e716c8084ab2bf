* The NOR latch, after Yoeli and Brzozowski, "A Mathematical Model of Digital CMOS Networks".
* Releasing S and R together is a race.
.subckt sr_latch S R Q QB VDD VSS
MPS y1 S VDD VDD pmos
MPQ QB Q y1 VDD pmos
MNS QB S VSS VSS nmos
MNQ QB Q VSS VSS nmos
MPR y2 R VDD VDD pmos
MPQB Q QB y2 VDD pmos
MNR Q R VSS VSS nmos
MNQB Q QB VSS VSS nmos
.ends
