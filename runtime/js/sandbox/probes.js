// What an instrumented file calls as it runs. See ../instrument.js for where the calls stand.
'use strict';

class Probes {
  /** @param {import('./run.js').Run} run */
  constructor(run) {
    this.run = run;
    /** @type {Set<number>} Pairs of successive probes, hashed: edge coverage, as in AFL. */
    this.edges = new Set();
    /** @type {Set<number>} */
    this.sites = new Set();
    this.previous = 0;
    /** @type {Map<number, number>} How often each function was entered. */
    this.entered = new Map();
    /** @type {Map<string, number | [unknown]>} A decision's test, or a value that turns it. */
    this.compared = new Map();
    /** @type {{site: number, value: unknown, key: string | undefined} | null} */
    this.operand = null;
    /** @type {{value: unknown, owner: number, place: [number, number]} | null} */
    this.exit = null;
  }

  reset() {
    this.edges = new Set();
    this.sites = new Set();
    this.previous = 0;
    this.entered = new Map();
    this.compared = new Map();
    this.exit = null;
  }

  /**
   * @param {Function} value
   * @returns {number | undefined} Its number in the instrumented file, if it is written there.
   */
  static numberOf(value) {
    const found = /\/\*@(\d+)\*\/[\s)}]*$/.exec(Function.prototype.toString.call(value).slice(-40));
    return found ? Number(found[1]) : undefined;
  }

  /** @param {number} site */
  visit(site) {
    this.run.trace.spend(1);
    this.edges.add((Math.imul(this.previous, 40503) ^ site) & 0x3fffffff);
    this.sites.add(site);
    this.previous = site;
  }

  /** @param {string} key */
  visitCallee(key) {
    let hash = 0;
    for (let index = Math.max(0, key.length - 6); index < key.length; ++index) {
      // Digits count calls, and would make every round of a loop look new.
      if (key[index] > '9') hash = hash * 7 + key.charCodeAt(index);
    }
    this.visit(-1 - hash);
  }

  /**
   * @param {number} site
   * @param {number} number
   */
  enter(site, number) {
    this.visit(site);
    this.entered.set(number, (this.entered.get(number) ?? 0) + 1);
  }

  /**
   * @param {number} site
   * @param {unknown} value
   */
  branch(site, value) {
    this.visit(value ? site : site + 1);
    const key = this.originOf(value);
    if (key !== undefined && !this.compared.has(key)) this.compared.set(key, [!value]);
    return value;
  }

  /** @param {unknown} value Gives the decision that it came from, if that is plain to see. */
  originOf(value) {
    const { standIns, latest, origins } = this.run.outside;
    if (Object.is(latest.value, value)) return latest.key;
    return standIns.get(value)?.key ?? origins.get(value);
  }

  /**
   * @param {number} index In the survey's tests.
   * @param {unknown} value
   */
  test(index, value) {
    const key = this.originOf(value);
    if (key !== undefined) this.compared.set(key, index);
    return value;
  }

  /**
   * The first operand of a comparison.
   * @param {number} site
   * @param {unknown} value
   */
  left(site, value) {
    this.operand = { site, value, key: this.originOf(value) };
    return value;
  }

  /**
   * @param {number} site
   * @param {unknown} value
   */
  right(site, value) {
    if (this.operand?.site !== site) return value;
    const sides = [[this.operand.key, value], [this.originOf(value), this.operand.value]];
    for (const [key, other] of sides) {
      const isLiteral = Object(other) !== other && typeof other !== 'symbol';
      if (typeof key !== 'string' || !isLiteral) continue;
      this.compared.set(key, [value === this.operand.value ? !other : other]);
    }
    return value;
  }

  /**
   * A `return`, `yield` or `throw`.
   * @param {number} owner
   * @param {number} line
   * @param {number} column
   * @param {unknown} value
   */
  leave(owner, line, column, value) {
    this.exit = { value, owner, place: [line, column] };
    return value;
  }

  /**
   * Gives every function the same name and length. Libraries take a length of 0 for an error.
   * @param {unknown} value
   */
  erase(value) {
    if (typeof value !== 'function' || this.run.realm.proxies.has(value)) return value;
    this.run.trace.spend(10);
    for (const [key, blank] of /** @type {const} */ ([['name', ''], ['length', 1]])) {
      // A static method may have either name.
      if (Object.getOwnPropertyDescriptor(value, key)?.writable === false) {
        Reflect.defineProperty(value, key, { value: blank });
      }
    }
    return value;
  }

  /** @param {any} holder An object literal, a class or its prototype. */
  eraseMethods(holder) {
    for (const key of Reflect.ownKeys(holder)) {
      const { value, get, set } = Object.getOwnPropertyDescriptor(holder, key) ?? {};
      for (const method of [value, get, set]) {
        if (typeof method === 'function' && Probes.numberOf(method) !== undefined) {
          this.erase(method);
        }
      }
    }
    return holder;
  }

  /**
   * Sees each exception before the file can. Erases the message of one that the engine raised.
   * @param {any} error
   */
  intercept(error) {
    const { realm, trace, program, isStrict } = this.run;
    const kind = realm.engineError(error);
    if (!kind) return error;
    const message = String(Object.getOwnPropertyDescriptor(error, 'message')?.value);
    const early = /^Cannot access '(.*)' before init/.exec(message) ??
      /^(.*) is not defined$/.exec(message);
    const breaksStableNames = !isStrict && early && program.captured.includes(early[1]);
    const isExhaustion =
      /call stack|string length|allocation failed|too (big|large)/i.test(message);
    const breaksPureConversions = !isStrict && [
      /^Cannot convert .*(primitive|Symbol|BigInt value)/,
      /^(Cannot mix BigInt|Division by zero|BigInts have no|(Exponent|undefined) must be)/,
    ].some((each) => each.test(message));
    if (kind === 'EvalError' || breaksStableNames || breaksPureConversions || isExhaustion) {
      trace.discard();
    }
    Reflect.defineProperty(error, 'message', { value: '' });
    Reflect.defineProperty(error, 'stack', { value: '' });
    return error;
  }

  /** Gives up on a run that could see too much, such as the names of locals within `with`. */
  refuse() {
    this.run.trace.discard();
  }

  /** @param {(() => unknown)[]} readers One for each of the program's public names. */
  expose(readers) {
    this.run.readers = readers;
  }

  /**
   * @param {string} from A module's specifier, quoted.
   * @param {string} accessor Empty for the whole namespace.
   */
  imported(from, accessor) {
    const { outside } = this.run;
    const name = from + accessor;
    return accessor
      ? outside.read({ key: name, name, role: '', depth: 1 }, accessor.slice(1), false)
      : outside.make({ key: name, name, role: 'namespace', depth: 0 }, 'object');
  }
}

module.exports = { Probes };
