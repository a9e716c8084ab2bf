/** Scripts on process spaces against the definitions. */
import { expect, it } from "vitest";
import { resultHere } from "../../support/analyse.ts";
import { randomProcess, randomWord, spellWord } from "./random-processes.ts";
import { unlessTooLarge } from "./reference-search.ts";
import * as plain from "./reference-spaces.ts";
import { both, covering } from "./trials.ts";

const repliesOf = (...lines) =>
  resultHere("protocol script", { script: "test.fm" }, {}, { "test.fm": lines.join("\n") }).replies;

it("robustness, refinement, shortest rejects, codes and listings are as defined", () => {
  covering(
    400,
    [...both("isRobust", "refines"), "trap 0", "trap 2", "trap 4", "trap 6"],
    (random, note, show) => {
      const [one, other, word] = [randomProcess(random, 2), randomProcess(random, 1), randomWord(random, 6)];
      const expected = unlessTooLarge(() => ({
        states: plain.nodesOf(one).length,
        reject: plain.shortestReject(one),
        refines: plain.shortestReject(plain.product(other, plain.reflection(one))) === undefined,
        ...plain.codesAlong(one, word),
      }));
      if (!expected) return;
      const given = `= p ${one.text}\n= q ${other.text}\n(=a) w ${spellWord(word)}`;
      show(given);
      const [isRobust, refines, codes, traps, listing] = repliesOf(
        given,
        "(wb) (R) p (wb) [= p q (wl) (sti_apply) p w (wl) (trap_apply) p w (wp) p",
      );
      expect({ isRobust, refines, codes: codes.map((code) => code & 6), traps }).toEqual({
        isRobust: expected.reject === undefined,
        refines: expected.refines,
        codes: expected.codes,
        traps: expected.traps,
      });
      expect(listing).toMatchObject({
        actions: one.actions.length,
        states: expected.states,
        edges: expected.states * one.actions.length,
      });
      expect(repliesOf(given, `= r (pr) ${listing.text}`, "(wb) [= p r (wb) [= r p")).toEqual([true, true]);
      note({ isRobust, refines, trap: traps.at(-1) });
      if (isRobust) return;
      const [reject] = repliesOf(given, "(wa) (aR) p");
      expect([reject.length, one.code(plain.stateAfter(one, reject))]).toEqual([
        expected.reject,
        plain.REJECT,
      ]);
    },
  );
});
