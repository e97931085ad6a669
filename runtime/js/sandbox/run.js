// Plays the outside's part in a scenario: after the top level has run, it calls the functions that
// the file has handed out, settles what they await, and resumes their generators.
'use strict';

const { Observer } = require('./observer.js');
const { Outside } = require('./outside.js');
const { Probes } = require('./probes.js');
const { Realm } = require('./realm.js');
const { Trace } = require('./trace.js');

/**
 * @typedef {object} Program One file, made ready to run.
 * @property {string} name
 * @property {string} code
 * @property {boolean} isWrapped The code is a function of the probes, on one line more than the
 *   file. Otherwise it is a script.
 * @property {boolean} isModule
 * @property {boolean} isCommonJs Its top-level names are private, and its `this` is `exports`.
 * @property {string[]} parameters Those that follow the probes: `exports`, `require` and so on.
 * @property {boolean} isInstrumented
 * @property {string} probes The name by which the code reaches them.
 * @property {Record<string, string>} free The names that get stand-ins, and what to call each.
 * @property {string[]} shared The globals or exports that both files have.
 * @property {string[]} declared The globals that either file declares.
 * @property {string[]} captured Its `let`, `const` and `class` names that an inner function uses.
 *
 * @typedef {object} Action A call from outside.
 * @property {string} callee Its label.
 * @property {boolean} constructs
 * @property {string | null} receiver A label, or `this` for a chosen value.
 * @property {string[]} parameters The names of the chosen arguments.
 *
 * @typedef {object} Scenario
 * @property {import('./trace.js').Choices} choices
 * @property {Action[]} actions
 * @property {boolean} [ignoresTopLevel] The runs are compared from the first action on.
 * @property {boolean} [isLong] Each action may take many more steps than usual.
 *
 * @typedef {{threw: boolean, value: any}} Completion
 * @typedef {Generator<void, void, void>} Play It yields when the promise jobs should be run.
 */

class Run {
  /**
   * @param {any} global
   * @param {(body: Function) => Function} adopt
   * @param {string} programJson
   * @param {boolean} isStrict
   */
  constructor(global, adopt, programJson, isStrict) {
    /** @type {Program} */
    this.program = JSON.parse(programJson);
    this.isStrict = isStrict;
    this.realm = new Realm(global, adopt);
    this.probes = new Probes(this);
    this.trace = new Trace({}, null, false);
    this.outside = new Outside(this);
    this.observer = this.newObserver();
    /** @type {(() => unknown)[]} */
    this.readers = [];
    /** @type {Map<string, unknown>} The public variables, as last seen. */
    this.variables = new Map();
    /** @type {{key: string, name: string, settlers: Function[]}[]} */
    this.awaited = [];
    this.callbackDepth = 0;
    /** How many of the steps belong to the top level. */
    this.topLevelSteps = 0;
    /** The top level ran to its end, so that the file's variables are initialised. */
    this.isLoaded = false;
    /** @type {(number | undefined)[]} The function that each action called. */
    this.callees = [];
    /** @type {Map<number, number>} The probes' `entered`, as the top level left it. */
    this.enteredByTopLevel = new Map();

    this.realm.onAllocation = (bytes) => this.trace.spend(bytes / 256);
    Object.defineProperty(global, this.program.probes, { value: this.probes });
    for (const [name, shown] of Object.entries(this.program.free)) {
      Object.defineProperty(global, name, {
        get: () => this.outside.getName(shown),
        set: (value) => this.outside.setName(shown, value),
        enumerable: false,
        configurable: false,
      });
    }
    // In node 18, a standard global that was replaced becomes enumerable.
    this.declared = new Set([...this.program.declared, ...Object.keys(global)]);
    if (!this.program.isInstrumented) return;
    this.realm.hidesStacks = true;
    global.Error.stackTraceLimit = 0;
    this.interceptRejections();
  }

  newObserver() {
    return new Observer(this.realm, (value) => this.outside.standIns.get(value)?.name);
  }

  interceptRejections() {
    const { realm } = this;
    realm.replace(realm.promisePrototype, 'then', {
      apply: (then, promise, [fulfilled, rejected]) => Reflect.apply(then, promise, [
        fulfilled,
        typeof rejected === 'function'
          ? realm.adopt((/** @type {unknown} */ error) => rejected(this.probes.intercept(error)))
          : rejected,
      ]),
    });
  }

