// Inserts calls of the probes (sandbox/probes.js) into a file, and surveys its functions.
//
// The probes count steps, so that a run is cut at the same point on every machine; they record
// coverage for the search; and they erase what `diff` does not observe.
'use strict';

const { Observer } = require('./sandbox/observer.js');
const { children, isFunction, nameOf } = require('./syntax.js');

/**
 * @typedef {import('./syntax.js').Node} Node
 *
 * @typedef {object} FunctionFacts
 * @property {string} site Its kind and its offset, as in `function 12` or `initializer 40`. The
 *   top level is `top 0`, and is function 0.
 * @property {number} parent
 * @property {string[]} parameters
 * @property {boolean} isClass
 * @property {boolean} usesThis
 * @property {boolean} takesMore It has a rest parameter, or reads `arguments`.
 * @property {boolean} isImplicit It is a getter or a conversion, which the assumptions call pure.
 * @property {Set<string>} mentions Names of variables and properties, but for its own locals.
 * @property {Set<string>} changes Those of them that it assigns, or calls a method on.
 * @property {Set<string>} constants As choices. Those of inner functions are included.
 *
 * @typedef {object} Survey
 * @property {FunctionFacts[]} functions
 * @property {Set<string>} called The names and properties that are called somewhere.
 * @property {string[][]} tests What each `switch` and `instanceof` tests for, as choices.
 */

/**
 * @param {Node} node
 * @returns {string | undefined} Its value as a choice, if it is a constant.
 */
function constantOf(node) {
  if (node.type === 'Literal' && !node.regex) return `=${Observer.primitive(node.value)}`;
  if (node.type === 'TemplateElement') return `=${Observer.quote(node.value.cooked ?? '')}`;
  if (node.type === 'Identifier' && node.name === 'undefined') return '=undefined';
  if (node.type !== 'UnaryExpression' || typeof node.argument.value !== 'number') return undefined;
  const { value } = node.argument;
  /** @type {Record<string, string>} */
  const results = { '-': `=-${value}`, '!': `=${!value}`, 'void': '=undefined' };
  return results[node.operator];
}

class Instrumenter {
  /**
   * @param {string} text
   * @param {string} probes
   * @param {string} defaultName Of the function or class that is exported without one.
   */
  constructor(text, probes, defaultName) {
    this.text = text;
    this.probes = probes;
    this.defaultName = defaultName;
    /** @type {[number, string][]} Those at one offset stand in the order of this list. */
    this.insertions = [];
    /** @type {Map<Node, [string, string][]>} What a node's parent wants around it. */
    this.wrappers = new Map();
    /** @type {Map<Node, number>} */
    this.numbers = new Map();
    /** @type {Set<Node>} Functions that a call installs as getters. */
    this.getters = new Set();
    this.sites = 0;
    /** @type {Survey} */
    this.survey = { functions: [], called: new Set(), tests: [] };
    /** @type {string[][]} Of each function. */
    this.locals = [];
    this.current = 0;
    this.addFunction('top 0', []);
  }

  /**
   * @param {string} site
   * @param {Node[]} parameters
   */
  addFunction(site, parameters) {
    const names = parameters.map((node, index) =>
      (node.left ?? node.argument ?? node).name ?? `argument${index + 1}`);
    this.locals.push([...names]);
    return this.survey.functions.push({
      site, parent: this.current, parameters: names, isClass: false, usesThis: false,
      takesMore: parameters.at(-1)?.type === 'RestElement', isImplicit: false,
      mentions: new Set(), changes: new Set(), constants: new Set(),
    }) - 1;
  }

  newSite() {
    this.sites += 2;
    return this.sites;
  }

  /**
   * @param {Node} node
   * @param {string} open
   * @param {string} close
   */
  wrap(node, open, close) {
    this.wrappers.set(node, [...(this.wrappers.get(node) ?? []), [open, close]]);
  }

