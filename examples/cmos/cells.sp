* The transistors of the cells in cells.lib. Each line gives drain, gate, source and bulk.
.model n nmos
.model p pmos

.subckt INV A Y VDD VSS
MP Y A VDD VDD p w=2u l=0.2u
MN Y A VSS VSS n w=1u l=0.2u
.ends

.subckt BUF A Y VDD VSS
X1 A an VDD VSS INV
X2 an Y VDD VSS INV
.ends

.subckt NAND2 A B Y VDD VSS
MPA Y A VDD VDD p w=2u l=0.2u
MPB Y B VDD VDD p w=2u l=0.2u
MNA Y A n1  VSS n w=2u l=0.2u
MNB n1 B VSS VSS n w=2u l=0.2u
.ends

.subckt NOR2 A B Y VDD VSS
MPA p1 A VDD VDD p w=4u l=0.2u
MPB Y B p1  VDD p w=4u l=0.2u
MNA Y A VSS VSS n w=1u l=0.2u
MNB Y B VSS VSS n w=1u l=0.2u
.ends

.subckt AND2 A B Y VDD VSS
X1 A B yn VDD VSS NAND2
X2 yn Y VDD VSS INV
.ends

.subckt OR2 A B Y VDD VSS
X1 A B yn VDD VSS NOR2
X2 yn Y VDD VSS INV
.ends

.subckt AND4 A B C D Y VDD VSS
MPA yn A VDD VDD p w=2u l=0.2u
MPB yn B VDD VDD p w=2u l=0.2u
MPC yn C VDD VDD p w=2u l=0.2u
MPD yn D VDD VDD p w=2u l=0.2u
MNA yn A n1  VSS n w=3u l=0.2u
MNB n1 B n2  VSS n w=3u l=0.2u
MNC n2 C n3  VSS n w=3u l=0.2u
MND n3 D VSS VSS n w=3u l=0.2u
MPY Y yn VDD VDD p w=2u l=0.2u
MNY Y yn VSS VSS n w=1u l=0.2u
.ends

.subckt NOR4 A B C D Y VDD VSS
MPA p1 A VDD VDD p w=6u l=0.2u
MPB p2 B p1  VDD p w=6u l=0.2u
MPC p3 C p2  VDD p w=6u l=0.2u
MPD Y  D p3  VDD p w=6u l=0.2u
MNA Y  A VSS VSS n w=1u l=0.2u
MNB Y  B VSS VSS n w=1u l=0.2u
MNC Y  C VSS VSS n w=1u l=0.2u
MND Y  D VSS VSS n w=1u l=0.2u
.ends

* Y is low if both inputs are high, or neither is.
.subckt XOR2 A B Y VDD VSS
MPA1 p1 A VDD VDD p w=2u l=0.2u
MPB1 neither B p1 VDD p w=2u l=0.2u
MNA1 neither A VSS VSS n w=1u l=0.2u
MNB1 neither B VSS VSS n w=1u l=0.2u
MPA2 p2 A VDD VDD p w=4u l=0.2u
MPB2 p2 B VDD VDD p w=4u l=0.2u
MPX  Y neither p2 VDD p w=4u l=0.2u
MNA2 Y A n1 VSS n w=2u l=0.2u
MNB2 n1 B VSS VSS n w=2u l=0.2u
MNX  Y neither VSS VSS n w=1u l=0.2u
.ends

.subckt AOI21 A1 A2 B Y VDD VSS
MPA1 p1 A1 VDD VDD p w=4u l=0.2u
MPA2 p1 A2 VDD VDD p w=4u l=0.2u
MPB  Y  B  p1  VDD p w=4u l=0.2u
MNA1 Y  A1 n1  VSS n w=2u l=0.2u
MNA2 n1 A2 VSS VSS n w=2u l=0.2u
MNB  Y  B  VSS VSS n w=1u l=0.2u
.ends

* Two clocked inverters share the node yn.
.subckt MUX2 A B S Y VDD VSS
MPS  sn S  VDD VDD p w=1u l=0.2u
MNS  sn S  VSS VSS n w=0.5u l=0.2u
MPA  p1 A  VDD VDD p w=2u l=0.2u
MPSA yn S  p1  VDD p w=2u l=0.2u
MNSA yn sn n1  VSS n w=1u l=0.2u
MNA  n1 A  VSS VSS n w=1u l=0.2u
MPB  p2 B  VDD VDD p w=2u l=0.2u
MPSB yn sn p2  VDD p w=2u l=0.2u
MNSB yn S  n2  VSS n w=1u l=0.2u
MNB  n2 B  VSS VSS n w=1u l=0.2u
MPY  Y  yn VDD VDD p w=2u l=0.2u
MNY  Y  yn VSS VSS n w=1u l=0.2u
.ends

* A master and a slave latch. The master is open while CK is low, and RN resets both.
.subckt DFFR D CK RN Q QN VDD VSS
*.PININFO D:I CK:I RN:I Q:O QN:O
MPC1 ckn CK  VDD VDD p w=1u l=0.2u
MNC1 ckn CK  VSS VSS n w=0.5u l=0.2u
MPC2 ckp ckn VDD VDD p w=1u l=0.2u
MNC2 ckp ckn VSS VSS n w=0.5u l=0.2u
* The master: a transmission gate, a NAND gate, and a clocked inverter that holds its value.
MPT1 m  ckp D   VDD p w=1u l=0.2u
MNT1 m  ckn D   VSS n w=1u l=0.2u
MPM1 mn m   VDD VDD p w=1u l=0.2u
MPM2 mn RN  VDD VDD p w=1u l=0.2u
MNM1 mn m   n1  VSS n w=1u l=0.2u
MNM2 n1 RN  VSS VSS n w=1u l=0.2u
MPH1 p1 mn  VDD VDD p w=1u l=0.2u
MPH2 m  ckn p1  VDD p w=1u l=0.2u
MNH2 m  ckp n2  VSS n w=0.5u l=0.2u
MNH1 n2 mn  VSS VSS n w=0.5u l=0.2u
* The slave: a clocked inverter, a NAND gate, and a clocked inverter that holds its value.
MPT2 p2 mn  VDD VDD p w=1u l=0.2u
MPT3 s  ckn p2  VDD p w=1u l=0.2u
MNT3 s  ckp n3  VSS n w=0.5u l=0.2u
MNT2 n3 mn  VSS VSS n w=0.5u l=0.2u
MPS1 sn s   VDD VDD p w=1u l=0.2u
MPS2 sn RN  VDD VDD p w=1u l=0.2u
MNS1 sn s   n4  VSS n w=1u l=0.2u
MNS2 n4 RN  VSS VSS n w=1u l=0.2u
MPK1 p3 sn  VDD VDD p w=1u l=0.2u
MPK2 s  ckp p3  VDD p w=1u l=0.2u
MNK2 s  ckn n5  VSS n w=0.5u l=0.2u
MNK1 n5 sn  VSS VSS n w=0.5u l=0.2u
* The outputs.
MPQ  Q  sn  VDD VDD p w=2u l=0.2u
MNQ  Q  sn  VSS VSS n w=1u l=0.2u
MPQN QN Q   VDD VDD p w=2u l=0.2u
MNQN QN Q   VSS VSS n w=1u l=0.2u
.ends
