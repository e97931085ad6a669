// One stand-in: a proxy that reports what the file does to it, and answers as the choices say.
'use strict';

const { Observer } = require('./observer.js');

/**
 * @typedef {import('./outside.js').Outside} Outside
 * @typedef {'' | 'settled' | 'iterator' | 'iterate' | 'next' | 'then' | 'convert' | 'test' |
 *   'namespace'} Role Its part in one of the language's protocols.
 * @typedef {object} Identity
 * @property {string} key Names its decisions, and stays the same when other decisions change.
 * @property {string} name For people.
 * @property {Role} role
 * @property {number} depth How many properties were followed to it.
 */

/** The handler of the proxy, whose target holds what the file writes. */
class StandIn {
  /**
   * @param {Outside} outside
   * @param {Identity} identity
   */
  constructor(outside, { key, name, role, depth }) {
    this.outside = outside;
    this.key = key;
    this.name = name;
    this.role = role;
    this.depth = depth;
    /** @type {any} */
    this.proxy = null;
    /** @type {Set<string | symbol> | undefined} */
    this.deleted = undefined;
    /** @type {[number, number] | null} Where the engine last asked for its `then`. */
    this.awaitedAt = null;
  }

  /**
   * @param {any} target
   * @param {string | symbol} property
   * @param {unknown} receiver
   */
  get(target, property, receiver) {
    const { outside } = this;
    const accessor = Observer.accessor(property);
    // These are the module's exports, which a named import gives too.
    if (this.role === 'namespace') {
      return typeof property === 'symbol' || property === 'then' ? undefined
        : outside.run.probes.imported(this.name, accessor);
    }
    if (property !== Symbol.toPrimitive) outside.look(this.key + accessor, this.name + accessor);
    if (property === 'then') this.awaitedAt = outside.run.trace.here();
    if (Object.hasOwn(target, property)) return Reflect.get(target, property, receiver);
    const isInherited = typeof target === 'function'
      ? ['call', 'apply', 'bind', 'hasOwnProperty'].includes(/** @type {string} */ (property))
      : property === 'hasOwnProperty';
    return isInherited ? target[property] : this.scripted(property, accessor);
  }

  /**
   * @param {string | symbol} property
   * @param {string} accessor
   */
  scripted(property, accessor) {
    const role = this.roleOf(property);
    // Every chain of properties ends, as in `while (node = node.parent)`.
    const longestChain = 8;
    const isAbsent = role === undefined || this.deleted?.has(property) ||
      (role === '' && this.depth >= longestChain);
    if (isAbsent) return undefined;
    const identity =
      { key: this.key + accessor, name: this.name + accessor, role, depth: this.depth + 1 };
    if (role !== '') return this.outside.make(identity, 'function');
    return this.outside.read(identity, String(property), true);
  }

  /**
   * @param {string | symbol} property
   * @returns {Role | undefined} Nothing if it has no such property.
   */
  roleOf(property) {
    switch (property) {
      case Symbol.toPrimitive: return 'convert';
      case Symbol.hasInstance: return 'test';
      case Symbol.iterator: return 'iterate';
      case 'then': return this.role === 'settled' ? undefined : 'then';
      case 'next': return this.role === 'iterator' ? 'next' : '';
      default:
        return typeof property === 'symbol' && property.description?.startsWith('Symbol.')
          ? undefined : '';
    }
  }

  /**
   * @param {any} target
   * @param {string | symbol} property
   * @param {unknown} value
   * @param {any} receiver
   */
  set(target, property, value, receiver) {
    // An object of the file that inherits from this one gets a property of its own.
    if (receiver !== this.proxy) return Reflect.set({}, property, value, receiver);
    const accessor = Observer.accessor(property);
    const path = this.name + accessor;
    const text = this.outside.run.observer.describe(value, path, 0, this.name);
    this.outside.write(`${this.key}${accessor} =`, `${path} = ${text}`);
    return Reflect.set(target, property, value);
  }

