// The scenarios that reached something new, and which of them to vary next.
'use strict';

/** @typedef {import('./scenarios.js').Seed} Seed */

class Corpus {
  constructor() {
    /** @type {Seed[]} */
    this.seeds = [];
    /** @type {Seed[]} Those that were the first to reach a probe, and not only an edge. */
    this.pioneers = [];
    /** @type {Map<number, number>} How many runs took each edge, of either file. */
    this.hits = new Map();
    /** @type {Set<number>[]} */
    this.sites = [new Set(), new Set()];
    /**
     * Each turns one branch of a pioneer: generational search.
     * @type {{scenario: Seed['scenario'], key: string, choice: string}[]}
     */
    this.leads = [];
    /** @type {Map<string, number>} How many leads have made each choice. */
    this.led = new Map();
  }

  /**
   * @param {{edges: Set<number>, sites: Set<number>}[]} coverage Of the run of each file.
   * @returns {{found: number[], isAhead: boolean}} The new edges, and whether a probe is new too.
   */
  count(coverage) {
    /** @type {number[]} */
    const found = [];
    let isAhead = false;
    coverage.forEach(({ edges, sites }, side) => {
      for (const own of edges) {
        const edge = side === 0 ? own : ~own;
        const hits = this.hits.get(edge) ?? 0;
        this.hits.set(edge, hits + 1);
        if (hits === 0) found.push(edge);
      }
      const known = this.sites[side].size;
      for (const site of found.length > 0 ? sites : []) this.sites[side].add(site);
      isAhead ||= this.sites[side].size > known;
    });
    return { found, isAhead };
  }

  /**
   * @param {boolean} isAhead
   * @param {Seed} seed
   */
  add(isAhead, seed) {
    this.seeds.push(seed);
    if (!isAhead && this.pioneers.length > 0) return;
    this.pioneers.push(seed);
    const { scenario, compared } = seed;
    const made = new Set();
    const mostRepeats = 2;
    for (const { key, choices } of compared) {
      for (const choice of choices) {
        const count = this.led.get(key + choice) ?? 0;
        const isNew = scenario.choices[key] !== choice && !made.has(key + choice);
        if (!isNew || count >= mostRepeats) continue;
        made.add(key + choice);
        this.led.set(key + choice, count + 1);
        this.leads.push({ scenario, key, choice });
      }
    }
  }

  /**
   * Prefers a seed that goes where few runs have gone.
   * @param {import('./dice.js').Dice} dice
   */
  pick(dice) {
    const seeds = dice.chance(0.6) ? this.pioneers : this.seeds;
    /** @param {Seed} seed */
    const rarity = ({ found }) =>
      found.reduce((least, edge) => Math.min(least, this.hits.get(edge) ?? 0), Infinity);
    return Array.from({ length: 3 }, () => dice.pick(seeds))
      .reduce((one, other) => (rarity(other) < rarity(one) ? other : one));
  }
}

module.exports = { Corpus };
