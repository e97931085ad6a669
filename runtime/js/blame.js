// Which pairs of functions a difference between the two files refutes.
'use strict';

/**
 * @typedef {object} Pair As frontend/js/Compare.h describes it.
 * @property {string} site In the first file, as the survey has it. Empty if a partner is missing.
 * @property {boolean} proved
 * @property {boolean} checkProved
 *
 * @typedef {import('./sandbox/run.js').Run} Run
 */

class Blame {
  /**
   * @param {Pair[]} pairs
   * @param {import('./instrument.js').FunctionFacts[]} functions Of the first file. Here a pair
   *   goes by the number of its first function.
   * @param {boolean} isWhole Every pair of the files is listed.
   */
  constructor(pairs, functions, isWhole) {
    this.functions = functions;
    this.isWhole = isWhole;
    const numbers = new Map(functions.map(({ site }, number) => [site, number]));
    /** @type {Map<number, Pair & {index: number}>} */
    this.pairs = new Map();
    pairs.forEach((pair, index) => {
      const number = numbers.get(pair.site);
      if (number !== undefined) this.pairs.set(number, { ...pair, index });
    });
    /** @type {Set<number>} */
    this.refuted = new Set();
    /** @type {string[]} The public variables to which the two top levels give different values. */
    this.unequalNames = [];
    /** A function without a partner may be the cause of a difference too. */
    this.hasOtherSuspects = pairs.some((pair) => !pair.checkProved && !numbers.has(pair.site));
  }

  /** @param {number | undefined} number */
  isUnproved(number) {
    return this.pairs.get(number ?? NaN)?.proved === false;
  }

  /** @param {number} number Whether a difference can start in it, and none is known yet. */
  isSuspect(number) {
    return this.pairs.get(number)?.checkProved === false && !this.refuted.has(number);
  }

  /**
   * @param {number} number
   * @returns {number[]} It, and then the functions around it.
   */
  lineage(number) {
    const lineage = [number];
    for (let at = number; at !== 0; lineage.push(at)) at = this.functions[at].parent;
    return lineage;
  }

  /**
   * @param {Run} run Of the first file, in a scenario that shows a difference.
   * @returns {number[]} Nothing, if a pair that is refuted already may be the cause.
   */
  culprits(run) {
    const entered = [...run.probes.entered.keys()];
    if (entered.some((number) => this.refuted.has(number))) return [];
    /** @param {number} number */
    const readsUnequal = (number) =>
      this.unequalNames.some((name) => this.functions[number].mentions.has(name));
    if (entered.some(readsUnequal)) return [];
    const everything = new Set([0, ...run.enteredByTopLevel.keys(), ...entered]);
    const suspects =
      [...everything].filter((number) => this.pairs.get(number)?.checkProved === false);
    const isCertain = this.isWhole && !this.hasOtherSuspects && suspects.length === 1;
    const culprits = new Set(isCertain ? suspects : []);

    // What the outside called differs as a whole, and so does the function that handed it out.
    const called = (run.callees.length > 0 ? run.callees : [0])
      .flatMap((number) => (number !== undefined && this.isUnproved(number) ? [number] : []));
    const last = called.at(-1);
    const outermost = last === undefined ? undefined
      : this.lineage(last).reverse().find((number) => called.includes(number));
    // If an earlier call of another suspect is needed, either of the two may be the cause.
    const isShared = outermost !== undefined && !isCertain && called.some((number) =>
      suspects.includes(number) && !this.lineage(number).includes(outermost));
    if (outermost !== undefined && !isShared) {
      // One that was merely called later may show what another did to their shared state.
      const isBystander = isCertain && run.callees[0] !== outermost && suspects[0] !== outermost;
      if (!isBystander) culprits.add(outermost);
    } else if (culprits.size === 0 && this.isWhole && suspects.length > 0) {
      const around = this.lineage(suspects[0]).find((number) => this.isUnproved(number) &&
        suspects.every((suspect) => this.lineage(suspect).includes(number)));
      if (around !== undefined) culprits.add(around);
    }
    return [...culprits].filter((number) => !this.refuted.has(number));
  }

  /**
   * A function that only calls a refuted one is not refuted on that evidence.
   * @template {{culprits: number[], entered: Set<number>}} Finding
   * @param {Finding[]} findings
   */
  static independent(findings) {
    /** @type {(one: Finding, other: Finding) => boolean} */
    const reaches = (one, other) => other.culprits.some((number) => one.entered.has(number));
    return findings.filter((one) => !findings.some((other) =>
      other !== one && reaches(one, other) && !reaches(other, one)));
  }
}

module.exports = { Blame };