  /**
   * Starts a trace: before the top level, or else after it.
   * @param {import('./trace.js').Choices} choices
   * @param {import('./trace.js').Draw | null} draw
   * @param {boolean} reloads
   */
  begin(choices, draw, reloads) {
    this.trace = new Trace(choices, draw, !this.program.isInstrumented);
    this.probes.reset();
    this.awaited = [];
    this.callees = [];
    this.callbackDepth = 0;
    // A trace that is cut within the top level belongs to it as a whole.
    this.topLevelSteps = reloads ? Infinity : 0;
    if (!reloads) {
      this.outside.rewind();
      this.observer.rewind();
      return;
    }
    this.outside = new Outside(this);
    this.observer = this.newObserver();
    this.variables = new Map();
    this.isLoaded = false;
    this.enteredByTopLevel = new Map();
    for (const name of this.addedGlobals()) delete this.realm.global[name];
    this.trace.allow(2e6, 2e4);
  }

  addedGlobals() {
    return Object.keys(this.realm.global).filter((name) => !this.declared.has(name));
  }

  /**
   * @param {() => unknown} body
   * @returns {Completion}
   */
  attempt(body) {
    try {
      return { threw: false, value: body() };
    } catch (value) {
      return this.thrown(value);
    }
  }

  /** @param {unknown} value */
  thrown(value) {
    this.trace.spend(0);
    if (this.program.isInstrumented) this.probes.intercept(value);
    return { threw: true, value };
  }

  /**
   * @param {boolean} threw
   * @param {any} value The code's value, which is a function if it is wrapped, or its exception.
   * @returns {Play}
   */
  *finishTopLevel(threw, value) {
    const { program, trace } = this;
    let end = threw ? this.thrown(value) : { threw, value: undefined };
    if (program.isWrapped) {
      /** @param {string} name */
      const given = (name) =>
        this.outside.read({ key: name, name, role: '', depth: 0 }, name, false);
      const receiver =
        program.isModule ? undefined : program.isCommonJs ? given('exports') : this.realm.global;
      end = this.attempt(() =>
        Reflect.apply(value, receiver, [this.probes, ...program.parameters.map(given)]));
    }
    /** @type {Completion | undefined} */
    let last = end;
    if (program.isModule && this.realm.isPromise(end.value)) {
      last = undefined;
      this.watch(end.value, (completion) => { last = completion; });
    }
    yield* this.settle();
    if (last?.threw) {
      this.conclude('the top level', last, undefined);
    } else if (last) {
      trace.observe('the top level ends', null);
      this.nameVariables();
      this.observeChanges(true);
      this.isLoaded = true;
    }
    trace.observe('nothing more happens', null).isRoutine = true;
    this.topLevelSteps = trace.steps.length;
    this.enteredByTopLevel = this.probes.entered;
    this.probes.entered = new Map();
    this.observer.keep();
    this.outside.rewind();
  }

  /** A function that the top level has handed out is better known by its public name. */
  nameVariables() {
    const { labels, functions } = this.observer;
    this.program.shared.forEach((name, index) => {
      const { value } = this.attempt(this.readers[index]);
      const entry = functions.find(({ label }) => label === labels.get(value));
      if (!entry?.label.endsWith('@top')) return;
      entry.label = this.observer.alias(value, name);
      labels.set(value, entry.label);
    });
  }

  /**
   * Records what has changed in the variables and objects that the outside can read.
   * @param {boolean} isThorough
   */
  observeChanges(isThorough) {
    const { observer, trace, program } = this;
    const before = observer.work;
    /** @type {(name: string, value: unknown) => void} */
    const look = (name, value) => {
      if (this.variables.has(name) && Object.is(this.variables.get(name), value)) return;
      this.variables.set(name, value);
      const text = `${name} is now ${observer.describe(value, name)}`;
      trace.observe(text, null).isRoutine = !this.isLoaded;
    };
    const few = 16;
    if (isThorough || (this.isLoaded && program.shared.length <= 4 * few)) {
      program.shared.forEach((name, index) => look(name, this.readers[index]()));
    }
    for (const name of isThorough ? this.addedGlobals().sort() : []) {
      const { value } = Object.getOwnPropertyDescriptor(this.realm.global, name) ?? {};
      look(`globalThis${Observer.accessor(name)}`, value);
    }
    const most = isThorough ? (this.isLoaded ? 4 * few : Infinity) : few;
    for (const change of observer.changes(most, isThorough)) trace.observe(change, null);
    trace.spend(4 * (observer.work - before));
  }

