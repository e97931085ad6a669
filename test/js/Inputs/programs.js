// Seeded random functions that use what `excc diff` translates. Names come from a small pool, so
// shadowing, hoisting, capture and early reads all arise by chance.
'use strict';

const names = ['a', 'b', 'c', 'd', 'e'];
const keys = ['p', 'q'];
const literals = [
  '0',
  '1',
  '2',
  '-1',
  '-0',
  '1.5',
  '""',
  '"p"',
  '"1"',
  '"u"',
  'true',
  'false',
  'null',
  'void 0',
  'undefined',
  'NaN',
  '"undefined"',
  '1e21',
  '"\\ud800"',
  '4294967295',
];
const binaryOperators = [
  '+',
  '+',
  '+',
  '-',
  '*',
  '/',
  '%',
  '&',
  '|',
  '^',
  '<<',
  '>>',
  '>>>',
  '<',
  '>',
  '<=',
  '>=',
  '==',
  '!=',
  '===',
  '!==',
  '===',
  'in',
  'instanceof',
];
const typeTests = ['== "undefined"', '> "u"', '< "u"', '!== "number"'];
const assignmentOperators = ['=', '=', '=', '=', '+=', '-=', '|=', '&&=', '||=', '??='];

/** These stand where each function starts, so that a trial run can count calls. */
const entry = '/*entry*/';
const valueEntry = '/*value*/';

/** A linear congruential generator. */
class Random {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  }

  below(bound) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(list) {
    return list[this.below(list.length)];
  }
}

class Writer extends Random {
  /** A `tame` function respects the assumptions: it has no BigInt and no name that is missing. */
  constructor(seed, tame) {
    super(seed);
    this.tame = tame;
    this.size = 30 + this.below(60);
    this.labels = 0;
  }

  choose(...choices) {
    return this.pick(choices.filter(Boolean))();
  }

  several(most, make, separator = ', ') {
    return Array.from({length: this.below(most + 1)}, make).join(separator);
  }

  name() {
    return this.pick(names);
  }

  atom(at) {
    if (this.oneIn(40)) return this.tame ? 'this' : this.pick(['this', '1n', 'missing']);
    if (at.hasArguments && this.oneIn(12)) {
      return this.pick(['arguments[0]', 'arguments[1]', 'arguments.length', 'arguments']);
    }
    return this.oneIn(3) ? `(${this.pick(literals)})` : this.name();
  }

  member(at) {
    if (at.hasSuper && this.oneIn(4)) return `super.${this.pick(keys)}`;
    if (at.hasPrivate && this.oneIn(3)) return 'this.#x';
    if (at.hasArguments && this.oneIn(8)) return `arguments[${this.below(2)}]`;
    const object = this.oneIn(2) ? 'thing()' : this.expression(at);
    return this.oneIn(3) ? `${object}[${this.expression(at)}]` : `${object}.${this.pick(keys)}`;
  }

  target(at) {
    return this.oneIn(4) ? this.member(at) : this.name();
  }

  key(at) {
    return this.oneIn(4) ? `[${this.expression(at)}]` : this.pick(keys);
  }

  pattern(at, leaf) {
    const element = () =>
      (this.oneIn(8) ? this.pattern(at, leaf) : leaf()) +
      (this.oneIn(3) ? ` = ${this.expression(at)}` : '');
    const isArray = this.oneIn(2);
    const parts = Array.from({length: this.below(3)}, () =>
      isArray ? (this.oneIn(6) ? '' : element()) : `${this.key(at)}: ${element()}`,
    );
    if (this.oneIn(4)) parts.push(`...${leaf()}`);
    return isArray ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
  }

  list(at) {
    return this.several(2, () =>
      this.oneIn(10) ? `...${this.iterable(at)}` : this.expression(at),
    );
  }

  iterable(at) {
    return this.choose(
      () => 'thing()',
      () => 'thing()',
      () => `[${this.list(at)}]`,
      () => this.atom(at),
    );
  }

  parameters(at) {
    const free = [...names];
    const leaf = () => free.splice(this.below(free.length), 1)[0] ?? 'z';
    const isPlain = !this.oneIn(3);
    const list = Array.from({length: this.below(4)}, () =>
      isPlain
        ? leaf()
        : this.choose(
            leaf,
            () => `${leaf()} = ${this.expression(at)}`,
            () => this.pattern(at, leaf),
          ),
    );
    if (!isPlain && this.oneIn(3)) list.push(`...${leaf()}`);
    return list.join(', ');
  }

  body(at) {
    const directive = this.oneIn(8) ? '"use strict"; ' : '';
    const result = this.oneIn(3) ? '' : `return ${this.expression(at)};`;
    return `{ ${directive}${entry} ${this.statements({...at, jumps: []}, 3)} ${result} }`;
  }

  signatureAndBody(extra = {}) {
    const at = {hasArguments: this.oneIn(3), ...extra};
    return `(${this.parameters(at)}) ${this.body(at)}`;
  }

