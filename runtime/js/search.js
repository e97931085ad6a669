// Coverage-guided differential fuzzing: looks for a scenario in which the two files differ.
//
// Each file runs whole, and a function is reached only as the outside could reach it. So no
// private variable has a value, and no private function an argument, that the file cannot give.
'use strict';

const { Dice } = require('./dice.js');
const { Probes } = require('./sandbox/probes.js');
const { Sandbox } = require('./sandbox/sandbox.js');
const { shrink } = require('./shrink.js');

/**
 * @typedef {import('./sandbox/run.js').Action} Action
 * @typedef {import('./sandbox/run.js').Scenario} Scenario
 * @typedef {import('./sandbox/trace.js').Choices} Choices
 *
 * @typedef {object} Callable A function that the outside holds.
 * @property {string} label
 * @property {string | undefined} holder The label of the object that has it as a property.
 * @property {(number | undefined)[]} numbers In each file.
 *
 * @typedef {object} Seed A scenario that reached something new, and what may be varied in it.
 * @property {Scenario} scenario
 * @property {[string, {decision: import('./sandbox/trace.js').Decision, hint: string}][]} asked
 * @property {[string, string[]][]} compared The constants that a decision's value was tested for.
 * @property {Callable[]} handedOut
 *
 * @typedef {object} Finding
 * @property {Scenario} scenario
 * @property {import('./sandbox/report.js').ShownStep[][]} sides
 * @property {number[]} culprits
 * @property {Set<number>} entered
 */

/** In the units of Trace.work, of which node does some millions in a second. */
const effort = {
  /** For a whole file, with some more for each entry that is not proved. */
  whole: 1.2e7,
  perEntry: 4e4,
  /** On one entry at a time. */
  most: 2e6,
  /** A top level that costs more is not run again for every scenario. */
  cheapTopLevel: 4000,
  /** Scenarios for each entry, to see whether it leads to a function that is not proved. */
  scouting: 12,
  /** So many come first that make a single call, since those are the easiest to read. */
  plainTrials: 80,
  /** One scenario in so many may be a long one. */
  longEvery: 240,
  /** Scenarios in a row that reach nothing new, after which an entry is given up. */
  patience: 1500,
  /** For each difference that a fresh context does not confirm, this much of it is lost. */
  falseAlarm: 400,
};

/** The search from one function that the outside can call, or from the top level. */
class Entry {
  /** @param {Callable | null} callable */
  constructor(callable) {
    this.callable = callable;
    this.label = callable?.label ?? '';
    /** @type {Seed[]} */
    this.corpus = [];
    /** @type {Set<number>[]} */
    this.edges = [new Set(), new Set()];
    /** @type {Set<number>} */
    this.entered = new Set();
    /** @type {Scenario[]} Those that ran into the limits, to be tried with wider ones. */
    this.unfinished = [];
    this.trials = 0;
    this.patience = effort.patience;
  }
}

class Search {
  /**
   * @param {import('./twins.js').Twins} twins
   * @param {import('./blame.js').Blame} blame
   * @param {object} options
   * @param {string[]} options.skipped The labels of entries that are not to be tried.
   * @param {number} options.milliseconds For each entry.
   * @param {(label: string) => void} options.announce Told of each entry before it is tried.
   */
  constructor(twins, blame, options) {
    this.twins = twins;
    this.blame = blame;
    this.options = options;
    this.surveys = twins.files.map((file) => file.survey);
    this.dice = new Dice(new Set(this.surveys.flatMap((survey) => [...survey.called])));
    /** @type {import('./sandbox/trace.js').Draw} */
    this.draw = (decision, hint) => this.dice.draw(decision, hint);
    /** @type {Finding[]} */
    this.findings = [];
    /** @type {Choices} Those under which the top level hands out the most. */
    this.base = Object.assign(Object.create(null),
      { exports: 'object', module: 'object', define: '=undefined' });
    /** @type {Callable[]} */
    this.callables = [];
    this.topLevelWork = 0;
    this.topLevelDiffers = false;
    /** When the top level is next run afresh. */
    this.reloadAt = 0;
    /** When the search is over. */
    this.end = effort.whole;
    const { free, shared } = twins.files[0].plain;
    this.taken = new Set([...Object.keys(free), ...shared, 'this']);
  }