  /**
   * @param {Node | null} node An expression.
   * @param {string} probe
   * @param {number[]} values
   */
  pass(node, probe, ...values) {
    if (node) this.wrap(node, ` ${this.probes}.${probe}(${values},(`, '))');
  }

  /**
   * @param {Node} node
   * @param {string[]} choices Those that it is tested for.
   */
  noteTest(node, choices) {
    if (choices.length > 0) this.pass(node, 'test', this.survey.tests.push(choices) - 1);
  }

  /**
   * @param {Node[]} statements
   * @param {string} separator Follows each call.
   */
  eraseDeclared(statements, separator = ';') {
    /** @type {(node: Node) => Node} */
    const bare = (node) =>
      (node.type === 'LabeledStatement' ? bare(node.body) : node.declaration ?? node);
    return statements.map(bare)
      .filter(({ type }) => type === 'FunctionDeclaration')
      .map(({ id }) => `${this.probes}.erase(${id?.name ?? this.defaultName})${separator}`)
      .join('');
  }

  /**
   * Puts `code` at the start of a block, after its directives.
   * @param {Node} block
   * @param {string} code
   */
  prepend(block, code) {
    const first = block.body.find((/** @type {Node} */ statement) => !statement.directive);
    if (first) {
      this.wrap(first, code, '');
    } else if (block.body.length > 0) {
      this.wrap(block.body.at(-1), '', code);
    } else if (code) {
      this.insertions.push([block.end - 1, code]);
    }
  }

  /**
   * @param {Node} node
   * @param {Node} parent
   */
  planFunction(node, parent) {
    const number = this.addFunction(`function ${node.start}`, node.params);
    this.numbers.set(node, number);
    const key = parent.key ?? parent.left?.property;
    const name = key && nameOf(key.property ?? key);
    this.survey.functions[number].isImplicit = parent.kind === 'get' || this.getters.has(node) ||
      ['valueOf', 'toString', 'toPrimitive'].includes(name);
    this.survey.functions[number].isClass = parent.kind === 'constructor';
    const enter = `${this.probes}.enter(${this.newSite()},${number})`;
    if (node.expression) {
      this.wrap(node.body, `(${enter},`, `/*@${number}*/)`);
    } else {
      this.prepend(node.body, `${enter};`);
    }
    this.current = number;
  }

  /** @param {Node} node A property descriptor, a table of them, or the handler of a proxy. */
  noteGetters(node) {
    for (const { key, value } of node.properties ?? []) {
      if (key && nameOf(key) === 'get') this.getters.add(value);
      if (value) this.noteGetters(value);
    }
  }

  /** @param {Node} node A class's body. Its methods are erased before any of its code runs. */
  planClass(node) {
    const { probes } = this;
    /** @param {boolean} isStatic */
    const erasePrivate = (isStatic) => node.body
      .filter((/** @type {Node} */ member) => member.kind === 'method' &&
        member.key.type === 'PrivateIdentifier' && member.static === isStatic)
      .map((/** @type {Node} */ { key }) => `${probes}.erase(this.#${key.name})`).join();
    const field = erasePrivate(false) && `#${probes}=(${erasePrivate(false)});`;
    this.insertions.push([node.start + 1, `${field}static{${erasePrivate(true)};` +
      `${probes}.eraseMethods(${probes}.erase(this));${probes}.eraseMethods(this.prototype)}`]);
  }

  /** @param {Node} node A static block, or the value of a class's field. */
  planInitializer(node) {
    this.current = this.addFunction(`initializer ${node.start}`, []);
    const enter = `${this.probes}.enter(${this.newSite()},${this.current})`;
    if (node.type !== 'StaticBlock') {
      this.wrap(node, `(${enter},`, ')');
    } else if (node.body.length > 0) {
      this.wrap(node.body[0], `${enter};`, '');
    }
  }

  /** @param {Node} block Of a `try` or a `catch`. */
  intercept(block) {
    const { probes } = this;
    const handler = `${probes}.visit(${this.newSite()});throw ${probes}.intercept(${probes}e)`;
    this.wrap(block, '{try', `catch(${probes}e){${handler}}}`);
  }