  closure(at) {
    const inside = {...at, yields: false};
    return this.choose(
      () => `(function ${this.oneIn(3) ? this.name() : ''}${this.signatureAndBody()})`,
      () => `((${this.parameters(inside)}) => ${this.body(inside)})`,
      () => `(() => ${valueEntry} ${this.expression(inside)})`,
    );
  }

  objectLiteral(at) {
    return `({${this.several(3, () =>
      this.choose(
        () => `${this.key(at)}: ${this.expression(at)}`,
        () => this.name(),
        () => `...${this.expression(at)}`,
        () => `${this.key(at)}${this.signatureAndBody()}`,
        !this.tame && (() => `get ${this.key(at)}() ${this.body({})}`),
      ),
    )}})`;
  }

  classLiteral(at, name) {
    const inside = {hasSuper: true, hasPrivate: this.oneIn(2)};
    const isDerived = this.oneIn(3);
    const hasAnyParent = isDerived && this.oneIn(4);
    // V8 evaluates the keys before it checks the parent, and the standard after.
    const key = () => (hasAnyParent ? this.pick(keys) : this.key(at));
    const prefix = () => (this.oneIn(3) ? 'static ' : '');
    const start = isDerived ? `${this.statement({jumps: []})} super(${this.list({})});` : '';
    const members = [
      inside.hasPrivate ? `#x = ${this.expression({})};` : '',
      this.oneIn(2)
        ? ''
        : `constructor(a) { ${entry} ${start} report(this, ${this.expression(inside)}); }`,
      this.several(
        3,
        () =>
          this.choose(
            () => `${prefix()}${key()}${this.signatureAndBody(inside)}`,
            () => `${prefix()}${key()} = ${valueEntry} ${this.expression(inside)};`,
            () => `static { ${this.statement({...inside, jumps: []})} }`,
          ),
        ' ',
      ),
    ];
    const parent = isDerived ? `extends (${hasAnyParent ? this.expression(at) : 'Base'})` : '';
    return `class ${name} ${parent} { ${members.join(' ')} }`;
  }

  expression(at) {
    if (--this.size < 0 || this.oneIn(4)) return this.atom(at);
    const next = () => this.expression(at);
    const call = () => `${this.pick(['load', 'report'])}(${this.list(at)})`;
    const binary = () => `(${next()} ${this.pick(binaryOperators)} ${next()})`;
    const assignment = () => `(${this.target(at)} ${this.pick(assignmentOperators)} ${next()})`;
    const constructor = () => (this.oneIn(2) ? this.classLiteral(at, this.name()) : next());
    const link = () =>
      this.choose(
        () => `?.${this.pick(keys)}`,
        () => `.${this.pick(keys)}`,
        () => `?.(${this.list(at)})`,
        () => `?.[${next()}]`,
      );
    return this.choose(
      call,
      call,
      call,
      binary,
      binary,
      binary,
      assignment,
      assignment,
      () => `(${next()} ${this.pick(['&&', '||', '??'])} ${next()})`,
      () => `(${next()} ? ${next()} : ${next()})`,
      () => `(${this.pick(['!', '!', '!!', '-', '+', '~', 'void ', 'typeof '])}${next()})`,
      () => `(typeof ${this.atom(at)} ${this.pick(typeTests)})`,
      () =>
        this.oneIn(2)
          ? `(${this.target(at)}${this.pick(['++', '--'])})`
          : `(${this.pick(['++', '--'])}${this.target(at)})`,
      () =>
        this.choose(
          () => `(${next()}, ${next()})`,
          () => `\`x\${${next()}}y\${${next()}}\``,
        ),
      () => this.member(at),
      () =>
        `${this.choose(
          () => this.member(at),
          () => this.name(),
        )}(${this.list(at)})`,
      () => `${this.closure(at)}(${this.list(at)})`,
      () => this.closure(at),
      () =>
        this.choose(
          () => `[${this.list(at)}]`,
          () => this.objectLiteral(at),
        ),
      () =>
        this.choose(
          () => `(${next()}${link()}${link()})`,
          () => `(${next()}${link()})(${this.list(at)})`,
          () => `(${this.pattern(at, () => this.target(at))} = ${this.iterable(at)})`,
          () => `(delete ${this.oneIn(3) ? `thing()${link()}` : `thing().${this.pick(keys)}`})`,
          () => `(new (${constructor()})(${this.list(at)}))`,
          () => `${this.pick(['Boolean', 'new Object', 'Object'])}(${this.list(at)})`,
          () => `report\`x\${${next()}}\``,
        ),
      at.yields && (() => `(yield ${next()})`),
    );
  }

  declaration(at) {
    const kind = this.pick(['var', 'var', 'let', 'let', 'const']);
    if (this.oneIn(6))
      return `${kind} ${this.pattern(at, () => this.name())} = ${this.iterable(at)}`;
    if (kind !== 'const' && this.oneIn(5)) return `${kind} ${this.name()}`;
    return `${kind} ${this.name()} = ${this.oneIn(4) ? this.closure(at) : this.expression(at)}`;
  }

