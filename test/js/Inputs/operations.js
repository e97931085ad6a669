// What each operation of frontend/js/Operations.def stands for, in JavaScript itself.
'use strict';

const absent = Symbol('absent');
const sloppy = (...text) => new Function(...text);
const sloppySet = sloppy('o', 'k', 'v', 'o[k] = v');
const sloppyDelete = sloppy('o', 'k', 'return delete o[k]');
const keysOf = sloppy('return function* (o) { for (const k in o) yield k; }')();

/** A numeral that is no JavaScript value. */
class Label {
  constructor(text) {
    this.text = text;
  }
}

const conversions = {
  key: (value) => Reflect.ownKeys({[value]: 0})[0],
  '++': (value) => ++value,
  '--': (value) => --value,
  numeric: (value) => value++,
  text: (value) => value + '',
  template: (value) => `${value}`,
};

function operate({text}, left, ...right) {
  if (left instanceof Label) return this.privateMap(left).has(right[0]);
  if (text in conversions) return conversions[text](left);
  const source = right.length === 0 ? `${text} a` : `a ${text} b`;
  return (operate[source] ??= sloppy('a', 'b', `return ${source}`))(left, ...right);
}

function define(object, sort, key, value, enumerable) {
  const property = sort === 'get' || sort === 'set' ? {[sort]: value} : {value, writable: true};
  if (sort === 'prototype') Reflect.setPrototypeOf(object, value);
  else Object.defineProperty(object, key, {...property, enumerable, configurable: true});
}

/** One run of one translated function. Its methods are the operations. */
class Activation {
  /**
   * `cells` maps the name of each cell to a box, and the label of each enclosing function to its
   * closure. `machine.run(function, activation)` runs a translation.
   */
  constructor(machine, called, cells, receiver, values, newTarget) {
    Object.assign(this, {machine, given: receiver, values, target: newTarget});
    this.cells = new Map(cells);
    for (const name of called.cells) this.cells.set(name, {name});
    this.firstCells = new Map(this.cells);
    this.made = new Map();
    this.aliases = [];
  }