  run() {
    const { blame } = this;
    const topLevel = new Entry(null);
    this.explore(topLevel, effort.most, effort.scouting);
    const handedOut = new Set(this.callables.map(({ numbers }) => numbers[0]));
    const needsTopLevel = [...blame.pairs.keys()].some((number) =>
      blame.isSuspect(number) && !blame.lineage(number).some((outer) => handedOut.has(outer)));
    if (needsTopLevel) this.exploreAll([topLevel], 0.25);

    const isDirect = (/** @type {Callable} */ { numbers }) => blame.isUnproved(numbers[0]);
    const direct = this.callables.filter(isDirect);
    const reached = new Set(direct.map(({ numbers }) => numbers[0]));
    const hasHidden = () => blame.isWhole &&
      [...blame.pairs.keys()].some((number) => blame.isSuspect(number) && !reached.has(number));

    const entries = direct.map((callable) => new Entry(callable));
    this.end += effort.perEntry * entries.length;
    // The easy differences are found first, and leave their share to the others.
    this.exploreAll(entries, 0.4);
    this.exploreAll(entries, hasHidden() ? 0.5 : 1);
    if (!hasHidden()) return;

    // A function that is proved may still lead to a private one that is not.
    const others = this.callables.filter((each) => !isDirect(each)).map((each) => new Entry(each));
    this.exploreAll(others, 0.3, effort.scouting);
    const usesHidden = (/** @type {Entry} */ entry) =>
      [...entry.entered].some((number) => blame.isSuspect(number) && !reached.has(number));
    const promising = others.filter(usesHidden);
    this.exploreAll(promising, 0.7);
    if (hasHidden()) this.exploreAll(others.filter((entry) => !promising.includes(entry)), 1);
  }

  /**
   * @param {Entry[]} entries
   * @param {number} share Of the effort that is left.
   * @param {number} [trials] For each.
   */
  exploreAll(entries, share, trials = Infinity) {
    const reserve = (1 - share) * (this.end - this.twins.work);
    const open = entries.filter((entry) => entry.patience > 0);
    open.forEach((entry, index) => {
      const work = (this.end - reserve - this.twins.work) / (open.length - index);
      this.explore(entry, Math.min(work, effort.most), trials);
    });
  }

  /**
   * @param {Entry} entry
   * @param {number} work
   * @param {number} trials
   */
  explore(entry, work, trials) {
    const { twins, dice, options } = this;
    const numbers = entry.callable?.numbers ?? [0, 0];
    const isRefuted = this.blame.refuted.has(numbers[0] ?? NaN);
    if (options.skipped.includes(entry.label) || isRefuted || twins.work > this.end) return;
    options.announce(entry.label);
    dice.seed(entry.trials);
    // A large number is more often a mask than a size, and as a size it would take long.
    dice.constants = [...new Set(this.surveys.flatMap((survey, side) =>
      [...survey.functions[numbers[side] ?? 0].constants]))]
      .filter((constant) => !(Math.abs(Number(constant.slice(1))) > 1e5));

    const [reserve, lastTrial] = [this.end - twins.work - work, entry.trials + trials];
    const deadline = Date.now() + options.milliseconds;
    const goesOn = () =>
      entry.patience > 0 && entry.trials < lastTrial && twins.work < this.end - reserve;
    const [batch, longestBatch] = [50, 3000];
    do {
      /** @type {Scenario | null} */
      let candidate = null;
      const isInTime = Sandbox.within(Math.min(longestBatch, options.milliseconds), () => {
        for (let count = 0; count < batch && !candidate && (count === 0 || goesOn()); ++count) {
          candidate = this.trial(entry);
        }
      });
      if (candidate) this.examine(entry, candidate);
      if (!isInTime) this.abandon(entry);
    } while (goesOn() && Date.now() < deadline);
  }

  /** @param {Entry} entry It ran out of time in the engine's own code, where no probe counts. */
  abandon(entry) {
    entry.patience = 0;
    this.twins.work += effort.whole / 10;
    this.twins.sandboxes = this.twins.newSandboxes();
    this.reloadAt = 0;
  }

