// Runs one file in a vm context that has the standard globals and nothing else.
//
// The stand-ins live in a second context, as bare as the first. So the file is never handed an
// object of node's own realm, and what it does to its own prototypes does not disturb them.
'use strict';

const vm = require('vm');
const { Observer } = require('./observer.js');
const { Outside } = require('./outside.js');
const { Probes } = require('./probes.js');
const { Realm } = require('./realm.js');
const { Run } = require('./run.js');
const { StandIn } = require('./standin.js');
const { Trace } = require('./trace.js');

/**
 * @typedef {import('./run.js').Program} Program
 * @typedef {import('./run.js').Scenario} Scenario
 */

class Sandbox {
  /**
   * @param {Program} program
   * @param {boolean} isStrict
   */
  constructor(program, isStrict) {
    this.program = program;
    this.context = Sandbox.newContext();
    this.script = new vm.Script(program.code,
      { filename: '<user>', lineOffset: program.isWrapped ? -1 : 0 });
    this.nothing = new vm.Script('');
    const [global, adopt] = vm.runInContext(`'use strict';
      [globalThis, (body) => function (value) { return body(value); }]`, this.context);
    Sandbox.Run ??= vm.runInContext(
      `'use strict'; Error.stackTraceLimit = 50; ${Sandbox.parts().join('\n')}; Run`,
      Sandbox.newContext());
    const Class = /** @type {typeof Run} */ (Sandbox.Run);
    this.run = new Class(global, adopt, JSON.stringify({ ...program, code: '' }), isStrict);
    if (program.isWrapped) {
      this.wrapper = this.script.runInContext(this.context);
    } else {
      const readers = program.shared.map((name) => `() => ${name}`);
      this.run.readers = vm.runInContext(`[${readers}]`, this.context);
    }
  }

  /** The classes that are evaluated in the second context. */
  static parts() {
    return [Realm, Observer, Trace, StandIn, Outside, Probes, Run];
  }

  static newContext() {
    return vm.createContext(vm.constants?.DONT_CONTEXTIFY ?? Object.create(null),
      { codeGeneration: { strings: false, wasm: false }, microtaskMode: 'afterEvaluate' });
  }

  /**
   * @param {number} milliseconds
   * @param {() => void} body
   * @returns {boolean} Whether it ended in time.
   */
  static within(milliseconds, body) {
    Sandbox.timer ??= vm.createContext({});
    Sandbox.timer.body = body;
    try {
      vm.runInContext('body()', Sandbox.timer, { timeout: Math.ceil(milliseconds) });
      return true;
    } catch (error) {
      if (Object(error).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      return false;
    }
  }

  /**
   * Leaves the result in `run`. Only a wrapped program can be played twice.
   * @param {Scenario} scenario
   * @param {import('./trace.js').Draw | null} [draw]
   * @param {boolean} [reloads] Otherwise the file stays as the last scenario left it.
   */
  play({ choices, actions, isLong }, draw = null, reloads = true) {
    const { run } = this;
    run.begin(choices, draw, reloads);
    if (reloads) {
      let [threw, value] = [false, this.wrapper];
      try {
        value ??= this.script.runInContext(this.context, { displayErrors: false });
      } catch (error) {
        [threw, value] = [true, error];
      }
      this.finish(run.finishTopLevel(threw, value));
    }
    if (!run.trace.isCut) this.finish(run.perform(actions, isLong ? 25 : 1));
    return run;
  }

  /** @param {import('./run.js').Play} play */
  finish(play) {
    for (let more = true; more;) {
      more = this.run.advance(play);
      // The context's promise jobs are run after any script.
      this.nothing.runInContext(this.context);
    }
  }

  /**
   * Plays a scenario in a fresh context.
   * @param {Program} program
   * @param {Scenario} scenario
   * @param {boolean} isStrict
   */
  static replay(program, scenario, isStrict) {
    const sandbox = new Sandbox(program, isStrict);
    const choices = Object.assign(Object.create(null), scenario.choices);
    const patience = 2000;
    if (!Sandbox.within(patience, () => sandbox.play({ ...scenario, choices }))) {
      sandbox.run.trace.isCut = true;
    }
    return sandbox.run;
  }
}

/** @type {typeof Run | undefined} */
Sandbox.Run = undefined;
/** @type {any} */
Sandbox.timer = undefined;

module.exports = { Sandbox };