  /**
   * @param {Action[]} actions
   * @param {number} scale Of the limits on each.
   * @returns {Play}
   */
  *perform(actions, scale) {
    const { trace, observer } = this;
    for (const [index, action] of actions.entries()) {
      trace.allow(2e4 * scale, 200 * scale);
      const callee = observer.objects.get(action.callee);
      if (!this.isLoaded || typeof callee !== 'function') trace.cut();
      this.callees.push(Probes.numberOf(callee));
      const suffix = index === 0 ? '' : `#${index + 1}`;
      /** @param {string} name */
      const choose = (name) => this.outside.hand(name + suffix, name + suffix);
      const values = action.parameters.map(choose);
      const { receiver } = action;
      const self = receiver === 'this' ? choose('this') : this.find(receiver);
      const list = values.map(({ text }) => text);
      const isMethod = receiver === null || (action.callee.startsWith(`${self.text}.`) &&
        !action.callee.includes('.', self.text.length + 1));
      const call = action.constructs ? `new ${action.callee}(${list.join(', ')})`
        : isMethod ? `${action.callee}(${list.join(', ')})`
          : `${action.callee}.call(${[self.text, ...list].join(', ')})`;
      trace.observe(`the outside calls ${call}`, null);

      const given = values.map(({ value }) => value);
      // Whether a function could be constructed is not compared: an arrow may replace it.
      if (action.constructs && !Object.hasOwn(callee, 'prototype')) trace.cut();
      const end = this.attempt(() => (action.constructs ? Reflect.construct(callee, given)
        : Reflect.apply(callee, self.value, given)));
      const isNew = !observer.labels.has(end.value);
      this.conclude(action.constructs ? `new ${action.callee}` : action.callee, end, callee);
      if (!end.threw) observer.alias(end.value, `returned${suffix}`);
      if (!end.threw && isNew && this.realm.isGenerator(end.value)) {
        yield* this.resume(end.value, action.callee, callee);
      }
      yield* this.settle();
      this.observeChanges(true);
      trace.observe('nothing more happens', null).isRoutine = true;
    }
  }

  /** @param {string | null} label Of one of the file's objects, or of a stand-in. */
  find(label) {
    const value =
      label === null ? undefined : this.observer.own(label) ?? this.outside.values.get(label);
    return { value, text: this.observer.describe(value) };
  }

  /**
   * Records how a call ended and, if it gave a promise, later how that does.
   * @param {string} name
   * @param {Completion} end
   * @param {Function | undefined} callee
   */
  conclude(name, end, callee) {
    const isNew = !this.observer.labels.has(end.value);
    const text = this.observer.describe(end.value);
    const isPromise = !end.threw && isNew && this.realm.isPromise(end.value);
    this.trace.observe(`${name} ${end.threw ? 'throws' : 'returns'} ${text}`,
      this.placeOf(end, callee));
    if (!isPromise) return;
    this.watch(end.value, (later) => {
      const verb = later.threw ? 'is rejected with' : 'is fulfilled with';
      this.trace.observe(`the promise of ${name} ${verb} ${this.observer.describe(later.value)}`,
        this.placeOf(later, callee));
    });
  }

  /**
   * @param {Completion} end
   * @param {Function | undefined} callee
   */
  placeOf({ threw, value }, callee) {
    const { exit } = this.probes;
    if (exit && Object.is(exit.value, value)) {
      return threw || (callee && exit.owner === Probes.numberOf(callee)) ? exit.place : null;
    }
    return this.trace.hasPlaces && this.realm.engineError(value)
      ? Trace.placeIn(Object.getOwnPropertyDescriptor(value, 'stack')?.value) : null;
  }

