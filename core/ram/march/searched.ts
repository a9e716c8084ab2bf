/** Tests found by search, each shorter than the best that is published for its faults. */
export const SEARCHED: [name: string, text: string][] = [
  [
    "r3cf-29n",

    "u(w0) u(r,wc,r,wc) d bg(01/10) bg(10/01) bg(01/10) d(r,wc) d bg(01/10) d bg(01) d(r,wc) d(r,wc) " +
      "u(r,wc) u(r,wc) bg(1) d(r,wc,r,wc) u(r)",
  ],
  [
    "r4cf-37n",

    "u(w0) bg(1) d(r,wc) d(r,wc) u(r,wc) d bg(0/1) u(r,wc) d(r,wc) d(r,wc) u(r,wc) bg(01) d(r,wc) d(r,wc) " +
      "u(r,wc) bg(01) d bg(01/10) d(r,wc) d(r,wc) u(r,wc) u(r,wc) u(r)",
  ],
  [
    "r3cf-28n",
    "b fill(10/11) b(r,wc,r,wc) d bg(10/00) d bg(10) d bg(0) b bg(00/01) d bg(01/11) d bg(01) b " +
      "bg(11/01) bg(01/10) b(r,wc,r,wc) bg(11/01) b bg(01) b bg(00/01) b bg(0) b bg(10/00) b bg(1/0) d " +
      "bg(0) u(r0,w1) u(r1,w0) d bg(11/01) d bg(10/00) b(r)",
  ],
  [
    "r4cf-36.75n",
    "b fill(10/01) b(r,wc,r,wc) b bg(10/00) b bg(1/0) b set(11/01) d bg(01/11) d bg(00/10) b " +
      "bg(01/10) b bg(11/10) b(r,wc,r,wc) b bg(01/10) b bg(01/11) d bg(11/01) b bg(1/0) b bg(10/00) " +
      "bg(00/10) d bg(00/01) b bg(0) b bg(10/00) d bg(00/10) b bg(10) b bg(10/00) b bg(1/0) b bg(01/00) " +
      "b(r,wc,r,wc) b bg(01) d bg(1) b bg(10/11) b bg(10) b bg(10/11) b bg(1) d bg(01) b bg(00/01) b " +
      "bg(0/1) b bg(10/11) b bg(0/1) b bg(01/11) bg(00/10) bg(00/01) b bg(01) b(r)",
  ],
  [
    "sr3c-53n",

    "u(w0) d(r,r,wc,w,r) d(r,wc,w,r) u(r,wc,w,r) u(r,wc,w) d bg(00/01) d bg(10/01) d(r,wc,w,r,r,wc,w,r) " +
      "d bg(1/0) u(r,r,wc,w) u(r,r,wc,w) bg(1/0) d(r,r,wc,w) d(r,r,wc,w) bg(01/10) u(r,wc,w,r,r,wc,w,r) u(r)",
  ],
  [
    "dynamic3-230n",
    "b(w0) u(r0,w0,w1,w1,w0,w1,w1,r1,r1,w0,r0,w0,w0,r0,w0,r0,w0,w0,w1,w0,w0,w1,r1,r1,w0,w1,w0,w0,w1,w0," +
      "r0,r0,w0,w0,w0,r0,r0,w0,w1,r1,w1,w1,r1,w1,r1,w0,w0,r0,w1,w0,r0,w1,r1,w1,w1,w0,w1,w1,w0,r0,r0,w0,r0," +
      "r0,r0,r0,w1,r1,r1,w1,r1,r1,r1,r1,w1,w0,r0,w1,w1,w1) u(r1,w1,w1,w1,r1,r1,w1,w0,w0,w1,w0,w0,r0,r0,w1," +
      "w1,r1,w0,w1,r1,w0,r0,r0,w1,w0,w1,w1,w0,w1,r1,r1,w0,w0,w0) d(r0,w0,w1,w1,w0,w1,w1,r1,r1,w0,r0,w0,w0," +
      "r0,w0,r0,w0,w0,w1,w0,w0,w1,r1,r1,w0,w1,w0,w0,w1,w0,r0,r0,w0,w0,w0,r0,r0,w0,w1,r1,w1,w1,r1,w1,r1,w0," +
      "w0,r0,w1,w0,r0,w1,r1,w1,w1,w0,w1,w1,w0,r0,r0,w0,r0,r0,r0,r0,w1,r1,r1,w1,r1,r1,r1,r1,w1,w0,r0,w1,w1," +
      "w1) d(r1,w1,w1,w1,r1,r1,w1,w0,w0,w1,w0,w0,r0,r0,w1,w1,r1,w0,w1,r1,w0,r0,r0,w1,w0,w1,w1,w0,w1,r1,r1," +
      "w0,w0,w0) b(r0)",
  ],
  [
    "dynamic4-754n",
    "b(w0) u(r0,w1,w1,w0,w1,w1,w1,w0,w1,r1,r1,w0,w1,w0,r0,w0,r0,r0,w1,w0,r0,r0,w1,r1,r1,r1,w1,w0,r0,r0," +
      "w0,w1,w0,w1,r1,w1,w1,w1,w0,w1,w1,w1,w0,r0,w1,r1,w0,w1,w1,r1,w0,w1,r1,w1,r1,w1,w1,w1,w1,r1,r1,r1,w0," +
      "w0,r0,r0,r0,w1,w1,w1,r1,w1,r1,r1,w0,w1,w0,w0,w0,w1,w0,w0,r0,r0,w0,w0,w1,w1,w0,w0,w1,w1,r1,w0,r0,w0," +
      "w0,w0,r0,w0,w0,r0,w0,w1,w0,r0,w0,w1,r1,w0,w1,w1,w0,w0,w1,w1,w0,r0,r0,w1,w1,w1,w1,r1,w0,r0,r0,r0,w0," +
      "w1,w1,w1,w0,w1,w1,w1,r1,r1,w1,w1,w0,w0,w1,w1,w0,w0,r0,r0,w1,w0,w1,w1,w1,w0,w1,w1,r1,r1,w0,w0,w0,r0," +
      "r0,r0,w1,w1,r1,w1,r1,w1,r1,w0,r0,w1,w0,w1,r1,r1,r1,w1,r1,r1,r1,r1,r1,w0,w0,w0,w0,r0,w0,r0,w1,w0,w1," +
      "w0,r0,r0,w0,w0,r0,r0,w0,r0,w0,r0,w1,w1,w0,r0,w1,w1,r1,r1,w0,w1,r1,r1,w0,r0,r0,w1,w0,w0,w1,r1,w1,r1," +
      "w1,w0,w1,w0,r0,w1,r1,w1,w0,w0,r0,w1,r1,w0,r0,w1,r1,r1,w0,w1,w0,w1,r1,w0,r0,r0,w0,w0,w0,w0,r0,r0,w0," +
      "w0,w1,r1,r1,w1,w1,r1,r1,w1,r1,w1,w0,w1,r1,w1,w0,r0,w0,r0,w0,w0,w0,w1,w0,w0,w0,w1,r1,w0,r0,w1,w0,w0," +
      "r0,w1,w0,r0,w0,w1,w1,r1,r1,r1,w0,r0,w0,r0,w1,r1,w1,w0,w0,w1,r1,r1,w1,w0,w0,w0,w1,w0,w0,w0,r0,w1,r1," +
      "w1,r1,r1,w0,w0,w1,w0,w0,w0,w1,w0,r0,r0,r0,w0,r0,r0,r0,r0,r0,w1,r1,w1,w1,w1,r1,w1,w1,r1,w0,w0,w1,r1," +
      "w0,w0,r0,w0,r0,r0,w0,w1,r1,r1) u(r1,w1,w1,w0,r0,r0) d(r0,w1,w1,w0,w1,w1,w1,w0,w1,r1,r1,w0,w1,w0,r0," +
      "w0,r0,r0,w1,w0,r0,r0,w1,r1,r1,r1,w1,w0,r0,r0,w0,w1,w0,w1,r1,w1,w1,w1,w0,w1,w1,w1,w0,r0,w1,r1,w0,w1," +
      "w1,r1,w0,w1,r1,w1,r1,w1,w1,w1,w1,r1,r1,r1,w0,w0,r0,r0,r0,w1,w1,w1,r1,w1,r1,r1,w0,w1,w0,w0,w0,w1,w0," +
      "w0,r0,r0,w0,w0,w1,w1,w0,w0,w1,w1,r1,w0,r0,w0,w0,w0,r0,w0,w0,r0,w0,w1,w0,r0,w0,w1,r1,w0,w1,w1,w0,w0," +
      "w1,w1,w0,r0,r0,w1,w1,w1,w1,r1,w0,r0,r0,r0,w0,w1,w1,w1,w0,w1,w1,w1,r1,r1,w1,w1,w0,w0,w1,w1,w0,w0,r0," +
      "r0,w1,w0,w1,w1,w1,w0,w1,w1,r1,r1,w0,w0,w0,r0,r0,r0,w1,w1,r1,w1,r1,w1,r1,w0,r0,w1,w0,w1,r1,r1,r1,w1," +
      "r1,r1,r1,r1,r1,w0,w0,w0,w0,r0,w0,r0,w1,w0,w1,w0,r0,r0,w0,w0,r0,r0,w0,r0,w0,r0,w1,w1,w0,r0,w1,w1,r1," +
      "r1,w0,w1,r1,r1,w0,r0,r0,w1,w0,w0,w1,r1,w1,r1,w1,w0,w1,w0,r0,w1,r1,w1,w0,w0,r0,w1,r1,w0,r0,w1,r1,r1," +
      "w0,w1,w0,w1,r1,w0,r0,r0,w0,w0,w0,w0,r0,r0,w0,w0,w1,r1,r1,w1,w1,r1,r1,w1,r1,w1,w0,w1,r1,w1,w0,r0,w0," +
      "r0,w0,w0,w0,w1,w0,w0,w0,w1,r1,w0,r0,w1,w0,w0,r0,w1,w0,r0,w0,w1,w1,r1,r1,r1,w0,r0,w0,r0,w1,r1,w1,w0," +
      "w0,w1,r1,r1,w1,w0,w0,w0,w1,w0,w0,w0,r0,w1,r1,w1,r1,r1,w0,w0,w1,w0,w0,w0,w1,w0,r0,r0,r0,w0,r0,r0,r0," +
      "r0,r0,w1,r1,w1,w1,w1,r1,w1,w1,r1,w0,w0,w1,r1,w0,w0,r0,w0,r0,r0,w0,w1,r1,r1) d(r1,w1,w1,w0,r0,r0,r0)",
  ],
];