  /**
   * Decides what goes around the children of `node`.
   * @param {Node} node
   * @param {Node} parent
   */
  plan(node, parent) {
    const { probes, survey } = this;
    const visit = () => `${probes}.visit(${this.newSite()});`;
    switch (node.type) {
      case 'FunctionDeclaration': case 'FunctionExpression': case 'ArrowFunctionExpression':
        return this.planFunction(node, parent);
      case 'Program': case 'BlockStatement': case 'StaticBlock':
        return this.prepend(node, this.eraseDeclared(node.body));
      case 'ClassBody':
        return this.planClass(node);
      case 'WhileStatement': case 'DoWhileStatement': case 'ForStatement':
      case 'ForInStatement': case 'ForOfStatement':
        this.pass(node.test, 'branch', this.newSite());
        return this.wrap(node.body, `{${visit()}`, '}');
      case 'WithStatement':
        return this.wrap(node.object, `${probes}.refuse(),`, '');
      case 'IfStatement': case 'ConditionalExpression':
        for (const arm of [node.consequent, node.alternate]) {
          const erase = arm && this.eraseDeclared([arm]);
          if (erase) this.wrap(arm, `{${erase}`, '}');
        }
        return this.pass(node.test, 'branch', this.newSite());
      case 'LogicalExpression':
        return this.pass(node.left, 'branch', this.newSite());
      case 'UnaryExpression':
        return node.operator === '!' && !constantOf(node) &&
          this.pass(node.argument, 'branch', this.newSite());
      case 'BinaryExpression':
        if (node.operator === 'instanceof') {
          this.noteTest(node.left, node.right.name ? [`an instance of ${node.right.name}`] : []);
        }
        if (!/^[=!<>]=|^[<>]$/.test(node.operator)) return undefined;
        this.pass(node.left, 'left', this.newSite());
        return this.pass(node.right, 'right', this.sites);
      case 'SwitchStatement': {
        const body = node.cases.flatMap((/** @type {Node} */ { consequent }) => consequent);
        const erase = this.eraseDeclared(body, ',');
        for (const { test, consequent: [first] } of node.cases) {
          if (test && erase) this.wrap(test, `(${erase}`, ')');
          if (first) this.wrap(first, `${erase}${visit()}`, '');
        }
        return this.noteTest(node.discriminant,
          node.cases.flatMap((/** @type {Node} */ { test }) => (test && constantOf(test)) ?? []));
      }
      case 'TryStatement':
        this.intercept(node.block);
        if (node.handler && node.finalizer) this.intercept(node.handler.body);
        return node.finalizer && this.prepend(node.finalizer, visit());
      case 'ReturnStatement': case 'ThrowStatement': case 'YieldExpression': {
        const { line, column } = node.loc.start;
        return this.pass(node.argument, 'leave', this.current, line, column + 1);
      }
      case 'CallExpression': case 'NewExpression': {
        const { name } = node.callee.property ?? node.callee;
        if (/^(definePropert(y|ies)|create|Proxy|revocable)$/.test(name)) {
          for (const given of node.arguments.slice(1)) this.noteGetters(given);
        }
        if (name === '__defineGetter__') this.getters.add(node.arguments[1]);
        return void survey.called.add(name);
      }
      default:
        return undefined;
    }
  }

  /** @param {Node} node */
  noteNames(node) {
    const { mentions, changes } = this.survey.functions[this.current];
    if (node.name) mentions.add(node.name);
    const target = node.type === 'AssignmentExpression' ? node.left
      : node.type === 'UpdateExpression' ? node.argument : node.callee?.object;
    const holder = target?.computed ? target.object : target;
    const name = (holder?.property ?? holder)?.name;
    if (name) changes.add(name);
    if (node.type === 'VariableDeclarator') this.locals[this.current].push(node.id.name);
  }

