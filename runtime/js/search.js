// Coverage-guided differential fuzzing: looks for a scenario in which the two files differ.
//
// Each file runs whole, and a function is reached only as the outside could reach it. So no
// private variable has a value, and no private function an argument, that the file cannot give.
'use strict';

const { Blame } = require('./blame.js');
const { Corpus } = require('./corpus.js');
const { Dice } = require('./dice.js');
const { Observer } = require('./sandbox/observer.js');
const { Probes } = require('./sandbox/probes.js');
const { Sandbox } = require('./sandbox/sandbox.js');
const { Scenarios } = require('./scenarios.js');
const { shrink } = require('./shrink.js');

/**
 * @typedef {import('./scenarios.js').Callable} Callable
 * @typedef {import('./sandbox/run.js').Scenario} Scenario
 * @typedef {import('./sandbox/trace.js').Choices} Choices
 *
 * @typedef {object} Finding
 * @property {Scenario} scenario
 * @property {import('./sandbox/report.js').ShownStep[][]} sides
 * @property {number[]} culprits
 * @property {Set<number>} entered
 */

/** In the units of Trace.work, of which node does some millions in a second. */
const effort = {
  /** For a whole file, with more for each entry whose check failed, and for each refutation. */
  whole: 1e7,
  perSuspect: 6e4,
  perFinding: 3e5,
  /** On one entry at a time. */
  most: 1e6,
  /** A top level that costs more is not run again for every scenario. */
  cheapTopLevel: 1200,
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
  /** And this much for each that comes from a function that is refuted already. */
  knownDifference: 20,
};

/** The search from one function that the outside can call, or from the top level. */
class Entry {
  /** @param {Callable | null} callable */
  constructor(callable) {
    this.callable = callable;
    this.label = callable?.label ?? '';
    this.corpus = new Corpus();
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
    this.scenarios = new Scenarios(twins.files, this.dice);
    this.topLevelWork = 0;
    /** When the top level is next run afresh. */
    this.reloadAt = 0;
    /** When the search is over. */
    this.end = effort.whole;
  }

  run() {
    const { blame } = this;
    const topLevel = new Entry(null);
    this.explore(topLevel, effort.most, effort.scouting);
    const handedOut = new Set(this.scenarios.callables.map(({ numbers }) => numbers[0]));
    const needsTopLevel = [...blame.pairs.keys()].some((number) =>
      blame.isSuspect(number) && !blame.lineage(number).some((outer) => handedOut.has(outer)));
    if (needsTopLevel) this.exploreAll([topLevel], 0.25);

    const isDirect = (/** @type {Callable} */ { numbers }) => blame.isUnproved(numbers[0]);
    const direct = this.scenarios.callables.filter(isDirect);
    const reached = new Set(direct.map(({ numbers }) => numbers[0]));
    const hasHidden = () => blame.isWhole &&
      [...blame.pairs.keys()].some((number) => blame.isSuspect(number) && !reached.has(number));

    const entries = direct.map((callable) => new Entry(callable));
    this.end += effort.perSuspect *
      [...reached].filter((each) => blame.isSuspect(each ?? NaN)).length;
    // The easy differences are found first, and leave their share to the others.
    for (const share of [0.3, 0.3, 0.5]) this.exploreAll(entries, share);
    this.withdrawDependent(entries);
    this.exploreAll(entries, hasHidden() ? 0.2 : 1);
    if (!hasHidden()) return;

    // A function that is proved may still lead to a private one that is not.
    const others =
      this.scenarios.callables.filter((each) => !isDirect(each)).map((each) => new Entry(each));
    this.exploreAll(others, 0.3, effort.scouting);
    const usesHidden = (/** @type {Entry} */ entry) =>
      [...entry.entered].some((number) => blame.isSuspect(number) && !reached.has(number));
    const promising = others.filter(usesHidden);
    this.exploreAll(promising, 0.7);
    if (hasHidden()) this.exploreAll(others.filter((entry) => !promising.includes(entry)), 1);
  }

