// Random decisions for the stand-ins, with values from the two sources.
'use strict';

/** @typedef {import('./sandbox/trace.js').Decision} Decision */

const usual = ['undefined', 'null', 'false', 'true', '0', '1', '2', '""', '"a"'];
const unusual = ['-1', '3', '7', '10', '0.1', '0.5', '-0', 'NaN', 'Infinity', '9007199254740992',
  '"0"', '"1"', '"abc"', '"A b"'];
const objects = ['object', 'object', 'object', 'array 0', 'array 1', 'array 2', 'array 3', 'Error',
  'TypeError'];

/** Marsaglia's xorshift generator. */
class Dice {
  /**
   * @param {Set<string>} called The names that the sources call.
   */
  constructor(called) {
    this.called = called;
    this.state = 1;
    /** How likely a decision is to leave its default. */
    this.boldness = 0;
    /** Whether the outside may call functions again that have nothing to do with the last call. */
    this.mayInterleave = false;
    /** @type {string[]} */
    this.constants = [];
    /** @type {string[]} Labels of the file's objects that the outside holds. */
    this.labels = [];
  }

  /** @param {number} seed */
  seed(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  /** @returns {number} At least 0, and less than 1. */
  random() {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }

  /** @param {number} probability */
  chance(probability) {
    return this.random() < probability;
  }

  /** @param {number} bound */
  below(bound) {
    return Math.floor(this.random() * bound);
  }

  /**
   * @template T
   * @param {readonly T[]} list
   */
  pick(list) {
    return list[this.below(list.length)];
  }

  /** @param {string} constant If it is a number, it may become one of its neighbours. */
  near(constant) {
    const number = Number(constant.slice(1));
    const moves = Number.isFinite(number) && this.chance(0.3);
    return moves ? `=${number + this.pick([-1, 1])}` : constant;
  }

  primitive() {
    if (this.constants.length > 0 && this.chance(0.3)) return this.near(this.pick(this.constants));
    return `=${this.pick(this.chance(0.8) ? usual : unusual)}`;
  }

  /** @param {boolean} mayRepeat */
  value(mayRepeat) {
    if (this.chance(0.75)) return this.primitive();
    if (!mayRepeat || this.chance(0.7)) return this.pick(objects);
    const isOwn = this.labels.length > 0 && this.chance(0.5);
    return `@${isOwn ? this.pick(this.labels) : this.below(3)}`;
  }

  /**
   * A choice other than the default.
   * @param {Decision} decision
   * @returns {string}
   */
  deviate(decision) {
    switch (decision) {
      case 'value': case 'again': case 'property': return this.value(decision !== 'property');
      case 'primitive': return this.primitive();
      case 'callback': return String(this.chance(0.6) ? 0 : this.below(8));
      case 'count': return String(1 + this.below(3));
      case 'resume': return this.pick(['throw', 'return']);
      case 'keys': {
        const names = this.constants.filter((constant) => /^="\w+"$/.test(constant));
        const first = names.length > 0 && this.chance(0.5) ? this.pick(names).slice(1) : '"a"';
        return this.chance(0.5) ? `[${first}]` : `[${first},"b"]`;
      }
      default: return 'yes';
    }
  }

  /**
   * @param {Decision} decision
   * @param {string} hint The name of a property or of a free name.
   */
  draw(decision, hint) {
    let weight = 1;
    if (decision === 'property' && hint === 'length') return `=${this.below(4)}`;
    // Loops should end, and leave time for more runs.
    if (decision === 'again' && this.boldness > 0 && this.chance(0.25)) return '=false';
    // A run that fails at its first call finds little.
    if (this.called.has(hint)) weight = 0.02;
    else if (decision === 'rarely') weight = 0.04;
    else if (decision === 'throws' || decision === 'changes') weight = 0.25;
    else if (decision === 'callback') weight = hint ? 0.6 : 0.03 * Number(this.mayInterleave);
    else if (decision === 'either' || decision === 'resume') weight = 0.6;
    return this.chance(this.boldness * weight) ? this.deviate(decision) : '';
  }
}

module.exports = { Dice };