  /**
   * @param {Entry} entry
   * @returns {Scenario | null} One that shows a difference.
   */
  trial(entry) {
    const { twins, dice } = this;
    dice.boldness = entry.trials === 0 ? 0 : dice.pick([0.1, 0.3, 0.5, 0.7, 0.9]);
    dice.mayInterleave = entry.trials > effort.plainTrials && dice.chance(0.3);
    const isFresh = entry.corpus.length === 0 || dice.chance(0.3);
    const isDue = entry.trials % effort.longEvery === effort.longEvery - 1;
    const unfinished = isDue ? entry.unfinished.shift() : undefined;
    if (unfinished) dice.boldness = 0;
    const scenario = unfinished ? { ...unfinished, isLong: true }
      : isFresh ? this.invent(entry) : this.mutate(entry, dice.pick(entry.corpus));
    ++entry.trials;
    --entry.patience;

    const isCheap = !entry.callable || this.topLevelWork <= effort.cheapTopLevel;
    const reloads = isCheap || twins.work >= this.reloadAt;
    if (reloads) this.reloadAt = entry.callable ? twins.work + 16 * this.topLevelWork : 0;
    let differs = twins.play(scenario, this.draw, reloads);
    this.learn(entry, scenario);
    differs &&= this.blame.culprits(twins.runs[0]).length > 0;
    // What earlier scenarios left behind may be the cause.
    return differs && (reloads || this.fails(scenario)) ? scenario : null;
  }

  /** @param {Scenario} scenario */
  fails(scenario) {
    const { twins } = this;
    const differs = twins.play(scenario, null, true);
    if (!twins.runs.every((run) => run.isLoaded)) this.reloadAt = 0;
    return differs && this.blame.culprits(twins.runs[0]).length > 0;
  }

  /**
   * @param {Entry} entry
   * @param {Scenario} scenario It has just been played.
   */
  learn(entry, scenario) {
    const { runs } = this.twins;
    let isNew = false;
    runs.forEach(({ probes }, side) => {
      const known = entry.edges[side].size;
      for (const edge of probes.edges) entry.edges[side].add(edge);
      isNew ||= entry.edges[side].size > known;
    });
    if (!entry.callable) this.considerAsBase(entry, scenario);
    if (scenario.isLong || (!isNew && entry.corpus.length > 0)) return;
    if (entry.trials < effort.longEvery && runs.some(({ trace }) => trace.isCut)) {
      entry.unfinished.push(scenario);
    }
    for (const number of runs[0].probes.entered.keys()) entry.entered.add(number);
    const isFixed = entry.callable && this.topLevelWork > effort.cheapTopLevel;
    const asked = [...new Map(runs.flatMap(({ trace }) => [...trace.asked]))]
      .filter(([key]) => !(isFixed && key in this.base));
    entry.corpus.push({
      scenario,
      asked,
      compared: runs.flatMap(({ probes }, side) => [...probes.compared]
        .filter(([key]) => !(isFixed && key in this.base))
        .map(([key, index]) =>
          /** @type {[string, string[]]} */ ([key, this.surveys[side].comparisons[index]]))),
      handedOut: this.handedOut(runs[0].observer.kept.functions),
    });
    // Few decisions have few combinations.
    const [perDecision, least] = entry.callable ? [150, 100] : [25, 0];
    entry.patience = Math.max(entry.patience * Number(entry.trials > 1),
      Math.min(effort.patience, least + perDecision * asked.length));
  }

  /**
   * @param {Entry} entry
   * @param {Scenario} scenario Of the top level alone, which has just been played.
   */
  considerAsBase(entry, scenario) {
    const { runs } = this.twins;
    if (!runs.every((run) => run.isLoaded && !run.trace.isVoid)) return;
    const callables = this.handedOut(0);
    // The first scenario is the plainest, and yields only to a clearly better one.
    if (callables.length <= 1.2 * this.callables.length) return;
    this.callables = callables;
    this.base = Object.create(null);
    for (const { trace } of runs) {
      for (const key of trace.asked.keys()) this.base[key] = scenario.choices[key];
    }
    this.topLevelWork = runs[0].trace.work + runs[1].trace.work;
    this.topLevelDiffers = this.twins.differ(runs, scenario) !== null;
    this.dice.labels = [...runs[0].observer.objects.keys()].slice(0, 50);
    entry.patience = Math.max(entry.patience, 1);
  }