  /**
   * A function that only calls a refuted one is not refuted on that evidence, and is tried again.
   * @param {Entry[]} entries
   */
  withdrawDependent(entries) {
    const kept = Blame.independent(this.findings);
    const withdrawn = this.findings.filter((finding) => !kept.includes(finding))
      .flatMap(({ culprits }) => culprits);
    this.findings = kept;
    for (const number of withdrawn) this.blame.refuted.delete(number);
    for (const entry of entries) {
      if (withdrawn.includes(entry.callable?.numbers[0] ?? NaN)) entry.patience = effort.patience;
    }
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
   * @returns {Scenario}
   */
  next({ callable, corpus, trials, unfinished }) {
    const { dice, scenarios } = this;
    dice.boldness = 0;
    dice.mayInterleave = false;
    const isDue = trials % effort.longEvery === effort.longEvery - 1;
    const long = isDue ? unfinished.shift() : undefined;
    if (long) return { ...long, isLong: true };
    if (trials === 0) return scenarios.invent(callable);

    const lead = dice.chance(0.5) ? corpus.leads.pop() : undefined;
    dice.boldness = lead ? 0.1 : dice.pick([0.1, 0.3, 0.5, 0.7, 0.9]);
    if (lead) return Scenarios.vary(lead.scenario, { [lead.key]: lead.choice });
    dice.mayInterleave = trials > effort.plainTrials && dice.chance(0.3);
    return dice.chance(0.25) ? scenarios.invent(callable)
      : scenarios.mutate(callable, corpus.pick(dice));
  }

  /**
   * @param {Entry} entry
   * @returns {Scenario | null} One that shows a difference.
   */
  trial(entry) {
    const { twins } = this;
    const scenario = this.next(entry);
    ++entry.trials;
    --entry.patience;

    const isCheap = !entry.callable || this.topLevelWork <= effort.cheapTopLevel;
    const reloads = isCheap || twins.work >= this.reloadAt;
    if (reloads) this.reloadAt = entry.callable ? twins.work + 16 * this.topLevelWork : 0;
    const differs = twins.play(scenario, this.draw, reloads);
    this.learn(entry, scenario);
    if (differs && this.blame.culprits(twins.runs[0]).length === 0) {
      entry.patience -= effort.knownDifference;
      return null;
    }
    // What earlier scenarios left behind may be the cause.
    return differs && (reloads || this.fails(scenario)) ? scenario : null;
  }

  /** @param {Scenario} scenario It has just failed. */
  shrink(scenario) {
    const { twins } = this;
    let start = scenario;
    if (scenario.actions.length > 0 && this.topLevelWork > effort.cheapTopLevel) {
      // Most of the work can be done without running the top level again.
      const { choices, actions } = shrink(twins, scenario, (each) => this.fails(each, false));
      const fixed = Object.entries(this.scenarios.base).filter(([, choice]) => choice);
      Object.assign(choices, Object.fromEntries(fixed));
      const short = { ...scenario, actions, choices };
      if (this.fails(short)) start = short;
      if (start === short && fixed.length === 0) return short;
    }
    return shrink(twins, start, (each) => this.fails(each));
  }

  /**
   * @param {Scenario} scenario
   * @param {boolean} [reloads]
   */
  fails(scenario, reloads = true) {
    const { twins } = this;
    const differs = twins.play(scenario, null, reloads);
    if (!twins.runs.every((run) => run.isLoaded)) this.reloadAt = 0;
    return differs && this.blame.culprits(twins.runs[0]).length > 0;
  }

  /**
   * @param {Entry} entry
   * @param {Scenario} scenario It has just been played.
   */
  learn(entry, scenario) {
    const { runs } = this.twins;
    const { found, isAhead } = entry.corpus.count(runs.map(({ probes }) => probes));
    if (!entry.callable) this.considerAsBase(entry, scenario);
    if (scenario.isLong || (found.length === 0 && entry.trials > 1)) return;
    if (entry.trials < effort.longEvery && runs.some(({ trace }) => trace.isCut)) {
      entry.unfinished.push(scenario);
    }
    for (const number of runs[0].probes.entered.keys()) entry.entered.add(number);
    const isFixed = entry.callable && this.topLevelWork > effort.cheapTopLevel;
    const asked = [...new Map(runs.flatMap(({ trace }) => [...trace.asked]))]
      .filter(([key]) => !(isFixed && key in this.scenarios.base));
    entry.corpus.add(isAhead, {
      scenario,
      asked,
      compared: runs.flatMap(({ probes }, side) => [...probes.compared]
        .filter(([key]) => !(isFixed && key in this.scenarios.base))
        .map(([key, other]) => ({
          key,
          choices: typeof other === 'number' ? this.surveys[side].tests[other]
            : [`=${Observer.primitive(other[0])}`],
        }))),
      found,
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
    if (callables.length <= 1.2 * this.scenarios.callables.length) return;
    this.scenarios.callables = callables;
    this.scenarios.base = Object.create(null);
    for (const { trace } of runs) {
      for (const key of trace.asked.keys()) this.scenarios.base[key] = scenario.choices[key];
    }
    this.topLevelWork = runs[0].trace.work + runs[1].trace.work;
    this.scenarios.topLevelDiffers = this.twins.differ(runs, scenario) !== null;
    const [one, other] = runs.map(({ trace }) => new Set(trace.steps.map(({ key }) => key)));
    this.blame.unequalNames = [...one].filter((key) => !other.has(key))
      .flatMap((key) => /^(\S+) is now /.exec(key ?? '')?.[1] ?? []);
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
    const isInTime = Sandbox.within(longestShrinking, () => { short = this.shrink(whole); });
    if (!isInTime) this.abandon(entry);
    this.reloadAt = 0;

    for (const scenario of new Set([short, whole])) {
      const confirmed = twins.confirm(scenario);
      const culprits = confirmed ? blame.culprits(confirmed.runs[0]) : [];
      if (!confirmed || culprits.length === 0) continue;
      const entered = new Set(confirmed.runs[0].probes.entered.keys());
      this.findings.push({ scenario, sides: confirmed.sides, culprits, entered });
      this.end += twins.work - start + effort.perFinding;
      for (const number of culprits) blame.refuted.add(number);
      if (!blame.isSuspect(entry.callable?.numbers[0] ?? 0)) entry.patience = 0;
      return;
    }
    entry.patience -= effort.falseAlarm;
  }
}

module.exports = { Search };