  /**
   * @param {unknown} promise
   * @param {(end: Completion) => void} then
   */
  watch(promise, then) {
    const { realm, trace } = this;
    const handlers = [false, true].map((threw) => realm.adopt((/** @type {unknown} */ value) => {
      if (trace === this.trace) then(threw ? this.thrown(value) : { threw, value });
    }));
    this.attempt(() => Reflect.apply(realm.then, promise, handlers));
  }

  /**
   * The file awaits a stand-in.
   * @param {import('./standin.js').StandIn} standIn
   * @param {Function[]} settlers
   */
  suspend({ key, name, awaitedAt }, settlers) {
    this.trace.observe(`waits for ${name}`, awaitedAt);
    this.awaited.push({ key: this.outside.numbered(`await ${key}#`), name, settlers });
  }

  /** @returns {Play} */
  *settle() {
    const { trace, outside } = this;
    yield;
    for (let next = this.awaited.shift(); next; next = this.awaited.shift()) {
      this.observeChanges(false);
      ++outside.epoch;
      this.callBack(next.key, 'the outside');
      const rejects = trace.choose(`${next.key} throws`, 'throws') !== '';
      const { value, text } =
        outside.hand(next.key, outside.numbered(rejects ? 'error' : 'result'), 'settled');
      trace.observe(`${next.name} is ${rejects ? 'rejected' : 'fulfilled'} with ${text}`, null);
      next.settlers[Number(rejects)](value);
      yield;
    }
    trace.spend(0);
  }

  /**
   * @param {any} generator
   * @param {string} name
   * @param {Function} callee
   * @returns {Play}
   */
  *resume(generator, name, callee) {
    const { trace, outside, observer } = this;
    const mostRounds = 12;
    for (let round = 0; round < mostRounds; ++round) {
      const key = outside.numbered('resume#');
      const method = (round > 0 && trace.choose(`${key} by`, 'resume')) || 'next';
      const sent = round > 0 ? outside.hand(key, outside.numbered('sent'), 'settled') : undefined;
      trace.observe(`the outside resumes ${name} with ${method}(${sent?.text ?? ''})`, null);
      ++outside.epoch;
      /** @type {Completion | undefined} */
      let end = this.attempt(() => generator[method](sent?.value));
      if (!end.threw && this.realm.isPromise(end.value)) {
        const promise = end.value;
        end = undefined;
        this.watch(promise, (later) => { end = later; });
        yield* this.settle();
      }
      if (!end) return;
      if (end.threw) return this.conclude(name, end, callee);
      const { value, done } = Object(end.value);
      trace.observe(`${name} ${done ? 'returns' : 'yields'} ${observer.describe(value)}`,
        this.placeOf({ threw: false, value }, callee));
      if (done) return;
      this.observeChanges(false);
    }
  }

  /**
   * Lets the outside call one of the file's functions, while the file waits for it.
   * @param {string} key
   * @param {string} caller
   * @returns {boolean} Whether it did.
   */
  callBack(key, caller) {
    const { trace, outside, observer } = this;
    const { functions } = observer;
    const deepest = 2;
    if (functions.length === 0 || this.callbackDepth >= deepest) return false;
    const hasNew = functions.length > observer.kept.functions;
    const choice = trace.choose(`${key} calls`, 'callback', hasNew ? 'new' : '');
    if (!choice) return false;
    const { label } = functions[functions.length - 1 - (Number(choice) % functions.length)];
    const callee = observer.objects.get(label);
    const values = Array.from({ length: Number(trace.choose(`${key} passes`, 'count')) },
      (_, index) => outside.hand(`${key} argument ${index}`, outside.numbered('argument')));
    trace.observe(`${caller} calls ${label}(${values.map(({ text }) => text).join(', ')})`, null);
    ++this.callbackDepth;
    const end = this.attempt(() => callee(...values.map(({ value }) => value)));
    --this.callbackDepth;
    this.conclude(label, end, callee);
    ++outside.epoch;
    return true;
  }

  /**
   * Takes one stride of a play.
   * @param {Play} play
   * @returns {boolean} Whether there is more.
   */
  advance(play) {
    try {
      return !play.next().done;
    } catch {
      // Unless the trace was cut, the file has broken something that the outside relies on.
      this.trace.isVoid ||= !this.trace.isCut;
      this.trace.isCut = true;
      return false;
    }
  }
}

module.exports = { Run };
