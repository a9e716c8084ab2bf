/**
 * The electrical defects behind each `tcam` type, from Tables II to IX of Li, "Testing Ternary Content Addressable
 * Memories With Comparison Faults Using March-Like Tests". ML is the match line, CL and CR the compare lines, BL and BR
 * the bit lines, QL and QR the stored bits, with /QL and /QR their complements. The pull-down path of m1 and m3 has the
 * inner node NL, and that of m2 and m4 has NR.
 */

const toSupply = (node: string): string => `${node} shorted to Vdd`;
const toGround = (node: string): string => `${node} shorted to ground`;
const bridge = (one: string, other: string): string => `${one} bridged to ${other}`;
const stuckOn = (transistor: string): string => `${transistor} stuck on`;
const stuckOpen = (transistor: string): string => `${transistor} stuck open`;
/** In a single-port cell the bit lines are the compare lines too. */
const singlePort = (defect: string): string => `${defect} (single-port cell only)`;

export const DEFECTS: Partial<Record<string, string[]>> = {
  TSMF: [toSupply("ML"), bridge("CL", "CR"), bridge("QL", "QR"), bridge("/QL", "/QR")],
  TSMMF: [toGround("ML"), singlePort(toSupply("BL")), singlePort(toSupply("BR"))],
  PMC1F: [bridge("CL", "ML"), singlePort(bridge("BR", "ML"))],
  PMC0F: [bridge("CR", "ML"), singlePort(bridge("BL", "ML"))],
  CMM1F: [bridge("CR", "NL"), singlePort(bridge("BL", "NL"))],
  CMM0F: [bridge("CL", "NR"), singlePort(bridge("BR", "NR"))],
  CSM1F: [
    toGround("QL"),
    toGround("BL"),
    toGround("CR"),
    toSupply("NL"),
    bridge("QL", "/QL"),
    bridge("CR", "BL"),
    bridge("CR", "BR"),
    stuckOpen("m1 or m3"),
  ],
  CSM0F: [
    toGround("QR"),
    toGround("BR"),
    toGround("CL"),
    toSupply("NR"),
    bridge("QR", "/QR"),
    bridge("CL", "BL"),
    bridge("CL", "BR"),
    stuckOpen("m2 or m4"),
  ],
  CSMM1F: [toSupply("CR"), bridge("CR", "BL"), bridge("CR", "BR"), toGround("NL"), stuckOn("m1")],
  CSMM0F: [toSupply("CL"), bridge("CL", "BL"), bridge("CL", "BR"), toGround("NR"), stuckOn("m2")],
  SC1SMMF: [
    toSupply("QR"),
    toSupply("BR"),
    bridge("QR", "CL"),
    bridge("/QR", "CR"),
    bridge("ML", "NR"),
    bridge("/QR", "QR"),
    stuckOn("m4"),
    singlePort(bridge("QR", "BR")),
    singlePort(bridge("/QR", "BL")),
    singlePort(stuckOn("m2")),
  ],
  SC0SMMF: [
    toSupply("QL"),
    toSupply("BL"),
    bridge("QL", "CR"),
    bridge("/QL", "CL"),
    bridge("ML", "NL"),
    bridge("/QL", "QL"),
    stuckOn("m3"),
    singlePort(bridge("QL", "BL")),
    singlePort(bridge("/QL", "BR")),
    singlePort(stuckOn("m1")),
  ],
  SDCMMF: [bridge("NL", "NR"), bridge("QL", "QR"), bridge("CR", "CL"), bridge("BL", "BR")],
  D1UMF: [bridge("CL", "NL"), singlePort(bridge("BR", "NL"))],
  D0UMF: [bridge("CR", "NR"), singlePort(bridge("BL", "NR"))],
};
