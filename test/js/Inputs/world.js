// Seeded stand-ins for all that is outside a random function. They write down what is done to them.
'use strict';

const {Random, keys, names} = require('./programs.js');

// Neither the text of a function nor the message of an engine's error counts.
Function.prototype.toString = () => 'function';
Error.prototype.toString = function () {
  return this.name;
};

const longestTrace = 400;

class World extends Random {
  /** A `tame` world respects the assumptions: names, getters and conversions do nothing. */
  constructor(seed, tame) {
    super(seed);
    this.tame = tame;
    this.trace = [];
    this.identities = new Map([[globalThis, 'global']]);
    this.kept = [];
    this.rounds = 8;
    this.callbacks = 12;
  }

  /** Shows an object's contents as well as its identity, and runs none of its code. */
  describe(value, depth = 0) {
    if (Object(value) !== value) {
      return Object.is(value, -0) ? '-0' : `${typeof value} ${JSON.stringify(String(value))}`;
    }
    if (this.identities.get(value)?.length) return this.identities.get(value);
    if (value instanceof Error) return value.name;
    if (!this.identities.has(value)) this.identities.set(value, this.identities.size);
    const head = `${Array.isArray(value) ? 'array' : typeof value} ${this.identities.get(value)}`;
    if (depth > 1) return head;
    const isArguments = Object.prototype.toString.call(value) === '[object Arguments]';
    const parts = Object.keys(value).map((key) => {
      const property = Object.getOwnPropertyDescriptor(value, key);
      const isData = isArguments || 'value' in property;
      return `${key}: ${isData ? this.describe(value[key], depth + 1) : 'accessor'}`;
    });
    return `${head} {${parts.join(', ')}}`;
  }

  note(what, ...values) {
    if (this.trace.length < longestTrace) {
      this.trace.push(`${what}(${values.map((value) => this.describe(value)).join(', ')})`);
    }
  }

  /** Unknown code may call any closure that it was ever given, and may throw. */
  act(what, ...values) {
    this.note(what, ...values);
    for (const value of values) {
      if (typeof value === 'function' && !this.identities.get(value)?.length) this.kept.push(value);
    }
    if (this.kept.length > 0 && this.oneIn(3)) this.callBack(this.pick(this.kept));
    if (this.oneIn(25)) throw this.value();
  }

  callBack(closure) {
    if (--this.callbacks < 0) return;
    try {
      this.note('callback returned', closure.call(this.value(), this.value(), this.value()));
    } catch (error) {
      this.note('callback threw', error);
    }
  }

  primitive() {
    return this.pick([0, 1, 2, -0, NaN, '', 'p', '1', true, false, null, undefined]);
  }

  value() {
    return this.oneIn(2) ? this.thing() : this.primitive();
  }

  iterator(name) {
    let left = this.below(4);
    const next = () => {
      this.act(`${name}.next`);
      const value = this.value();
      const note = () => this.note(`${name}.value`);
      return {
        done: --left < 0,
        get value() {
          note();
          return value;
        },
      };
    };
    return {
      next,
      return: () => {
        this.act(`${name}.return`);
        return this.oneIn(8) ? 1 : {};
      },
    };
  }

  thing() {
    const name = `thing ${this.identities.size}`;
    const primitive = this.primitive();
    const contents = new Map();
    const act = (what, ...values) => this.act(`${name}.${what}`, ...values);
    const get = (_, key) => {
      if (key === Symbol.iterator)
        return () => {
          act('iterate');
          return this.iterator(name);
        };
      if (key === Symbol.toPrimitive) {
        return (hint) => (this.tame ? primitive : (act('convert', hint), this.primitive()));
      }
      if (typeof key === 'symbol') return undefined;
      if (this.tame) return contents.has(key) ? contents.get(key) : key === 'p' ? thing : primitive;
      act('get', key);
      return this.value();
    };
    // A bound function can be constructed, and has no property that the traps would have to show.
    const thing = new Proxy(function () {}.bind(), {
      get,
      set: (_, key, value) => {
        act('set', key, value);
        contents.set(key, value);
        return !this.oneIn(8);
      },
      has: (_, key) => {
        act('has', key);
        return this.oneIn(2);
      },
      deleteProperty: (_, key) => {
        act('delete', key);
        return !this.oneIn(4);
      },
      ownKeys: () => {
        act('keys');
        return keys;
      },
      getOwnPropertyDescriptor: () => ({configurable: true, enumerable: true}),
      apply: (_, receiver, values) => {
        act('call', receiver, ...values);
        return this.value();
      },
      construct: (_, values) => {
        act('new', ...values);
        return this.thing();
      },
    });
    this.identities.set(thing, name);
    return thing;
  }

  install() {
    const {act, value} = {act: this.act.bind(this), value: this.value.bind(this)};
    Object.assign(globalThis, {
      load: (...values) => {
        act('load', ...values);
        return value();
      },
      report: (...values) => act('report', ...values),
      keep: (closure) => this.kept.push(closure) && undefined,
      thing: () => this.thing(),
      more: () => {
        this.note('more');
        return --this.rounds > 0 && !this.oneIn(4);
      },
      Base: class {
        constructor(...values) {
          act('Base', ...values);
        }
        p() {
          act('Base.p', this);
        }
      },
    });
    for (const name of names) {
      let content = this.value();
      Object.defineProperty(globalThis, name, {
        configurable: true,
        get: () => (this.tame ? content : (this.act(`read ${name}`), this.value())),
        set: (given) => {
          content = given;
          if (this.tame) this.note(`write ${name}`, given);
          else this.act(`write ${name}`, given);
        },
      });
    }
  }

  /** How a generator is resumed: 'next', 'throw' or 'return', and with what. */
  resumption(yielded) {
    this.note('yield', yielded);
    if (this.kept.length > 0) this.callBack(this.pick(this.kept));
    return [this.pick(['next', 'next', 'next', 'next', 'throw', 'return']), this.value()];
  }

  /** Gives the trace of `run(receiver, arguments)`, and of the closures that it leaves behind. */
  observe(run) {
    const globals = new Set(Reflect.ownKeys(globalThis));
    this.install();
    try {
      this.note(
        'returned',
        run(
          this.value(),
          Array.from({length: this.below(4)}, () => this.value()),
        ),
      );
    } catch (error) {
      this.note('threw', error);
    }
    this.callbacks = 8;
    this.kept.slice(0, 8).forEach((closure) => this.callBack(closure));
    for (const key of Reflect.ownKeys(globalThis)) if (!globals.has(key)) delete globalThis[key];
    return this.trace;
  }
}

module.exports = {World};