  block(at, jumps = []) {
    return `{ ${this.statements({...at, jumps: [...at.jumps, ...jumps]}, 3)} }`;
  }

  loop(at) {
    const label = `l${this.labels++}`;
    const body = () => this.block(at, ['break', 'continue', `break ${label}`, `continue ${label}`]);
    const test = () => (this.oneIn(2) ? 'more()' : `${this.expression(at)} && more()`);
    const head = () =>
      this.choose(
        () => `${this.pick(['var', 'let', 'const'])} ${this.name()}`,
        () => this.name(),
        () => `let ${this.pattern(at, () => this.name())}`,
      );
    return (
      `${label}: ` +
      this.choose(
        () => `while (${test()}) ${body()}`,
        () => `do ${body()} while (${test()});`,
        () => `for (${this.declaration(at)}; ${test()}; ${this.expression(at)}) ${body()}`,
        (name = this.name()) => `for (let ${name} = 0; ${name} < 2 && more(); ${name}++) ${body()}`,
        () => `for (${head()} of ${this.iterable(at)}) ${body()}`,
        () => `for (${head()} in ${this.iterable(at)}) ${body()}`,
      )
    );
  }

  switchStatement(at) {
    const inside = {...at, jumps: [...at.jumps, 'break', 'break']};
    const cases = Array.from({length: 1 + this.below(3)}, () => `case ${this.expression(at)}`);
    if (this.oneIn(2)) cases.splice(this.below(cases.length + 1), 0, 'default');
    const clauses = cases.map((head) => `${head}: ${this.statements(inside, 2)}`);
    return `switch (${this.expression(at)}) { ${clauses.join(' ')} }`;
  }

  tryStatement(at) {
    const form = this.below(4);
    const handler = () => `catch ${this.oneIn(4) ? '' : `(${this.name()})`} ${this.block(at)}`;
    return (
      `try ${this.block(at)} ${form > 0 ? handler() : ''} ` +
      (form < 2 ? `finally ${this.block(at)}` : '')
    );
  }

  statement(at) {
    const report = () => `report(${this.name()}, ${this.expression(at)});`;
    if (--this.size < 0) return report();
    const declaration = () => `${this.declaration(at)};`;
    const otherwise = () => (this.oneIn(2) ? ` else ${this.block(at)}` : '');
    const attempt = () => this.tryStatement(at);
    const jump = () =>
      this.pick([...at.jumps, ...at.jumps, `return ${this.atom(at)}`, `throw ${this.atom(at)}`]);
    return this.choose(
      report,
      report,
      declaration,
      declaration,
      declaration,
      attempt,
      attempt,
      () => `${this.expression(at)};`,
      () => `${this.name()} = ${this.expression(at)};`,
      () => `if (${this.expression(at)}) ${this.block(at)}${otherwise()}`,
      () => (this.oneIn(4) ? `${jump()};` : `if (${this.expression(at)}) ${jump()};`),
      () => this.loop(at),
      () => this.loop(at),
      () =>
        this.choose(
          () => this.switchStatement(at),
          (label = `l${this.labels++}`) => `${label}: ${this.block(at, [`break ${label}`])}`,
        ),
      () =>
        this.oneIn(4)
          ? this.classLiteral(at, this.name())
          : `function ${this.name()}${this.signatureAndBody()}`,
      (name = `g${this.labels++}`) =>
        `function ${name}${this.signatureAndBody()} ` +
        this.several(2, () => `report(${name}(${this.list(at)}));`, ' '),
      () => `keep(() => ${this.oneIn(2) ? this.name() : `${this.name()} = ${this.atom(at)}`});`,
    );
  }

  statements(at, most) {
    return this.statement(at) + ' ' + this.several(most, () => this.statement(at), ' ');
  }

  topFunction(name) {
    const at = {hasArguments: this.oneIn(4), yields: this.oneIn(6), jumps: []};
    const directive = this.oneIn(4) ? '"use strict";' : '';
    const statements = [];
    while (this.size > 0) {
      const statement = this.statement(at);
      // Most operations can throw, and the run should get past some of them.
      statements.push(this.oneIn(3) ? `try { ${statement} } catch (z) { report(z); }` : statement);
    }
    return (
      `function${at.yields ? '*' : ''} ${name}(${names.slice(0, this.below(4))}) {${directive}\n` +
      `  ${statements.join('\n  ')}\n  report(${names});\n}\n`
    );
  }
}

/** The same text, with a call of `enter` where each function starts. */
function countingCalls(text) {
  return text.replaceAll(entry, 'enter();').replaceAll(valueEntry, 'enter() ??');
}

/** The text of a function called `name`. It may not be valid. */
function randomFunction(name, seed, tame) {
  return new Writer(seed, tame).topFunction(name);
}

module.exports = {Random, countingCalls, keys, names, randomFunction};
