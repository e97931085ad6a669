// Makes scenarios up, and varies those that reached something new.
'use strict';

/**
 * @typedef {import('./sandbox/run.js').Action} Action
 * @typedef {import('./sandbox/run.js').Scenario} Scenario
 * @typedef {import('./sandbox/trace.js').Choices} Choices
 *
 * @typedef {object} Callable A function that the outside holds.
 * @property {string} label
 * @property {string | undefined} holder The label of the object that has it as a property.
 * @property {(number | undefined)[]} numbers In each file.
 * @property {Callable[]} [related]
 *
 * @typedef {object} Seed A scenario that reached something new, and what may be varied in it.
 * @property {Scenario} scenario
 * @property {[string, {decision: import('./sandbox/trace.js').Decision, hint: string}][]} asked
 * @property {{key: string, choices: string[]}[]} compared What a decision's value was tested for.
 * @property {number[]} found The edges that it was the first to reach.
 * @property {Callable[]} handedOut
 */

class Scenarios {
  /**
   * @param {import('./program.js').Prepared[]} files
   * @param {import('./dice.js').Dice} dice
   */
  constructor(files, dice) {
    this.surveys = files.map((file) => file.survey);
    this.dice = dice;
    /** @type {Choices} Those under which the top level hands out the most. */
    this.base = Object.assign(Object.create(null),
      { exports: 'object', module: 'object', define: '=undefined' });
    /** @type {Callable[]} */
    this.callables = [];
    this.topLevelDiffers = false;
    const { free, shared } = files[0].plain;
    /** An argument of one of these names would be taken for that name's value. */
    this.taken = new Set([...Object.keys(free), ...shared, 'this']);
  }

  /**
   * @param {Callable} callable
   * @param {string} [instance] The label of an object that it is a method of.
   * @returns {Action}
   */
  call({ label, holder, numbers }, instance) {
    const { dice } = this;
    const facts =
      this.surveys.flatMap((survey, side) => survey.functions[numbers[side] ?? NaN] ?? []);
    let count = Math.max(0, ...facts.map(({ parameters }) => parameters.length));
    if (facts.length < 2 || facts.some((each) => each.takesMore)) count = dice.below(count + 4);
    const parameters = Array.from({ length: count }, (_, index) => {
      let name = facts[0]?.parameters[index] ?? `argument${index + 1}`;
      while (this.taken.has(name)) name += '_';
      return name;
    });
    const usesThis = facts.some((each) => each.usesThis);
    const isConstructor = usesThis && /(^|\.)[A-Z][^.]*$/.test(label) && dice.chance(0.7);
    const constructs = facts.some((each) => each.isClass) || isConstructor;
    const isOwnMethod = holder !== undefined && !/\.(prototype|__proto__)$/.test(holder);
    let receiver = instance ?? (isOwnMethod ? holder : null);
    if (usesThis && !instance && (!isOwnMethod || dice.chance(0.2))) receiver = 'this';
    if (!usesThis) receiver = null;
    return { callee: label, constructs, receiver: constructs ? null : receiver, parameters };
  }

  /**
   * @param {Scenario} scenario
   * @param {Choices} changes
   * @returns {Scenario}
   */
  static vary(scenario, changes) {
    const choices = Object.create(Object.getPrototypeOf(scenario.choices));
    return { ...scenario, choices: Object.assign(choices, scenario.choices, changes) };
  }

  /**
   * Another function to call before or after it: most often one that may share state with it.
   * @param {Callable} callable
   */
  companion(callable) {
    const { functions } = this.surveys[0];
    /** @type {(one: Callable, other: Callable) => boolean} */
    const affects = (one, other) => [...functions[one.numbers[0] ?? 0].changes]
      .some((name) => functions[other.numbers[0] ?? 0].mentions.has(name));
    callable.related ??=
      this.callables.filter((other) => affects(callable, other) || affects(other, callable));
    const isRelated = callable.related.length > 0 && this.dice.chance(0.8);
    if (isRelated) return this.dice.pick(callable.related);
    return this.dice.chance(0.2) ? this.dice.pick(this.callables) : callable;
  }

  /**
   * @param {Callable | null} callable Null for the top level alone.
   * @returns {Scenario}
   */
  invent(callable) {
    const { dice, callables } = this;
    /** @type {Action[]} */
    const actions = [];
    if (callable) {
      const maker = callables.find(({ label }) => `${label}.prototype` === callable.holder);
      if (maker && dice.chance(0.6)) {
        actions.push({ ...this.call(maker), constructs: true, receiver: null });
      } else if (callables.length > 1 && dice.mayInterleave && dice.chance(0.5)) {
        actions.push(this.call(this.companion(callable)));
      }
      actions.push(this.call(callable, maker && actions[0]?.constructs ? 'returned' : undefined));
    }
    // The choices of the top level are inherited, since there may be many.
    const isOpen = !callable && dice.boldness > 0;
    const choices = Object.create(isOpen ? null : this.base);
    return { choices, actions, ignoresTopLevel: this.topLevelDiffers && callable !== null };
  }

  /**
   * @param {Callable | null} callable Null for the top level alone.
   * @param {Seed} seed
   * @returns {Scenario}
   */
  mutate(callable, { scenario, asked, compared, handedOut }) {
    const { dice } = this;
    const { choices } = Scenarios.vary(scenario, {});
    let { actions } = scenario;
    const mostActions = 4;
    const goesOn = handedOut.length > 0 || dice.mayInterleave ? 0.25 : Number(asked.length === 0);
    if (callable && actions.length < mostActions && dice.chance(goesOn)) {
      const next = handedOut.length > 0 && dice.chance(0.8) ? dice.pick(handedOut)
        : dice.chance(0.4) ? callable : this.companion(callable);
      const made = actions[0].constructs && /\.(prototype|__proto__)$/.test(next.holder ?? '');
      actions = [...actions, this.call(next, made ? 'returned' : undefined)];
      return { ...scenario, choices, actions };
    }
    for (let count = 1 + dice.below(3); count > 0 && asked.length > 0; --count) {
      if (compared.length > 0 && dice.chance(0.3)) {
        const test = dice.pick(compared);
        choices[test.key] = dice.near(dice.pick(test.choices));
        continue;
      }
      const [key, { decision, hint }] = dice.pick(asked);
      const isDelicate = (dice.called.has(hint) && dice.chance(0.9)) ||
        (decision === 'callback' && !hint && !dice.mayInterleave);
      choices[key] = isDelicate || (choices[key] && dice.chance(0.5)) ? '' : dice.deviate(decision);
    }
    return { ...scenario, choices, actions };
  }
}

module.exports = { Scenarios };
