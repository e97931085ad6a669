// The steps of one run, the choices that steer it, and the limits that end it.
'use strict';

/**
 * @typedef {object} Step
 * @property {string} text
 * @property {string | null} key What two runs must agree on. Null for a remark.
 * @property {boolean} isRoutine Not worth showing unless the runs part here.
 * @property {[number, number] | null} place Line and column.
 *
 * @typedef {Record<string, string>} Choices What the outside does, by the name of each decision. A
 *   decision that is missing or empty takes its default.
 * @typedef {'value' | 'again' | 'property' | 'primitive' | 'throws' | 'changes' | 'either' |
 *   'callback' | 'count' | 'keys' | 'resume' | 'rarely'} Decision
 * @typedef {(decision: Decision, hint: string) => string} Draw Makes a missing decision.
 */

class Trace {
  /**
   * @param {Choices} choices
   * @param {Draw | null} draw
   * @param {boolean} hasPlaces
   */
  constructor(choices, draw, hasPlaces) {
    this.choices = choices;
    this.draw = draw;
    this.hasPlaces = hasPlaces;
    /** @type {Step[]} */
    this.steps = [];
    /** @type {Map<string, {decision: Decision, hint: string}>} The decisions that it came to. */
    this.asked = new Map();
    /** Steps of the program and of the stand-ins. */
    this.work = 0;
    this.mostWork = 0;
    this.mostSteps = 0;
    /** It was cut short, and nothing is known of what would follow. */
    this.isCut = false;
    /** It met something that the sandbox does not reproduce, so it shows nothing at all. */
    this.isVoid = false;
  }

  /**
   * @param {number} work
   * @param {number} steps
   */
  allow(work, steps) {
    this.mostWork = this.work + work;
    this.mostSteps = this.steps.length + steps;
  }

  /**
   * The program may catch what this throws, but then meets it again at its next step.
   * @returns {never}
   */
  cut() {
    this.isCut = true;
    throw null;
  }

  /** @returns {never} */
  discard() {
    this.isVoid = true;
    return this.cut();
  }

  /** @param {number} work */
  spend(work) {
    this.work += work;
    if (this.isCut || this.work > this.mostWork) this.cut();
  }

  /**
   * @param {string} key
   * @param {Decision} decision
   * @param {string} [hint]
   */
  choose(key, decision, hint = '') {
    if (!this.asked.has(key)) this.asked.set(key, { decision, hint });
    if (this.draw) this.choices[key] ??= this.draw(decision, hint);
    return this.choices[key] ?? '';
  }

  /**
   * @param {unknown} stack
   * @returns {[number, number] | null} Its innermost place in the user's file.
   */
  static placeIn(stack) {
    const found = /^ +at .*<user>:(\d+):(\d+)\)?$/m.exec(typeof stack === 'string' ? stack : '');
    return found && [Number(found[1]), Number(found[2])];
  }

  here() {
    return this.hasPlaces ? Trace.placeIn(new Error().stack) : null;
  }

  /**
   * @param {string} text
   * @param {[number, number] | null} [place]
   * @returns {Step}
   */
  observe(text, place = this.here()) {
    this.spend(10 + (text.length >> 3));
    if (this.steps.length >= this.mostSteps) this.cut();
    const step = { text, key: text, isRoutine: false, place };
    this.steps.push(step);
    return step;
  }

  /** @param {string} text */
  remark(text) {
    if (this.hasPlaces) this.steps.push({ text, key: null, isRoutine: false, place: this.here() });
  }
}

module.exports = { Trace };