  /**
   * @param {number} first
   * @returns {Callable[]} The functions that the last runs have both handed out.
   */
  handedOut(first) {
    const observers = this.twins.runs.map((run) => run.observer);
    return observers[0].functions.slice(first).flatMap(({ label, holder }) => {
      const values = observers.map((observer) => observer.objects.get(label));
      if (values.some((value) => typeof value !== 'function')) return [];
      return [{ label, holder, numbers: values.map(Probes.numberOf) }];
    });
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
   * @param {Entry} entry
   * @returns {Scenario}
   */
  invent({ callable }) {
    const { dice, callables } = this;
    /** @type {Action[]} */
    const actions = [];
    if (callable) {
      const maker = callables.find(({ label }) => `${label}.prototype` === callable.holder);
      if (maker && dice.chance(0.6)) {
        actions.push({ ...this.call(maker), constructs: true, receiver: null });
      } else if (callables.length > 1 && dice.mayInterleave && dice.chance(0.5)) {
        actions.push(this.call(dice.pick(callables)));
      }
      actions.push(this.call(callable, maker && actions[0]?.constructs ? 'returned' : undefined));
    }
    // The choices of the top level are inherited, since there may be many.
    const isOpen = !callable && dice.boldness > 0;
    const choices = Object.create(isOpen ? null : this.base);
    return { choices, actions, ignoresTopLevel: this.topLevelDiffers && callable !== null };
  }

  /**
   * @param {Entry} entry
   * @param {Seed} seed
   * @returns {Scenario}
   */
  mutate({ callable }, { scenario, asked, compared, handedOut }) {
    const { dice } = this;
    const choices =
      Object.assign(Object.create(Object.getPrototypeOf(scenario.choices)), scenario.choices);
    let { actions } = scenario;
    const mostActions = 4;
    const goesOn = handedOut.length > 0 || dice.mayInterleave ? 0.25 : Number(asked.length === 0);
    if (callable && actions.length < mostActions && dice.chance(goesOn)) {
      const next = handedOut.length > 0 && dice.chance(0.8) ? dice.pick(handedOut)
        : dice.chance(0.5) ? callable : dice.pick(this.callables);
      const made = actions[0].constructs && /\.(prototype|__proto__)$/.test(next.holder ?? '');
      actions = [...actions, this.call(next, made ? 'returned' : undefined)];
      return { ...scenario, choices, actions };
    }
    for (let count = 1 + dice.below(3); count > 0 && asked.length > 0; --count) {
      if (compared.length > 0 && dice.chance(0.3)) {
        const [key, constants] = dice.pick(compared);
        choices[key] = dice.near(dice.pick(constants));
        continue;
      }
      const [key, { decision, hint }] = dice.pick(asked);
      const isDelicate = (dice.called.has(hint) && dice.chance(0.9)) ||
        (decision === 'callback' && !hint && !dice.mayInterleave);
      choices[key] = isDelicate || (choices[key] && dice.chance(0.5)) ? '' : dice.deviate(decision);
    }
    return { ...scenario, choices, actions };
  }

  /**
   * @param {Entry} entry
   * @param {Scenario} found
   */
  examine(entry, found) {
    const { twins, blame } = this;
    /** @type {Choices} */
    const choices = Object.create(null);
    for (const key in found.choices) if (found.choices[key]) choices[key] = found.choices[key];
    const whole = { ...found, choices };
    let short = whole;
    const start = twins.work;
    const longestShrinking = 10000;
    const isInTime = Sandbox.within(longestShrinking, () => {
      short = shrink(twins, whole, (scenario) => this.fails(scenario));
    });
    if (!isInTime) this.abandon(entry);
    this.reloadAt = 0;

    for (const scenario of new Set([short, whole])) {
      const confirmed = twins.confirm(scenario);
      const culprits = confirmed ? blame.culprits(confirmed.runs[0]) : [];
      if (!confirmed || culprits.length === 0) continue;
      const entered = new Set(confirmed.runs[0].probes.entered.keys());
      this.findings.push({ scenario, sides: confirmed.sides, culprits, entered });
      this.end += twins.work - start;
      for (const number of culprits) blame.refuted.add(number);
      if (!blame.isSuspect(entry.callable?.numbers[0] ?? 0)) entry.patience = 0;
      return;
    }
    entry.patience -= effort.falseAlarm;
  }
}

module.exports = { Search };