  /** @param {Node} node */
  noteFacts(node) {
    const constant = constantOf(node);
    const usesThis = node.type === 'ThisExpression' || node.type === 'Super';
    const takesMore = node.name === 'arguments';
    if (!constant && !usesThis && !takesMore) return;
    // An arrow shares both with the function around it.
    for (let number = this.current; ; number = this.survey.functions[number].parent) {
      const facts = this.survey.functions[number];
      if (constant && constant.length < 200) facts.constants.add(constant);
      facts.usesThis ||= usesThis;
      facts.takesMore ||= takesMore;
      if (number === 0) return;
    }
  }

  /**
   * @param {Node} node
   * @param {Node} parent
   * @returns {[string, string] | undefined} What goes around it for its own sake.
   */
  ownWrapper(node, parent) {
    /** @param {Node} member */
    const isMethod = (member) =>
      member.method || /^(get|set|method|constructor)$/.test(member.kind);
    switch (node.type) {
      case 'ArrowFunctionExpression':
        return [` ${this.probes}.erase(`, ')'];
      case 'FunctionExpression':
        return parent.value === node && isMethod(parent) ? undefined
          : [`(${this.probes}.erase(`, '))'];
      case 'ObjectExpression':
        return node.properties.some(isMethod) ? [`(${this.probes}.eraseMethods(`, '))'] : undefined;
      case 'VariableDeclaration': case 'ExpressionStatement': case 'ReturnStatement':
      case 'ThrowStatement': case 'PropertyDefinition': case 'ExportDefaultDeclaration':
        // An inserted bracket must not join two statements that only a line break kept apart.
        return this.text[node.end - 1] === ';' || (/^For/.test(parent.type) && parent.body !== node)
          ? undefined : ['', ';'];
      default:
        return undefined;
    }
  }

  /**
   * @param {Node} node
   * @param {Node} parent
   */
  walk(node, parent) {
    const outer = this.current;
    const isField = parent.type === 'PropertyDefinition' && parent.value === node;
    if (isField || node.type === 'StaticBlock') this.planInitializer(node);
    const own = this.ownWrapper(node, parent);
    const wrappers = this.wrappers.get(node) ?? [];
    if (own) wrappers.push(own);
    for (const [open] of wrappers) this.insertions.push([node.start, open]);
    this.noteNames(node);
    this.noteFacts(node);
    this.plan(node, parent);
    for (const child of children(node)) this.walk(child, node);

    for (const name of isFunction(node) ? this.locals[this.current] : []) {
      const { mentions, changes } = this.survey.functions[this.current];
      for (const names of [mentions, changes]) names.delete(name);
    }
    // A mark at the end of its text tells which function an object is.
    if (isFunction(node) && !node.expression) {
      this.insertions.push([node.end - 1, `/*@${this.current}*/`]);
    } else if (node.type === 'ClassBody') {
      const maker = node.body.find((/** @type {Node} */ member) => member.kind === 'constructor');
      const number =
        this.numbers.get(maker?.value) ?? this.addFunction(`class ${node.start}`, []);
      this.survey.functions[number].isClass = true;
      this.insertions.push([node.end - 1, `/*@${number}*/`]);
    }
    for (const [, close] of wrappers.reverse()) this.insertions.push([node.end, close]);
    this.current = outer;
  }
}

/**
 * @param {Node} tree
 * @param {string} text
 * @param {string} probes
 * @param {string} defaultName
 */
function instrument(tree, text, probes, defaultName) {
  const instrumenter = new Instrumenter(text, probes, defaultName);
  instrumenter.walk(tree, tree);
  let [code, position] = ['', 0];
  for (const [offset, insertion] of instrumenter.insertions.sort((a, b) => a[0] - b[0])) {
    code += text.slice(position, offset) + insertion;
    position = offset;
  }
  return { code: code + text.slice(position), survey: instrumenter.survey };
}

module.exports = { instrument };
