// What the outside can see of the file's values, as text that is equal for equal values.
//
// An object gets a label when the outside first sees it. Two runs that agree so far have given the
// same labels, so a label stands for the object's identity in both.
'use strict';

const { Realm } = require('./realm.js');

class Observer {
  /**
   * @param {Realm} realm
   * @param {(value: unknown) => string | undefined} standInName
   */
  constructor(realm, standInName) {
    this.realm = realm;
    this.standInName = standInName;
    /** @type {Map<unknown, string>} */
    this.labels = new Map();
    /** @type {Map<string, any>} An object may have further labels here. */
    this.objects = new Map();
    /** @type {{object: any, contents: string}[]} The file's objects, as last seen. */
    this.watched = [];
    /** @type {{object: any, contents: string}[]} Those that the outside made, in no fixed order. */
    this.given = [];
    /** @type {{label: string, holder: string | undefined}[]} */
    this.functions = [];
    /** Ends each label that has a number, so that the top level counts apart from what follows. */
    this.suffix = '@top';
    this.count = 0;
    /** Properties looked at. */
    this.work = 0;
    this.kept = { watched: 0, given: 0, functions: 0 };
    /** @type {string[]} The labels given since `keep`. */
    this.recent = [];
  }

  /** @param {string} text */
  static quote(text) {
    return JSON.stringify(text).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  }

  /** @param {string | symbol} key As it follows an object: `.size` or `[0]`. */
  static accessor(key) {
    if (typeof key === 'symbol') return `[${Observer.primitive(key)}]`;
    if (/^[A-Za-z_$][\w$]*$/.test(key)) return `.${key}`;
    return `[${/^(0|[1-9]\d*)$/.test(key) ? key : Observer.quote(key)}]`;
  }

  /** @param {unknown} value */
  static primitive(value) {
    if (typeof value === 'string') return Observer.quote(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value !== 'symbol') return Object.is(value, -0) ? '-0' : String(value);
    const name = value.description ?? '';
    return /^Symbol\.\w+$/.test(name) ? name : `Symbol(${Observer.quote(name)})`;
  }

  /** Ends the top level: `rewind` comes back to here. */
  keep() {
    for (const entry of this.watched) entry.contents = this.contents(entry.object, Infinity);
    const { watched, given, functions } = this;
    this.kept = { watched: watched.length, given: given.length, functions: functions.length };
    this.recent = [];
    this.suffix = '';
    this.count = 0;
  }

  rewind() {
    for (const label of this.recent.splice(0)) {
      const object = this.objects.get(label);
      if (this.labels.get(object) === label) this.labels.delete(object);
      this.objects.delete(label);
    }
    this.watched.length = this.kept.watched;
    this.given.length = this.kept.given;
    this.functions.length = this.kept.functions;
    this.count = 0;
  }

  /**
   * @param {unknown} object
   * @param {string} wish
   * @returns {string} A label that nothing else has, by which `objects` finds it.
   */
  alias(object, wish) {
    let label = wish;
    for (let number = 2; this.objects.has(label); ++number) label = `${wish}#${number}`;
    this.objects.set(label, object);
    this.recent.push(label);
    return label;
  }

  /**
   * Watches an object that the outside made.
   * @param {object} object
   * @param {string} name
   */
  give(object, name) {
    this.labels.set(object, this.alias(object, name));
    this.given.push({ object, contents: this.contents(object, Infinity) });
  }

  /**
   * The contents of a new object follow its label, which stands between U+0001 and U+0002 so that
   * a report can drop it. An error of the engine has U+0003 in place of its message.
   * @param {any} value
   * @param {string} [path] By which the outside reached it.
   * @param {number} [depth]
   * @param {string} [holder] The label of the object that has it as a property.
   * @returns {string}
   */
  describe(value, path, depth = 0, holder) {
    if (Object(value) !== value) return Observer.primitive(value);
    const known = this.standInName(value) ?? this.labels.get(value) ?? this.standardName(value);
    if (known !== undefined) return known;
    const engineError = this.realm.engineError(value);
    if (engineError) return `${engineError} {\u0003}`;

    const isFunction = typeof value === 'function';
    const kind = isFunction ? 'function' : 'object';
    const label = this.alias(value, path ?? `${kind}${++this.count}${this.suffix}`);
    this.labels.set(value, label);
    if (isFunction) this.functions.push({ label, holder });
    const deepest = 8;
    if (depth > deepest || this.realm.proxies.has(value)) return label;
    if (this.realm.isPromise(value)) return `\u0001${label}\u0002a promise`;
    if (depth === 0 && this.realm.isGenerator(value)) return `\u0001${label}\u0002a generator`;
    const entry = { object: value, contents: '' };
    this.watched.push(entry);
    const contents = this.contents(value, depth + 1);
    entry.contents = this.contents(value, Infinity);
    if (!isFunction) return `\u0001${label}\u0002${contents}`;
    return contents === '{}' ? label : `${label} ${contents}`;
  }

  /** @param {string} label Gives an object of the file's own, which every run has at this step. */
  own(label) {
    const object = this.objects.get(label);
    return this.given.some((entry) => entry.object === object) ? undefined : object;
  }

  /** @param {any} value */
  standardName(value) {
    const name = this.realm.names.get(value);
    if (name !== undefined || typeof value !== 'function' || this.realm.proxies.has(value)) {
      return name;
    }
    if (!Realm.isNative(Function.prototype.toString.call(value))) return undefined;
    const own = Object.getOwnPropertyDescriptor(value, 'name')?.value;
    const isStandard = typeof own === 'string' && own !== '' && !own.startsWith('bound ');
    return isStandard ? `the standard ${own}` : undefined;
  }

