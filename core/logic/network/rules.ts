import { IntList } from "../../engines/int-list.ts";
import type { FaultRules } from "./network.ts";

/** Collects faults, one rule and one condition at a time. */
export class RuleBuilder {
  readonly #ruleStarts = new IntList();
  readonly #flipped = new IntList();
  readonly #conditionStarts = new IntList();
  readonly #conditions = new IntList();

  beginFault(): void {
    this.#ruleStarts.push(this.#flipped.length);
  }

  beginRule(node: number): void {
    this.#flipped.push(node);
    this.#conditionStarts.push(this.#conditions.length);
  }

  require(literal: number): void {
    this.#conditions.push(literal);
  }

  /** A rule that makes a literal false. That it is true in the good circuit is its first condition. */
  beginForcing(literal: number): void {
    this.beginRule(literal >> 1);
    this.require(literal);
  }

  finish(): FaultRules {
    const count = this.#ruleStarts.length;
    this.beginFault();
    this.#conditionStarts.push(this.#conditions.length);
    return {
      count,
      ruleStarts: this.#ruleStarts.view(),
      flipped: this.#flipped.view(),
      conditionStarts: this.#conditionStarts.view(),
      conditions: this.#conditions.view(),
    };
  }
}
