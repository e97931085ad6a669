#!/usr/bin/env node
// Seeded random functions, full of try, finally, loops and jumps, and damaged copies of them.
//
// usage: generate.js COUNT [SEED [STATEMENTS]] [--damaged]
'use strict';

/**
 * @typedef {object} Surroundings
 * @property {number} depth
 * @property {string[]} readable
 * @property {string[]} writable
 * @property {string[]} jumps The `break` and `continue` statements that are legal here.
 */

const procedures = ['load', 'save', 'send', 'check', 'report', 'close'];

/** Mulberry32. */
class Random {
  /** @param {number} seed */
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** @param {number} bound */
  below(bound) {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % bound;
  }

  /**
   * @template T
   * @param {T[]} list
   */
  pick(list) {
    return list[this.below(list.length)];
  }
}

/**
 * Writes one function. Each place at which it could be damaged is a site; the same seed with a
 * site's number gives the same function, damaged there.
 */
class Writer {
  /**
   * @param {number} seed
   * @param {number} statements
   * @param {number} damagedSite
   */
  constructor(seed, statements, damagedSite) {
    this.random = new Random(seed);
    this.statementsLeft = statements;
    this.damagedSite = damagedSite;
    this.sites = 0;
    this.names = 0;
  }

  /**
   * @param {string} sound
   * @param {string} damaged
   */
  site(sound, damaged) {
    return this.sites++ === this.damagedSite ? damaged : sound;
  }

  /** @param {Surroundings} at */
  atom(at) {
    const { random } = this;
    if (random.below(3) > 0) return this.site(random.pick(at.readable), random.pick(at.readable));
    const constant = random.pick(['0', '1', '2', '3', 'true', 'false', 'null', '"a"']);
    return this.site(constant, '4');
  }

  /** @param {Surroundings} at */
  call(at) {
    const values = Array.from({ length: this.random.below(3) }, () => this.atom(at));
    return `${this.random.pick(procedures)}(${values.join(', ')})`;
  }

  /**
   * @param {Surroundings} at
   * @returns {string}
   */
  value(at) {
    const { random } = this;
    switch (random.below(10)) {
      case 0: return `${random.pick(at.readable)} ${this.site('+', '-')} ${this.atom(at)}`;
      case 1: return `${this.condition(at)} ? ${this.call(at)} : ${this.atom(at)}`;
      case 2: return `${this.call(at)} ${this.site('||', '??')} ${this.atom(at)}`;
      case 3: case 4: case 5: return this.atom(at);
      default: return this.call(at);
    }
  }

  /**
   * @param {Surroundings} at
   * @returns {string}
   */
  condition(at) {
    const { random } = this;
    const variable = random.pick(at.readable);
    switch (random.below(10)) {
      case 0: return `${variable} ${this.site('===', '==')} ${this.atom(at)}`;
      case 1: return `${variable} ${this.site('<', '<=')} ${random.below(4)}`;
      case 2: return `${this.call(at)} ${this.site('!==', '===')} ${this.atom(at)}`;
      case 3: return `(${this.condition(at)} ${this.site('&&', '||')} ${this.condition(at)})`;
      case 4: return `(${this.condition(at)} ${this.site('||', '&&')} ${this.condition(at)})`;
      case 5: return this.site('!', '') + this.call(at);
      case 6: return this.site('', '!') + variable;
      default: return this.site('', '!') + this.call(at);
    }
  }

  /**
   * @param {Surroundings} outer
   * @param {string[]} [jumps] Those that become legal.
   * @param {string[]} [variables] Those that become readable.
   */
  statements(outer, jumps = [], variables = []) {
    const at = {
      depth: outer.depth + 1,
      readable: [...outer.readable, ...variables],
      writable: outer.writable,
      jumps: [...outer.jumps, ...jumps],
    };
    const lines = [this.statement(at)];
    while (this.statementsLeft > 0 && (at.depth === 1 || this.random.below(2) === 0)) {
      lines.push(this.statement(at));
    }
    if (this.random.below(at.depth === 1 ? 2 : 6) === 0) lines.push(this.jump(at));
    return lines.join('\n').replace(/^/gm, '  ');
  }

  /**
   * @param {Surroundings} at
   * @param {string[]} [jumps]
   * @param {string[]} [variables]
   */
  block(at, jumps, variables) {
    return `{\n${this.statements(at, jumps, variables)}\n}`;
  }

  /** @param {Surroundings} at */
  jump(at) {
    const { random } = this;
    const value = this.value(at);
    const exits = [`return ${value}`, `return ${value}`, `throw ${value}`];
    const jumps = [...exits, ...at.jumps, ...at.jumps];
    return `${this.site(random.pick(jumps), random.pick([...jumps, '']))};`;
  }