  /**
   * @param {any} object
   * @param {number} depth
   */
  contents(object, depth) {
    const label = this.labels.get(object);
    const isArray = Array.isArray(object);
    const isFunction = typeof object === 'function';
    const parts = isFunction ? [] : this.slots(object, depth);
    const widest = 1000;
    const isLong = isArray ? object.length > widest : ArrayBuffer.isView(object);
    const keys = isLong ? [] : Reflect.ownKeys(object).slice(0, widest);
    this.work += 1 + keys.length;
    for (const key of keys) {
      // The engine computes these from the stack.
      if (key === 'stack' || (isFunction && (key === 'caller' || key === 'arguments'))) continue;
      const property = /** @type {PropertyDescriptor} */
        (Object.getOwnPropertyDescriptor(object, key));
      if (!property.enumerable && this.isImplicit(object, key, property.value)) continue;
      const accessor = Observer.accessor(key);
      const name = accessor.replace(/^\./, '');
      if (!('value' in property)) {
        for (const half of /** @type {const} */ (['get', 'set'])) {
          const text = this.describe(property[half], `${half} ${label}${accessor}`, depth, label);
          if (property[half]) parts.push(`${half} ${name}: ${text}`);
        }
        continue;
      }
      const text = this.describe(property.value, label + accessor, depth, label);
      parts.push(isArray && key === String(parts.length) ? text : `${name}: ${text}`);
    }
    // A minifier may turn a class's members into assignments, or these into those.
    if (isFunction) parts.sort();
    if (isArray && object.length !== parts.length) parts.push(`length: ${object.length}`);
    const list = isArray ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
    return (Object.isExtensible(object) ? '' : 'non-extensible ') + this.kind(object, depth) + list;
  }

  /**
   * Whether the engine gives this property to every object of the kind, unasked.
   * @param {any} object
   * @param {string | symbol} key
   * @param {any} value
   */
  isImplicit(object, key, value) {
    if (typeof object !== 'function') {
      return key === 'callee' || key === 'lastIndex' || (key === 'length' && Array.isArray(object));
    }
    if (key !== 'prototype') return key === 'name' || key === 'length';
    if (Object(value) !== value || this.realm.proxies.has(value)) return false;
    return Reflect.ownKeys(value).every((own) => own === 'constructor');
  }

  /**
   * @param {any} object
   * @param {number} depth
   */
  kind(object, depth) {
    const prototype = Object.getPrototypeOf(object);
    const standard = this.realm.names.get(prototype)?.replace('.prototype', '');
    if (standard === 'Object' || standard === 'Array' || standard === 'Function') return '';
    if (standard) return `${standard} `;
    if (typeof object === 'function' && typeof prototype !== 'function') return '';
    const path = `${this.labels.get(object)}.__proto__`;
    return `(inheriting from ${this.describe(prototype, path, depth)}) `;
  }

  /**
   * What a standard object holds outside its properties.
   * @param {any} object
   * @param {number} depth
   * @returns {string[]}
   */
  slots(object, depth) {
    const kind = this.realm.names.get(Object.getPrototypeOf(object))?.replace('.prototype', '');
    /** @param {unknown} value */
    const show = (value) => this.describe(value, undefined, depth);
    try {
      switch (kind) {
        case 'Map':
          return [...Map.prototype.entries.call(object)].map((pair) => pair.map(show).join(' => '));
        case 'Set':
          return [...Set.prototype.values.call(object)].map(show);
        case 'RegExp':
          // A minifier may escape other characters of the same pattern.
          return ['source', 'flags'].map((slot) => show(Reflect.get(RegExp.prototype, slot, object)
            .replace(/\\(?:u(\w{4})|x(\w\w)|(\W))/g, (/** @type {string[]} */ ...[, u, x, plain]) =>
              plain ?? String.fromCharCode(parseInt(u ?? x, 16)))));
        case 'Date': case 'Number': case 'String': case 'Boolean':
          return [show(Reflect.apply(globalThis[kind].prototype.valueOf, object, []))];
        default:
          return ArrayBuffer.isView(object) && kind !== 'DataView'
            ? Array.from(Uint8Array.prototype.subarray.call(object, 0, 64), show) : [];
      }
    } catch {
      // It inherits from the standard prototype, and has no such slots.
      return [];
    }
  }

  /**
   * @param {number} most How many of the file's objects to look at, the latest first.
   * @param {boolean} isThorough
   * @returns {string[]} How the objects that the outside holds have changed since it last looked.
   */
  changes(most, isThorough) {
    /** @param {{object: any, contents: string}[]} entries */
    const changed = (entries) => entries.flatMap((entry) => {
      const contents = this.contents(entry.object, 1);
      if (contents === entry.contents) return [];
      entry.contents = this.contents(entry.object, Infinity);
      return [`${this.labels.get(entry.object)} is now ${contents}`];
    });
    if (this.watched.length + this.given.length === 0) return [];
    const { watched, kept } = this;
    const first = Math.max(watched.length - most, kept.watched > most ? kept.watched : 0);
    // Few functions ever get a property, and looking at one is slow.
    const objects = watched.slice(first).filter(({ object, contents }) =>
      typeof object !== 'function' || (isThorough && (contents !== '{}' || watched.length < 5)));
    const given = [...this.given].sort((a, b) =>
      (String(this.labels.get(a.object)) < String(this.labels.get(b.object)) ? -1 : 1));
    return [...changed(objects), ...changed(given)];
  }
}

module.exports = { Observer };
