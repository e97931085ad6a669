// The standard globals of one vm context, changed so that a run is repeatable and cannot see what
// `diff` does not observe.
'use strict';

class Realm {
  /**
   * @param {any} global
   * @param {(body: Function) => Function} adopt Wraps a function in one of this realm. A promise
   *   job goes to the queue of its handler's realm, and only this realm's queue is ever run.
   */
  constructor(global, adopt) {
    this.global = global;
    this.adopt = adopt;
    this.Object = global.Object;
    this.Array = global.Array;
    this.functionPrototype = global.Function.prototype;
    this.promisePrototype = global.Promise.prototype;
    this.then = this.promisePrototype.then;
    this.constructible = adopt(() => undefined);
    /** @type {WeakSet<object>} The errors that code constructed, and the engine did not raise. */
    this.constructedErrors = new WeakSet();
    /** @type {WeakSet<object>} Looking into one of these would run code. */
    this.proxies = new WeakSet();
    /** @type {Map<object, string>} */
    this.errorPrototypes = new Map();
    /** @type {Record<string, ErrorConstructor>} */
    this.errors = {};
    /** @type {(bytes: number) => void} Told of memory that the heap's limit does not cover. */
    this.onAllocation = () => undefined;
    /** Every error's `stack` is empty, whatever limit the file sets. */
    this.hidesStacks = false;

    this.trackErrors();
    this.trackProxies();
    this.trackBuffers();
    this.stopClockAndDice();
    // Libraries find the global object by this one piece of generated code.
    this.replace(global, 'Function', {
      apply: (target, _, values) => (values.length === 1 && values[0] === 'return this'
        ? adopt(() => global) : Reflect.construct(target, values)),
    });
    this.replace(this.functionPrototype, 'toString', {
      apply(toString, receiver) {
        const text = Reflect.apply(toString, receiver, []);
        return Realm.isNative(text) ? text : 'function () {}';
      },
    });

    /** @type {Map<unknown, string>} */
    this.names = new Map();
    for (const name of Object.getOwnPropertyNames(global)) {
      const value = global[name];
      if (Object(value) !== value) continue;
      this.names.set(value, name);
      if (value.prototype) this.names.set(value.prototype, `${name}.prototype`);
    }
  }

  /** @param {string} source A function's. */
  static isNative(source) {
    return source.endsWith('{ [native code] }');
  }

  /**
   * @param {any} holder
   * @param {string} name
   * @param {ProxyHandler<any>} handler
   */
  replace(holder, name, handler) {
    const original = holder[name];
    holder[name] = new Proxy(original, handler);
    if (original.prototype) original.prototype.constructor = holder[name];
  }

  trackErrors() {
    /** @param {object} error */
    const track = (error) => {
      this.constructedErrors.add(error);
      return error;
    };
    // A hook on stack traces would be handed objects of the host.
    Object.defineProperty(this.global.Error, 'prepareStackTrace',
      { get: () => (this.hidesStacks ? () => '' : undefined), set: () => undefined });
    for (const kind of ['', 'Type', 'Range', 'Reference', 'Syntax', 'Eval', 'URI', 'Aggregate']) {
      const name = `${kind}Error`;
      this.errorPrototypes.set(this.global[name].prototype, name);
      this.errorPrototypes.set(/** @type {any} */ (globalThis)[name].prototype, name);
      this.replace(this.global, name, {
        apply: (target, _, values) => track(Reflect.construct(target, values)),
        construct: (target, values, kindOf) => track(Reflect.construct(target, values, kindOf)),
      });
      if (kind) Object.setPrototypeOf(this.global[name], this.global.Error);
      this.errors[name] = this.global[name];
    }
    Object.defineProperty(this.global, 'Error',
      { value: this.errors.Error, writable: false, configurable: false });
  }

  trackProxies() {
    this.replace(this.global.Proxy, 'revocable', {
      apply: (target, _, values) => {
        const made = Reflect.apply(target, undefined, values);
        this.proxies.add(made.proxy);
        return made;
      },
    });
    this.replace(this.global, 'Proxy', {
      construct: (target, values) => {
        const proxy = Reflect.construct(target, values);
        this.proxies.add(proxy);
        return proxy;
      },
    });
  }

  trackBuffers() {
    for (const name of Object.getOwnPropertyNames(this.global)) {
      if (!/^\w+(\d|Clamped)Array$|ArrayBuffer$/.test(name)) continue;
      this.replace(this.global, name, {
        construct: (target, values, kindOf) => {
          // The pages of a new buffer take no memory until they are written.
          const buffer = Reflect.construct(target, values, kindOf);
          this.onAllocation(buffer.byteLength);
          return buffer;
        },
      });
    }
  }

  stopClockAndDice() {
    const now = 1e12;
    this.replace(this.global.Math, 'random', { apply: () => 0.375 });
    this.replace(this.global.Date, 'now', { apply: () => now });
    this.replace(this.global, 'Date', {
      apply: () => String(new Date(now)),
      construct: (target, values, kindOf) =>
        Reflect.construct(target, values.length > 0 ? values : [now], kindOf),
    });
  }

  /** A function that can be constructed, and has no property that a proxy must report. */
  blankFunction() {
    const blank = Function.prototype.bind.call(this.constructible, undefined);
    delete blank.name;
    delete blank.length;
    return blank;
  }

  /** @param {unknown} value Whether it is one of the two functions that settle a promise. */
  isResolver(value) {
    return typeof value === 'function' && !this.proxies.has(value) &&
      Realm.isNative(Function.prototype.toString.call(value)) &&
      Object.getOwnPropertyDescriptor(value, 'name')?.value === '';
  }

  /**
   * @param {any} value
   * @returns {string | undefined} Its kind, such as `TypeError`, if the engine raised it.
   */
  engineError(value) {
    if (typeof value !== 'object' || value === null || this.proxies.has(value)) return undefined;
    const kind = this.errorPrototypes.get(Object.getPrototypeOf(value));
    const raised = kind && !this.constructedErrors.has(value) && Object.hasOwn(value, 'stack');
    return raised ? kind : undefined;
  }

  /**
   * Looks along the prototype chain without running any code.
   * @param {any} value
   * @param {(link: object) => boolean} test
   */
  someInChain(value, test) {
    for (let link = value; Object(link) === link && !this.proxies.has(link);) {
      if (test(link)) return true;
      link = Object.getPrototypeOf(link);
    }
    return false;
  }

  /** @param {unknown} value */
  isPromise(value) {
    return this.someInChain(value, (link) => link === this.promisePrototype);
  }

  /** @param {unknown} value The engine's generator object, or a transpiler's. */
  isGenerator(value) {
    return typeof value === 'object' && ['next', 'throw', 'return'].every((name) =>
      this.someInChain(value, (link) =>
        typeof Object.getOwnPropertyDescriptor(link, name)?.value === 'function'));
  }
}

module.exports = { Realm };
