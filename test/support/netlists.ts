/** A ripple-carry adder as .bench, with one output that random patterns never set: the AND of all the sums. */
export function adderChain(bits) {
  const lines = ["INPUT(c0)", `OUTPUT(c${bits})`, "OUTPUT(all)"];
  for (let bit = 0; bit < bits; bit++) {
    lines.push(
      `INPUT(a${bit})\nINPUT(b${bit})\nOUTPUT(s${bit})`,
      `p${bit} = XOR(a${bit}, b${bit})\ns${bit} = XOR(p${bit}, c${bit})`,
      `g${bit} = NAND(a${bit}, b${bit})\nh${bit} = NAND(p${bit}, c${bit})\nc${bit + 1} = NAND(g${bit}, h${bit})`,
    );
  }
  return `${lines.join("\n")}\nall = AND(${Array.from({ length: bits }, (_, bit) => `s${bit}`).join(", ")})\n`;
}