  /** A pure operation gives one answer in a run, however often it is asked. */
  once(key, make) {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key);
  }

  box({text}) {
    if (text.startsWith('argument ')) return this.alias(Number(text.slice('argument '.length)));
    if (!text.startsWith('global ')) return this.cells.get(text);
    const name = text.slice('global '.length);
    return {
      get value() {
        return globalThis[name];
      },
      set value(value) {
        globalThis[name] = value;
      },
    };
  }

  alias(index) {
    return (this.aliases[index] ??= {value: this.values[index]});
  }

  privateMap(label) {
    return (this.box(label).value ??= new WeakMap());
  }

  argument(index) {
    return this.values[index];
  }
  restArguments(index) {
    return this.once('rest', () => this.values.slice(index));
  }
  receiver() {
    return this.given;
  }
  newTarget() {
    return this.target;
  }
  boxed(value) {
    return this.once(value, () => Object(value ?? globalThis));
  }

  argumentsObject(isMapped) {
    return this.once('arguments', () => {
      const object = Object.defineProperties(
        {},
        {
          length: {value: this.values.length, writable: true},
          [Symbol.iterator]: {value: Array.prototype.values},
          [Symbol.toStringTag]: {value: 'Arguments'},
        },
      );
      this.values.forEach((value, index) => {
        const own = {value};
        const box = () => (isMapped ? this.alias(index) : own);
        Object.defineProperty(object, index, {
          enumerable: true,
          get: () => box().value,
          set: (given) => {
            box().value = given;
          },
        });
      });
      return object;
    });
  }

  steady(cell) {
    return this.once(cell, () => this.box(cell).value);
  }
  load(cell) {
    return this.box(cell).value;
  }
  store(cell, value) {
    this.box(cell).value = value;
  }
  renew(cell) {
    this.cells.set(cell.text, {});
  }
  renewKeeping(cell) {
    this.cells.set(cell.text, {value: this.load(cell)});
  }

  aliasArgument(cell, index) {
    this.aliases[index] = Object.assign(this.box(cell), {value: this.values[index]});
  }

  getName(cell) {
    if (!(cell.text.slice('global '.length) in globalThis)) throw new ReferenceError();
    return this.load(cell);
  }

  getNameIfAny(cell) {
    return this.load(cell);
  }
  setName(cell, value) {
    this.store(cell, value);
  }

  allocate() {
    return {cells: new Map(this.cells)};
  }

  makeClosure(label, cells, constructs) {
    const {machine} = this;
    const called = machine.functions.get(label.text);
    const enter = (receiver, values, newTarget) => {
      const activation = new Activation(machine, called, cells, receiver, values, newTarget);
      // An arrow has the `super` of the method around it.
      if (closure.home)
        (activation.cells.set('method', activation),
          activation.firstCells.set('method', activation));
      activation.called = closure;
      return [machine.run(called, activation), activation];
    };
    const closure = constructs
      ? function (...values) {
          return enter(this, values, new.target)[0];
        }
      : {
          method(...values) {
            return enter(this, values)[0];
          },
        }.method;
    Object.defineProperties(closure, {enter: {value: enter}, home: {writable: true}});
    cells.set(label.text, closure);
    return closure;
  }

  closure(identity, label, sort) {
    return this.once(identity, () =>
      this.makeClosure(
        label,
        new Map(identity.cells ?? this.firstCells),
        sort.text === 'constructor',
      ),
    );
  }

  staticClosure(label) {
    return this.makeClosure(label, new Map(this.cells), false);
  }
  enclosing(label) {
    return this.cells.get(label.text);
  }
  withElement(list = [], value) {
    return [...list, value];
  }
  withProperty(list = [], sort, key, value) {
    return [...list, [sort.text, key, value]];
  }
  withAll(list = [], more) {
    return [...list, ...more];
  }
  elementsOf(iterable) {
    return [...iterable];
  }
  templateObject(site) {
    return (site.object ??= Object.freeze(JSON.parse(site.text.match(/\[.*\]/)[0])));
  }

  engineError(identity, {text}) {
    this.machine.readsEarly ||= text === 'ReferenceError' && Boolean(this.called);
    return this.once(identity, () => new globalThis[text]());
  }

  propertiesOf(object, taken = []) {
    const leftOut = taken.map(conversions.key);
    const source = Object(object);
    return Reflect.ownKeys(source)
      .filter(
        (key) => !leftOut.includes(key) && Object.getOwnPropertyDescriptor(source, key)?.enumerable,
      )
      .map((key) => ['value', key, source[key]]);
  }

  makeArray(identity, list = []) {
    return this.once(identity, () => [...list]);
  }

  makeObject(identity, list = []) {
    return this.once(identity, () => {
      const object = {};
      for (const [sort, key, value] of list)
        if (sort !== 'layout') define(object, sort, key, value, true);
      return object;
    });
  }

  inherit(parent) {
    return Object.getPrototypeOf(class extends parent {}.prototype);
  }

  addFields(object, members) {
    for (const [sort, key, given] of members) {
      const value = typeof given === 'function' ? given.call(object) : given;
      if (key instanceof Label) this.privateMap(key).set(object, value);
      else if (!sort.endsWith('block')) define(object, 'value', key, value, true);
    }
  }

  makeClass(identity, parent, prototype, list = []) {
    return this.once(identity, () => {
      const maker = Object.assign(Object.create(this), {cells: identity.cells ?? this.firstCells});
      const body = list.find(([sort]) => sort === 'constructor')?.[2];
      const addFields = (object) => {
        maker.addFields(
          object,
          list.filter(([sort]) => sort === 'field'),
        );
        return object;
      };
      function made(...values) {
        if (!new.target) throw new TypeError();
        if (parent === absent)
          return (addFields(this), body?.enter(this, values, new.target), this);
        if (!body) return addFields(Reflect.construct(parent, values, new.target));
        // `this` is a pure operation, so the object must be there before the parent has run.
        const [result, activation] = body.enter(this, values, new.target);
        if (Object(result) !== result) activation.requireThis();
        return Object(result) === result ? result : this;
      }
      if (parent !== absent) {
        Object.setPrototypeOf(made.prototype, prototype);
        Object.setPrototypeOf(made, parent ?? Function.prototype);
      }
      for (const [sort, key, value] of list) {
        const home = sort.startsWith('static') ? made : made.prototype;
        if (typeof value === 'function') value.home = {home, made, addFields};
        if (/value|get|set/.test(sort))
          define(home, sort.replace('static ', ''), key, value, false);
      }
      const statics = list.filter(([sort]) => /static (field|block)/.test(sort));
      return Object.defineProperty(made, 'initialize', {
        value: () => maker.addFields(made, statics),
      });
    });
  }

  initializeClass(made) {
    made.initialize();
  }
  get home() {
    return this.cells.get('method').called.home;
  }
  parentClass() {
    return Object.getPrototypeOf(this.home.made);
  }

  requireThis() {
    if (!this.cells.get('method').hasThis) throw this.engineError({}, {text: 'ReferenceError'});
  }

  constructSuper(parent, list = []) {
    const method = this.cells.get('method');
    if (parent !== globalThis.Base) this.machine.giveUp();
    Reflect.construct(parent, list, method.target);
    if (method.hasThis) throw new ReferenceError();
    method.hasThis = true;
    this.home.addFields(method.given);
  }

  getSuper(receiver, key) {
    return Reflect.get(Object.getPrototypeOf(this.home.home), key, receiver);
  }

  setSuper(receiver, key, value) {
    if (!Reflect.set(Object.getPrototypeOf(this.home.home), key, value, receiver))
      throw new TypeError();
  }

  get(object, key) {
    if (!(key instanceof Label)) return object[key];
    if (!this.privateMap(key).has(object)) throw new TypeError();
    return this.privateMap(key).get(object);
  }

  peek(object, key) {
    return object[key];
  }

  set(object, key, value, isStrict) {
    if (key instanceof Label) (this.get(object, key), this.privateMap(key).set(object, value));
    else if (isStrict) object[key] = value;
    else sloppySet(object, key, value);
  }

  remove(object, key, isStrict) {
    return isStrict ? delete object[key] : sloppyDelete(object, key);
  }
  call(callee, receiver, ...values) {
    return Reflect.apply(callee, receiver, values);
  }
  construct(callee, ...values) {
    return Reflect.construct(callee, values);
  }
  callWithList(callee, receiver, list = []) {
    return Reflect.apply(callee, receiver, list);
  }
  constructWithList(callee, list = []) {
    return Reflect.construct(callee, list);
  }
  concatenated(left, right) {
    return left + right;
  }
  typeOf(value) {
    return typeof value;
  }

  enumerate(object) {
    return this.iterate(keysOf(object));
  }

  iterate(iterable) {
    const iterator = iterable[Symbol.iterator]();
    return {iterator, next: iterator.next, isDone: false};
  }

  step(record, reads) {
    if (record.isDone) return undefined;
    record.isDone = true;
    const result = Reflect.apply(record.next, record.iterator, []);
    if (result.done) return undefined;
    const value = reads ? result.value : undefined;
    record.isDone = false;
    return value;
  }

  skip(record) {
    this.step(record, false);
  }

  next(record, otherwise) {
    const value = this.step(record, true);
    return record.isDone ? otherwise : value;
  }

  drain(record) {
    const values = [];
    for (let value; (value = this.next(record, absent)) !== absent;) values.push(value);
    return values;
  }

  close(record) {
    if (record.isDone) return;
    record.isDone = true;
    const result = record.iterator.return ? record.iterator.return() : {};
    if (Object(result) !== result) throw new TypeError();
  }

  abandon(record) {
    try {
      this.close(record);
    } catch {
      // The error that is already on its way wins.
    }
  }

  start() {}
  mustReturn() {
    return this.resumedBy === 'return';
  }

  yield(value) {
    const [way, given] = this.machine.world.resumption(value);
    this.resumedBy = way;
    if (way === 'throw') throw given;
    return given;
  }
}

Object.assign(Activation.prototype, {
  operate,
  compare: operate,
  computed: operate,
  compared: operate,
  evaluated: operate,
  related: operate,
});

module.exports = {Activation, Label, absent};
