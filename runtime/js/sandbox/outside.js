// Scripted stand-ins for all that is outside the file.
//
// What a stand-in does depends only on the choices and on the observed steps so far. So an
// operation that is not observed, such as getting a property under `pure-getters`, may be moved,
// repeated or dropped without any effect on the rest of the run.
'use strict';

const { Observer } = require('./observer.js');
const { StandIn } = require('./standin.js');

/**
 * @typedef {import('./run.js').Run} Run
 * @typedef {import('./standin.js').Identity} Identity
 * @typedef {import('./standin.js').Role} Role
 */

class Outside {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    /** @type {Map<unknown, StandIn>} By proxy. */
    this.standIns = new Map();
    /** @type {Map<string, unknown>} By key. */
    this.values = new Map();
    /** @type {Map<string, unknown>} The free names that the file has assigned. */
    this.assigned = new Map();
    /** @type {Map<string, number>} */
    this.counts = new Map();
    /** @type {Set<string>} */
    this.remarked = new Set();
    /** @type {unknown[]} The arguments and results so far, which a later one may repeat. */
    this.handed = [];
    /** @type {Map<unknown, string>} The last decision that gave each of them. */
    this.origins = new Map();
    /** The calls and writes so far. A property may change at each. */
    this.epoch = 0;
    /** @type {string[] | null} The keys of the values made since the top level ended. */
    this.recent = null;
    /** @type {{key: string, value: unknown}} */
    this.latest = { key: '', value: this };
  }

  /** Comes back to the end of the top level, or marks it. */
  rewind() {
    for (const key of this.recent ?? []) {
      this.standIns.delete(this.values.get(key));
      this.values.delete(key);
    }
    this.recent = [];
    this.counts.clear();
    this.handed = [];
    this.origins.clear();
    this.epoch = 0;
  }

  /** @param {string} stem Gives `stem1`, then `stem2`. */
  numbered(stem) {
    const count = (this.counts.get(stem) ?? 0) + 1;
    this.counts.set(stem, count);
    return stem + count + this.run.observer.suffix;
  }

  /**
   * @param {Identity} identity
   * @param {string} choice A literal after `=`, or a kind of object.
   * @returns {any}
   */
  make(identity, choice) {
    if (choice[0] === '=') return Outside.literal(choice);
    if (this.values.has(identity.key)) return this.values.get(identity.key);
    const { realm, observer, trace } = this.run;
    trace.spend(10);
    /** @type {any} */
    let value;
    if (choice.startsWith('array ') && identity.depth < 3) {
      value = new realm.Array();
      for (let index = 0; index < Number(choice.slice('array '.length)); ++index) {
        const [key, name] = [`${identity.key}[${index}]`, `${identity.name}[${index}]`];
        value[index] = this.make({ key, name, role: '', depth: identity.depth + 1 },
          trace.choose(key, 'property'));
      }
      observer.give(value, identity.name);
    } else if (Object.hasOwn(realm.errors, choice)) {
      value = new realm.errors[choice]('scripted');
      observer.give(value, identity.name);
    } else {
      const standIn = new StandIn(this, identity);
      value = new Proxy(this.target(choice), standIn);
      standIn.proxy = value;
      this.standIns.set(value, standIn);
      realm.proxies.add(value);
    }
    this.values.set(identity.key, value);
    this.recent?.push(identity.key);
    return value;
  }

  /** @param {string} choice */
  target(choice) {
    const { realm, observer, isLoaded } = this.run;
    const [, name] = /^an instance of (.*)/.exec(choice) ?? [];
    if (!name) return choice === 'object' ? new realm.Object() : realm.blankFunction();
    const own = isLoaded ? observer.own(name) : undefined;
    const maker = own ?? [...realm.names].find((entry) => entry[1] === name)?.[0];
    const prototype = typeof maker === 'function' &&
      Object.getOwnPropertyDescriptor(maker, 'prototype')?.value;
    return Object.create(Object(prototype) === prototype ? prototype : realm.Object.prototype);
  }

  /** @param {string} choice */
  static literal(choice) {
    const text = choice.slice(1);
    if (text === 'undefined') return undefined;
    if (/^-?\d+n$/.test(text)) return BigInt(text.slice(0, -1));
    return /^["tfn]/.test(text) ? JSON.parse(text) : Number(text);
  }

  /**
   * How a value that `make` gave for `choice` is introduced to the reader.
   * @param {unknown} value
   * @param {string} choice
   */
  introduce(value, choice) {
    const { observer } = this.run;
    const name = observer.describe(value);
    if (!this.run.trace.hasPlaces) return name;
    if (choice === 'object') return `${name} (an object)`;
    if (choice.startsWith('an ')) return `${name} (${choice})`;
    const given = observer.given.find((entry) => entry.object === value);
    return given && choice[0] !== '@' ? `${name} = ${given.contents}` : name;
  }

  /**
   * An argument, a result or a thrown value. Unlike a property, it may be one seen before.
   * @param {string} key
   * @param {string} name
   * @param {Role} [role]
   * @returns {{value: any, text: string}}
   */
  hand(key, name, role = '') {
    const isInLoop = /#([3-9]|\d\d+)$/.test(key);
    const choice = this.run.trace.choose(key, isInLoop ? 'again' : 'value');
    let value;
    if (choice[0] !== '@') {
      value = this.make({ key, name, role, depth: 0 }, choice);
    } else if (role !== 'settled') {
      value = /^@\d+$/.test(choice) ? this.handed.at(-1 - Number(choice.slice(1)))
        : this.run.observer.own(choice.slice(1));
    }
    this.handed.push(value);
    this.origins.set(value, key);
    this.latest = { key, value };
    return { value, text: this.introduce(value, choice) };
  }

  /**
   * @param {string} key
   * @param {string} hint
   * @returns {string} What tells its value now from earlier ones, if it is chosen to change.
   */
  version(key, hint) {
    const changes = this.epoch > 0 && this.run.trace.choose(`${key} changes`, 'changes', hint);
    return changes ? `@${this.epoch}${this.run.observer.suffix}` : '';
  }

  /**
   * The value of a property or of a free name.
   * @param {Identity} identity
   * @param {string} hint
   * @param {boolean} mayChange
   */
  read(identity, hint, mayChange) {
    const { trace } = this.run;
    // Minifiers count the console among the standard globals, and move calls past `console.log`.
    if (/^(console(\.\w+)?|import)$/.test(identity.key)) return this.make(identity, '');
    if (identity.key === 'import.meta') return this.make(identity, 'object');
    if (this.run.program.isCommonJs && /^(require|module|(module\.)?exports)$/.test(identity.key)) {
      const name = identity.key.replace('module.', '');
      return this.make({ key: name, name, role: '', depth: 0 }, name === 'require' ? '' : 'object');
    }
    if (identity.key === 'import.meta.url') return 'file:///folder/file.js';
    if (this.run.program.parameters.includes(identity.key)) {
      return identity.key === '__dirname' ? '/folder' : '/folder/file.js';
    }
    const version = mayChange ? this.version(identity.key, hint) : '';
    const [key, name] = [identity.key + version, identity.name + version];
    const choice = trace.choose(key, 'property', hint);
    const value = this.make({ ...identity, key, name }, choice);
    this.latest = { key, value };
    if (choice || version) {
      this.remarkOnce(key, () => {
        const text = this.introduce(value, choice);
        // "x is x (an object)" says more than it needs to.
        const rest = text.startsWith(`${identity.name} `) && text.slice(identity.name.length + 1);
        return `${identity.name} is ${rest ? rest.replace(/^= |^\((.*)\)$/, '$1') : text}`;
      });
    }
    return value;
  }

  /**
   * @param {string} key
   * @param {() => string} text
   */
  remarkOnce(key, text) {
    if (!this.run.trace.hasPlaces || this.remarked.has(key)) return;
    this.remarked.add(key);
    this.run.trace.remark(text());
  }

  /**
   * @param {string} key
   * @param {string} test
   */
  denies(key, test) {
    const current = key + this.version(key, '');
    const denied = this.run.trace.choose(current, 'either') !== '';
    if (denied) this.remarkOnce(current, () => `${test} is false`);
    return denied;
  }

  /** @param {string} name */
  getName(name) {
    if (name !== 'import') this.look(`name ${name}`, name);
    if (this.assigned.has(name)) return this.assigned.get(name);
    return this.read({ key: name, name, role: '', depth: 0 }, name, this.run.isStrict);
  }

  /**
   * @param {string} name
   * @param {unknown} value
   */
  setName(name, value) {
    const text = `${name} = ${this.run.observer.describe(value, name)}`;
    if (this.run.isStrict) {
      this.write(`${name} =`, text);
    } else {
      this.run.trace.observe(text);
    }
    this.assigned.set(name, value);
  }

  /**
   * @param {StandIn} standIn
   * @param {string} hint
   */
  convert(standIn, hint) {
    const { trace } = this.run;
    const base = `${standIn.key} as a primitive`;
    this.look(base, `${standIn.name} as a primitive (hint ${hint})`);
    const isSpecial = hint === 'string' && trace.choose(`${base} depends on the hint`, 'rarely');
    const key = isSpecial ? `${standIn.key} as a string` : base;
    const choice = trace.choose(key, 'primitive');
    const value = choice ? Outside.literal(choice) : `<${standIn.name}${isSpecial ? ' text' : ''}>`;
    this.latest = { key, value };
    if (choice || isSpecial) {
      this.remarkOnce(key, () => `${standIn.name} converts to ${Observer.primitive(value)}` +
        (isSpecial ? ' as a string' : ''));
    }
    return value;
  }

  /**
   * An operation that the assumptions make pure.
   * @param {string} key
   * @param {string} text
   */
  look(key, text) {
    this.run.trace.spend(5);
    if (this.run.isStrict) this.write(`get ${key}`, `reads ${text}`);
  }

  /**
   * @param {string} key
   * @param {string} text
   */
  write(key, text) {
    const step = this.run.trace.observe(text);
    ++this.epoch;
    this.mayThrow(this.numbered(`${key}#`), step, 'rarely');
  }

  /**
   * @param {string} key
   * @param {import('./trace.js').Step} step
   * @param {import('./trace.js').Decision} decision
   */
  mayThrow(key, step, decision) {
    if (!this.run.trace.choose(`${key} throws`, decision)) return;
    const { value, text } = this.hand(`${key} error`, this.numbered('error'));
    step.text += ` throws ${text}`;
    throw value;
  }

  /**
   * @param {StandIn} callee
   * @param {string} text
   * @param {boolean} constructs
   */
  call(callee, text, constructs) {
    const { run } = this;
    let step = run.trace.observe(text);
    const key = this.numbered(`${callee.key}#`);
    run.probes.visitCallee(callee.key);
    run.observeChanges(false);
    ++this.epoch;
    // `import()` runs nothing and throws nothing before its promise is settled.
    const imports = callee.key === 'import';
    if (!imports && run.callBack(key, callee.name)) {
      step = run.trace.observe(`then ${callee.name}`, step.place);
    }
    if (!imports) this.mayThrow(key, step, 'throws');

    const name = this.numbered(callee.role === 'iterate' ? 'iterator' : 'result');
    if (callee.role === 'next') return this.nextResult(key, name, step);
    if (constructs || imports || callee.role === 'iterate') {
      step.text += ` returns ${name}`;
      const role = callee.role === 'iterate' ? 'iterator' : '';
      return this.make({ key, name, role, depth: 0 }, 'object');
    }
    const result = this.hand(key, name);
    step.text += ` returns ${result.text}`;
    return result.value;
  }

  /**
   * @param {string} key
   * @param {string} name
   * @param {import('./trace.js').Step} step
   */
  nextResult(key, name, step) {
    const result = new this.run.realm.Object();
    // Unless it is told otherwise, an iterator gives one item.
    const isFirst = /#1(@top)?$/.test(key);
    result.done = isFirst === (this.run.trace.choose(`${key} ends`, 'either') !== '');
    const item = result.done ? undefined : this.hand(key, name);
    result.value = item?.value;
    step.text += item ? ` gives ${item.text}` : ' is done';
    return result;
  }
}

module.exports = { Outside };