  /**
   * @param {any} target
   * @param {string | symbol} property
   * @param {PropertyDescriptor} descriptor
   */
  defineProperty(target, property, descriptor) {
    const accessor = Observer.accessor(property);
    const path = this.name + accessor;
    const parts = Object.entries(descriptor).map(([field, value]) => {
      const label = field === 'value' ? path : `${field} ${path}`;
      return `${field}: ${this.outside.run.observer.describe(value, label, 0, this.name)}`;
    });
    this.outside.write(`${this.key}${accessor} =`, `define ${path} as {${parts.join(', ')}}`);
    return Reflect.defineProperty(target, property, descriptor);
  }

  /**
   * @param {any} target
   * @param {string | symbol} property
   */
  deleteProperty(target, property) {
    const accessor = Observer.accessor(property);
    this.outside.write(`delete ${this.key}${accessor}`, `delete ${this.name}${accessor}`);
    (this.deleted ??= new Set()).add(property);
    return Reflect.deleteProperty(target, property);
  }

  /**
   * @param {any} target
   * @param {string | symbol} property
   */
  has(target, property) {
    const test = `${Observer.primitive(property)} in `;
    this.outside.look(test + this.key, test + this.name);
    if (Object.hasOwn(target, property)) return true;
    if (this.deleted?.has(property) || !Object.isExtensible(target)) return false;
    return !this.outside.denies(test + this.key, test + this.name);
  }

  /**
   * @param {any} target
   * @param {string | symbol} property
   */
  getOwnPropertyDescriptor(target, property) {
    const own = Object.getOwnPropertyDescriptor(target, property);
    if (own || !this.has(target, property)) return own;
    const value = this.role === 'namespace' ? this.get(target, property, this.proxy)
      : this.scripted(property, Observer.accessor(property));
    return { value, writable: true, enumerable: true, configurable: true };
  }

  /** @param {any} target */
  ownKeys(target) {
    const { trace } = this.outside.run;
    this.outside.look(`keys of ${this.key}`, `the keys of ${this.name}`);
    const chosen = Object.isExtensible(target) && trace.choose(`keys of ${this.key}`, 'keys');
    if (!chosen) return Reflect.ownKeys(target);
    trace.remark(`${this.name} has the keys ${chosen}`);
    return [...new Set([...JSON.parse(chosen), ...Reflect.ownKeys(target)])];
  }

  /**
   * @param {any} _
   * @param {unknown} receiver
   * @param {unknown[]} values
   */
  apply(_, receiver, values) {
    const { outside } = this;
    const { observer, realm } = outside.run;
    const owner = outside.standIns.get(receiver);
    if (owner && this.role === 'convert') return outside.convert(owner, String(values[0]));
    if (owner && this.role === 'test') {
      // Only a stand-in has the same name whether or not this test is observed.
      const tested = outside.standIns.get(values[0]);
      const test = ` instanceof ${owner.name}`;
      return tested && !outside.denies(`${tested.key} instanceof ${owner.key}`, tested.name + test);
    }
    const isAwaited = this.role === 'then' && values.length === 2 &&
      values.every((value) => realm.isResolver(value));
    if (owner && isAwaited) {
      return outside.run.suspend(owner, /** @type {Function[]} */ (values));
    }
    const list = [receiver, ...values].map((value) => observer.describe(value));
    const rest = this.name.startsWith(list[0]) ? this.name.slice(list[0].length) : '';
    let callee = this.name;
    if (receiver === undefined) {
      if (/^[^"].*[.[]/.test(callee)) callee = `(0, ${callee})`;
    } else if (!/^(\.[^.[]*|\[.*\](@\d+)?)$/.test(rest)) {
      return outside.call(this, `${callee}.call(${list.join(', ')})`, false);
    }
    return outside.call(this, `${callee}(${list.slice(1).join(', ')})`, false);
  }

  /**
   * @param {any} _
   * @param {unknown[]} values
   */
  construct(_, values) {
    const list = values.map((value) => this.outside.run.observer.describe(value));
    return this.outside.call(this, `new ${this.name}(${list.join(', ')})`, true);
  }
}

module.exports = { StandIn };
