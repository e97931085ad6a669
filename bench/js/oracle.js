// Whether node sees a difference between two generated functions. It shares nothing with the replay
// of `excc diff`: the free functions return or throw small values at random, and calls are logged.
'use strict';

const { Random, procedures } = require('./generate.js');

const values = [0, 1, 2, 3, true, false, null, undefined, 'a', ''];

/**
 * @param {Function} make Takes the free functions, and gives the function to run.
 * @param {number} seed
 */
function trace(make, seed) {
  const random = new Random(seed);
  const rarity = random.pick([3, 6, 20]);
  /** @type {string[]} */
  const log = [];
  const mostCalls = 300;
  /** @type {(name: string, result: () => unknown) => Function} */
  const free = (name, result) => (/** @type {unknown[]} */ ...given) => {
    log.push(`${name}(${given.map((value) => typeof value + value)})`);
    // Every generated loop ends once its test is false.
    if (log.length > mostCalls) return name === 'list' ? [] : 0;
    if (random.below(rarity) === 0) throw random.pick(values);
    return result();
  };
  const subject = make(
    free('more', () => random.below(3) > 0),
    free('count', () => random.below(4)),
    free('list', () => Array.from({ length: random.below(3) }, () => random.pick(values))),
    ...procedures.map((name) => free(name, () => random.pick(values))));
  try {
    const value = subject(random.pick(values), random.pick(values));
    log.push(`returns ${typeof value}${value}`);
  } catch (value) {
    log.push(`throws ${typeof value}${value}`);
  }
  return log.join('\n');
}

/**
 * @param {string} one The text of a function.
 * @param {string} other
 */
function differs(one, other) {
  const makers = [one, other].map((text) =>
    new Function('more', 'count', 'list', ...procedures, `return ${text}`));
  const runs = 1000;
  for (let seed = 0; seed < runs; ++seed) {
    if (trace(makers[0], seed) !== trace(makers[1], seed)) return true;
  }
  return false;
}

module.exports = { differs };