  /** @param {Surroundings} at */
  attempt(at) {
    const shape = this.random.below(3);
    const first = this.call(at);
    const body = this.statements(at);
    const head = this.site(`try {\n  ${first};\n${body}\n}`, `${first};\ntry {\n${body}\n}`);
    const error = `error${++this.names}`;
    const handler = shape === 0 ? '' : ` catch (${error}) ${this.block(at, [], [error])}`;
    if (shape === 1) return head + handler;
    const cleanup = this.block(at);
    return head + handler + this.site(` finally ${cleanup}`, ` finally {}\n${cleanup}`);
  }

  /** @param {Surroundings} at */
  loop(at) {
    const { random } = this;
    const number = ++this.names;
    const label = random.below(3) === 0 ? `loop${number}` : '';
    const jumps = ['break', 'continue', ...(label ? [`break ${label}`, `continue ${label}`] : [])];
    const head = label && `${label}: `;
    switch (random.below(6)) {
      case 0: return `${head}do ${this.block(at, jumps)} while (more());`;
      case 1: {
        const counter = `i${number}`;
        const test = `${counter} ${this.site('<', '<=')} ${random.pick(['2', '3', 'count()'])}`;
        const body = this.block(at, jumps, [counter]);
        return `${head}for (let ${counter} = 0; ${test}; ${counter}++) ${body}`;
      }
      case 2: {
        const item = `item${number}`;
        return `${head}for (const ${item} of list()) ${this.block(at, jumps, [item])}`;
      }
      case 3:
        return `${head}while (true) {\n  if (!more()) break;\n${this.statements(at, jumps)}\n}`;
      default: return `${head}while (more()) ${this.block(at, jumps)}`;
    }
  }

  /** @param {Surroundings} at */
  selection(at) {
    const { random } = this;
    const heads = ['case 0', 'case 1', random.pick(['case 2', 'default'])].slice(random.below(2));
    const cases = heads.map((head) => {
      const body = this.statements(at, ['break']);
      const end = random.below(3) > 0 ? this.site('\n  break;', '') : this.site('', '\n  break;');
      return `${head}: {\n${body}${end}\n}`;
    });
    return `switch (${random.below(2) ? this.call(at) : random.pick(at.readable)}) {\n` +
      `${cases.join('\n').replace(/^/gm, '  ')}\n}`;
  }

  /**
   * @param {Surroundings} at
   * @returns {string}
   */
  statement(at) {
    const { random } = this;
    const [simpleKinds, allKinds, deepest] = [7, 17, 4];
    const isSimple = --this.statementsLeft <= 0 || at.depth > deepest;
    switch (random.below(isSimple ? simpleKinds : allKinds)) {
      case 0: case 1: return this.site(`${this.call(at)};`, ';');
      case 2: case 3: {
        const value = this.value(at);
        return this.site(`${random.pick(at.writable)} = ${value};`, `${value};`);
      }
      case 4: {
        const declaration = `const value${++this.names} = ${this.call(at)};`;
        at.readable.push(`value${this.names}`);
        return declaration;
      }
      case 5: case 6: return `if (${this.condition(at)}) ${this.jump(at)}`;
      case 7: return `if (${this.condition(at)}) ${this.block(at)}`;
      case 8: return `if (${this.condition(at)}) ${this.block(at)} else ${this.block(at)}`;
      case 9: case 10: case 11: return this.attempt(at);
      case 12: case 13: case 14: return this.loop(at);
      case 15: return this.selection(at);
      default: {
        const label = `block${++this.names}`;
        return `${label}: ${this.block(at, [`break ${label}`])}`;
      }
    }
  }

  /** @param {string} name */
  write(name) {
    const writable = ['status', 'last', 'done'];
    const readable = ['a', 'b', ...writable];
    const body = this.statements({ depth: 0, readable, writable, jumps: [] });
    return `function ${name}(a, b) {\n  let status = 0, done = false;\n  var last;\n${body}\n}\n`;
  }
}

/**
 * @param {string} name
 * @param {number} seed
 * @param {number} statements
 * @returns {{sound: string, damaged: string}} The damage is to the text, and may do no harm.
 */
function generate(name, seed, statements) {
  const writer = new Writer(seed, statements, -1);
  const sound = writer.write(name);
  const random = new Random(~seed);
  let damaged = sound;
  for (let tries = 0; damaged === sound && tries < 100; ++tries) {
    damaged = new Writer(seed, statements, random.below(writer.sites)).write(name);
  }
  return { sound, damaged };
}

/**
 * @param {number} count
 * @param {number} [seed]
 * @param {number} [statements]
 */
function generateAll(count, seed = 1, statements = 12) {
  return Array.from({ length: count }, (_, index) =>
    ({ name: `f${index}`, ...generate(`f${index}`, seed * 100003 + index, statements) }));
}

module.exports = { Random, generateAll, procedures };

if (require.main === module) {
  /** @type {string[]} */
  const words = process.argv.slice(2);
  const [count, seed, statements] = words.filter((word) => word !== '--damaged').map(Number);
  const side = words.includes('--damaged') ? 'damaged' : 'sound';
  console.log(generateAll(count ?? 1, seed, statements).map((each) => each[side]).join('\n'));
}
