// Delta debugging (Zeller and Hildebrandt): makes a scenario short and plain while it still fails.
'use strict';

/** @typedef {import('./sandbox/run.js').Scenario} Scenario */

/**
 * Renumbers decisions, so that what was chosen for the seventh call of a function is chosen for the
 * first, say.
 * @param {Scenario['choices']} choices
 * @param {(stem: string) => boolean} isMoved
 * @param {number} [first]
 */
function fromTheStart(choices, isMoved, first = 1) {
  const numbered = /^(.*?)#(\d+)(.*)$/s;
  /** @type {Map<string, number>} */
  const least = new Map();
  for (const key of Object.keys(choices)) {
    const [, stem, number] = numbered.exec(key) ?? [];
    if (number && isMoved(stem)) least.set(stem, Math.min(least.get(stem) ?? Infinity, +number));
  }
  const moved = Object.create(null);
  for (const [key, choice] of Object.entries(choices)) {
    const [, stem, number, rest] = numbered.exec(key) ?? [];
    const shift = (least.get(stem) ?? first) - first;
    moved[shift > 0 ? `${stem}#${+number - shift}${rest}` : key] = choice;
    // The first call's arguments have no number.
    if (shift > 0 && +number - shift === 1) moved[stem + rest] ??= choice;
  }
  return moved;
}

class Shrinker {
  /**
   * @param {import('./twins.js').Twins} twins
   * @param {Scenario} scenario
   * @param {(scenario: Scenario) => boolean} fails Plays it.
   */
  constructor(twins, scenario, fails) {
    this.twins = twins;
    this.fails = fails;
    this.best = scenario;
    this.size = Infinity;
    /** @type {Map<string, {decision: string}>} */
    this.asked = new Map();
    this.attemptsLeft = 400;
    this.mostWork = twins.work + 3e6;
  }

  /**
   * Keeps a scenario if it fails, and is smaller.
   * @param {Partial<Scenario>} change
   */
  attempt(change) {
    if (this.attemptsLeft-- <= 0 || this.twins.work > this.mostWork) return false;
    const scenario = { ...this.best, ...change };
    if (!this.fails(scenario)) return false;
    const traces = this.twins.runs.map((run) => run.trace);
    const asked = new Map(traces.flatMap((trace) => [...trace.asked]));
    const choices = Object.create(null);
    let size = 0;
    for (const key of asked.keys()) {
      if (!scenario.choices[key]) continue;
      choices[key] = scenario.choices[key];
      size += /^(yes|object|=(undefined|false|0))$/.test(choices[key]) ? 3 : 4;
    }
    for (const trace of traces) size += trace.steps.length + (trace.isCut ? 1000 : 0);
    for (const { parameters, receiver } of scenario.actions) {
      size += 1 + parameters.length + Number(receiver !== null);
    }
    if (size >= this.size) return false;
    [this.best, this.size, this.asked] = [{ ...scenario, choices }, size, asked];
    return true;
  }

  /** @param {Record<string, string>} changes */
  choose(changes) {
    const choices = Object.assign(Object.create(null), this.best.choices, changes);
    return this.attempt({ choices });
  }

  dropActions() {
    for (let index = this.best.actions.length - 1; index >= 0; --index) {
      const { actions } = this.best;
      /** @param {Partial<import('./sandbox/run.js').Action>} change */
      const alter = (change) => this.attempt({
        actions: actions.map((each, at) => (at === index ? { ...each, ...change } : each)),
      });
      const others = actions.filter((_, at) => at !== index);
      const choices = fromTheStart(this.best.choices, () => true);
      const isDropped = others.length > 0 &&
        (this.attempt({ actions: others }) || this.attempt({ actions: others, choices }));
      if (isDropped) continue;
      if (actions[index].receiver === 'this') alter({ receiver: null });
    }
  }

  dropChoices() {
    for (let width = Object.keys(this.best.choices).length; width > 0; width >>= 1) {
      const keys = Object.keys(this.best.choices);
      for (let end = keys.length; end > 0; end -= width) {
        const chunk = keys.slice(Math.max(0, end - width), end);
        this.choose(Object.fromEntries(chunk.map((key) => [key, ''])));
      }
    }
  }

  dropRounds() {
    const stems = new Set(Object.keys(this.best.choices).map((key) => key.split('#')[0]));
    for (const stem of [undefined, ...stems]) {
      /** @param {string} other */
      const isMoved = (other) => stem === undefined || other === stem;
      [1, 2].some((first) =>
        this.attempt({ choices: fromTheStart(this.best.choices, isMoved, first) }));
    }
  }

  /** A false result often ends a loop, or skips a branch. A bare object is the plainest. */
  simplifyValues() {
    for (const [key, { decision }] of this.asked) {
      const isOpen = this.asked.has(key) && this.best.choices[key] !== '=false';
      if (isOpen && ['value', 'again'].includes(decision)) this.choose({ [key]: '=false' });
      if (/^array|Error$/.test(this.best.choices[key] ?? '')) this.choose({ [key]: 'object' });
    }
  }
}

/**
 * @param {import('./twins.js').Twins} twins
 * @param {Scenario} scenario
 * @param {(scenario: Scenario) => boolean} fails
 */
function shrink(twins, scenario, fails) {
  const shrinker = new Shrinker(twins, scenario, fails);
  shrinker.attempt({});
  for (let size = Infinity; shrinker.size < size;) {
    size = shrinker.size;
    shrinker.dropActions();
    shrinker.dropChoices();
    shrinker.dropRounds();
    shrinker.simplifyValues();
  }
  return shrinker.best;
}

module.exports = { shrink };
