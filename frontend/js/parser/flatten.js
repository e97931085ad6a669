// acorn's tree as the table of nodes that Syntax.h describes.
'use strict';

const {nameOf, usesStrict} = require('./resolution.js');

/** @typedef {any} Ast A node of acorn's tree. */
/** @typedef {import('./resolution.js').Binding} Binding */
/** @typedef {import('./resolution.js').Resolution} Resolution */
/** @typedef {{text?: string, flags?: string[], binding?: Binding}} Attributes */
/**
 * What the code around a node decides.
 * @typedef {object} Surroundings
 * @property {boolean} strict
 * @property {{block: Ast, This?: Binding, NewTarget?: Binding}} receiver Where `this` is from.
 * @property {Map<string, Binding>} privateNames
 * @property {Map<string, number>} templates How many tagged ones in the function have each text.
 */

/** A file that cannot be read as JavaScript. */
class Invalid extends Error {
  /**
   * @param {string} message
   * @param {number} offset
   */
  constructor(message, offset) {
    super(message);
    this.offset = offset;
  }
}

/**
 * JSON as C++ reads it cannot hold a lone surrogate, so strings travel as printable ASCII, with a
 * backslash and four hexadecimal digits for each other code unit.
 * @param {string} text
 */
function ascii(text) {
  return text.replace(
    /[^ -[\]-~]/g,
    (unit) => '\\' + unit.charCodeAt(0).toString(16).padStart(4, '0'),
  );
}

/**
 * The kind of the node, and the fields that hold its children, where nothing else is needed.
 * @type {Record<string, string[]>}
 */
const plainNodes = {
  ArrayExpression: ['Array', 'elements'],
  ArrayPattern: ['ArrayPattern', 'elements'],
  AssignmentExpression: ['Assign', 'left', 'right'],
  AssignmentPattern: ['Default', 'left', 'right'],
  AwaitExpression: ['Await', 'argument'],
  BinaryExpression: ['Binary', 'left', 'right'],
  BlockStatement: ['Block', 'body'],
  BreakStatement: ['Break'],
  CallExpression: ['Call', 'callee', 'arguments'],
  CatchClause: ['Catch', 'param', 'body'],
  ChainExpression: ['Chain', 'expression'],
  ConditionalExpression: ['Conditional', 'test', 'consequent', 'alternate'],
  ContinueStatement: ['Continue'],
  DebuggerStatement: ['Empty'],
  DoWhileStatement: ['DoWhile', 'body', 'test'],
  EmptyStatement: ['Empty'],
  ExpressionStatement: ['Evaluate', 'expression'],
  ForInStatement: ['ForIn', 'left', 'right', 'body'],
  ForOfStatement: ['ForOf', 'left', 'right', 'body'],
  ForStatement: ['For', 'init', 'test', 'update', 'body'],
  IfStatement: ['If', 'test', 'consequent', 'alternate'],
  ImportExpression: ['ImportCall', 'source', 'options'],
  LabeledStatement: ['Labelled', 'body'],
  LogicalExpression: ['Logical', 'left', 'right'],
  NewExpression: ['New', 'callee', 'arguments'],
  ObjectExpression: ['Object', 'properties'],
  ObjectPattern: ['ObjectPattern', 'properties'],
  RestElement: ['Spread', 'argument'],
  ReturnStatement: ['Return', 'argument'],
  SequenceExpression: ['Sequence', 'expressions'],
  SpreadElement: ['Spread', 'argument'],
  SwitchCase: ['Case', 'test', 'consequent'],
  SwitchStatement: ['Switch', 'discriminant', 'cases'],
  ThrowStatement: ['Throw', 'argument'],
  TryStatement: ['Try', 'block', 'handler', 'finalizer'],
  UnaryExpression: ['Unary', 'argument'],
  UpdateExpression: ['Update', 'argument'],
  VariableDeclaration: ['Declaration', 'declarations'],
  VariableDeclarator: ['Declarator', 'id', 'init'],
  WhileStatement: ['For', 'init', 'test', 'update', 'body'],
  YieldExpression: ['Yield', 'argument'],
};

/** In the order of Node::Flag. The first eight are also fields of acorn's nodes. */
const flagNames = [
  'async',
  'generator',
  'optional',
  'prefix',
  'delegate',
  'static',
  'computed',
  'await',
  'strict',
  'arrow',
  'method',
  'initializer',
];

/** Writes a tree as a table in which each node comes after its children. */
class Flattener {
  /**
   * @param {Resolution} resolution
   * @param {number} depthLimit
   */
  constructor(resolution, depthLimit) {
    this.resolution = resolution;
    this.depthLeft = depthLimit;
    /** @type {(string | number)[][]} */
    this.rows = [];
    /** @type {Map<Ast, number>} */
    this.rowOf = new Map();
    /** @type {Map<Binding, number>} */
    this.bindings = new Map();
  }

  /**
   * @param {string} kind
   * @param {Ast} at
   * @param {number[]} children
   * @param {Attributes} attributes
   */
  add(kind, at, children = [], {text = '', flags = [], binding} = {}) {
    if (binding && !this.bindings.has(binding)) this.bindings.set(binding, this.bindings.size);
    const bits = flags.reduce((sum, flag) => sum | (1 << flagNames.indexOf(flag)), 0);
    const {line, column} = at.loc.start;
    const index = binding ? Number(this.bindings.get(binding)) : -1;
    this.rows.push([
      kind,
      line,
      column + 1,
      at.start,
      at.end,
      ascii(text),
      bits,
      index,
      ...children,
    ]);
    return this.rows.length - 1;
  }

  /**
   * @param {Ast} node
   * @param {Surroundings} around
   * @returns {number} Its row, or -1 if there is no node.
   */
  visit(node, around) {
    if (!node) return -1;
    if (--this.depthLeft < 0) throw new RangeError();
    const row = this.convert(node, around);
    ++this.depthLeft;
    if (!this.rowOf.has(node)) this.rowOf.set(node, row);
    return row;
  }

  /**
   * @param {Ast[]} nodes
   * @param {Surroundings} around
   */
  visitAll(nodes, around) {
    return nodes.map((node) => this.visit(node, around));
  }

  /** @param {Ast} node */
  static flagsOf(node) {
    return flagNames.slice(0, 8).filter((flag) => node[flag] === true);
  }

  /**
   * @param {Ast} node
   * @param {Surroundings} around
   * @returns {number}
   */
  convert(node, around) {
    const flags = Flattener.flagsOf(node);
    switch (node.type) {
      case 'Identifier': {
        const text =
          this.resolution.unsupported.get(node) ?? (node.isCalledEval && 'direct `eval`');
        const binding = this.resolution.uses.get(node);
        const name = this.add('Identifier', node, [], {text: node.name, binding});
        return text ? this.add('Unsupported', node, [name], {text}) : name;
      }
      case 'PrivateIdentifier':
        return this.add('PrivateName', node, [], {binding: around.privateNames.get(node.name)});
      case 'ThisExpression':
        return this.implicit('This', node, around);
      case 'Super':
        return this.add('Super', node, [this.implicit('This', node, around)]);
      case 'MetaProperty':
        if (node.meta.name === 'import') return this.add('ImportMeta', node);
        return this.implicit('NewTarget', node, around);
      case 'Literal':
        return this.literal(node);
      case 'TemplateLiteral':
        return this.add(
          'Template',
          node,
          node.quasis.flatMap((/** @type {Ast} */ quasi, /** @type {number} */ index) => [
            this.add('String', quasi, [], {text: quasi.value.cooked}),
            ...(quasi.tail ? [] : [this.visit(node.expressions[index], around)]),
          ]),
        );
      case 'TaggedTemplateExpression': {
        const raw = JSON.stringify(node.quasi.quasis.map((/** @type {Ast} */ q) => q.value.raw));
        const count = around.templates.get(raw) ?? 0;
        around.templates.set(raw, count + 1);
        return this.add('Call', node, [
          this.visit(node.tag, around),
          this.add('TemplateObject', node, [], {text: raw + count}),
          ...this.visitAll(node.quasi.expressions, around),
        ]);
      }
      case 'MemberExpression':
        return this.add(
          'Member',
          node,
          [this.visit(node.object, around), this.key(node, node.property, around)],
          {flags},
        );
      case 'Property':
      case 'MethodDefinition':
      case 'PropertyDefinition':
        return this.property(node, around);
      case 'StaticBlock':
        return this.add('Property', node, [-1, this.initializer(node, around)], {
          text: 'block',
          flags: ['static'],
        });
      case 'FunctionDeclaration':
        return this.functionDeclaration(node, this.visit(node.id, around), around);
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.function(node, around);
      case 'ClassDeclaration':
        return this.declaration(node, this.visit(node.id, around), this.class(node, around));
      case 'ClassExpression':
        return this.class(node, around);
      case 'WithStatement':
        return this.add('Unsupported', node, this.visitAll([node.object, node.body], around), {
          text: '`with`',
        });
      default: {
        if (!(node.type in plainNodes))
          throw new Invalid(`excc cannot read ${node.type}`, node.start);
        const [kind, ...fields] = plainNodes[node.type];
        const children = this.visitAll(
          fields.flatMap((field) => node[field]),
          around,
        );
        return this.add(kind, node, children, {text: node.operator ?? node.label?.name, flags});
      }
    }
  }

  /**
   * `this` and `new.target` are variables of the nearest function that is not an arrow.
   * @param {'This' | 'NewTarget'} which
   * @param {Ast} node
   * @param {Surroundings} around
   */
  implicit(which, node, {receiver}) {
    const name = which === 'This' ? 'this' : 'new.target';
    const binding = (receiver[which] ??= {name, kind: which, block: receiver.block});
    return this.add('Identifier', node, [], {text: name, binding});
  }

  /** @param {Ast} node */
  literal(node) {
    if (node.regex) {
      const text = `/${node.regex.pattern}/${[...node.regex.flags].sort().join('')}`;
      return this.add('RegExp', node, [], {text});
    }
    const kinds = {string: 'String', number: 'Number', bigint: 'BigInt', boolean: 'Boolean'};
    const kind = /** @type {Record<string, string>} */ (kinds)[typeof node.value] ?? 'Null';
    return this.add(kind, node, [], {text: String(node.value)});
  }

  /**
   * @param {Ast} holder
   * @param {Ast} key
   * @param {Surroundings} around
   */
  key(holder, key, around) {
    if (holder.computed || key.type !== 'Identifier') return this.visit(key, around);
    return this.add('String', key, [], {text: key.name});
  }

  /**
   * @param {Ast} node
   * @param {Surroundings} around
   */
  property(node, around) {
    const key = this.key(node, node.key, around);
    const flags = Flattener.flagsOf(node);
    if (node.type === 'PropertyDefinition') {
      const value = node.value ? this.initializer(node.value, around) : -1;
      return this.add('Property', node, [key, value], {text: 'field', flags});
    }
    if (node.method || node.kind !== 'init') {
      const text = node.method ? 'value' : node.kind;
      return this.add('Property', node, [key, this.function(node.value, around, true)], {
        text,
        flags,
      });
    }
    const setsPrototype = !node.computed && !node.shorthand && nameOf(node.key) === '__proto__';
    return this.add('Property', node, [key, this.visit(node.value, around)], {
      text: setsPrototype ? 'prototype' : 'value',
      flags,
    });
  }

  /**
   * The value of a field, or a static block, is a method of its own.
   * @param {Ast} node
   * @param {Surroundings} around
   */
  initializer(node, around) {
    const block = node.type === 'StaticBlock' ? node : {};
    const inside = {...around, receiver: {block}, templates: new Map()};
    const body =
      block === node
        ? this.visitAll(node.body, inside)
        : [this.add('Return', node, [this.visit(node, inside)])];
    const row = this.add('Function', node, [this.add('List', node), this.add('List', node, body)], {
      flags: ['strict', 'method', 'initializer'],
    });
    this.rowOf.set(block, row);
    return row;
  }

  /**
   * @param {Ast} node
   * @param {Surroundings} around
   */
  function(node, around, isMethod = false) {
    const isArrow = node.type === 'ArrowFunctionExpression';
    const strict = around.strict || (!node.expression && usesStrict(node.body.body));
    const receiver = isArrow ? around.receiver : {block: node};
    const inside = {...around, strict, receiver, templates: new Map()};
    const parameters = this.add('List', node, this.visitAll(node.params, inside));
    const body = node.expression
      ? [this.add('Return', node.body, [this.visit(node.body, inside)])]
      : this.visitAll(node.body.body, inside);
    const flags = Flattener.flagsOf(node).concat(
      strict ? ['strict'] : [],
      isArrow ? ['arrow'] : [],
      isMethod ? ['method'] : [],
    );
    const row = this.add('Function', node, [parameters, this.add('List', node.body, body)], {
      text: node.id?.name,
      flags,
    });
    this.rowOf.set(node, row);
    return row;
  }

  /**
   * @param {Ast} node
   * @param {number} name
   * @param {Surroundings} around
   */
  functionDeclaration(node, name, around) {
    const children = [name, this.function(node, around)];
    const binding = this.resolution.hoisted.get(node);
    if (binding) {
      const own = this.resolution.uses.get(node.id);
      children.push(
        this.add(
          'Assign',
          node,
          [
            this.add('Identifier', node.id, [], {text: binding.name, binding}),
            this.add('Identifier', node.id, [], {text: binding.name, binding: own}),
          ],
          {text: '='},
        ),
      );
    }
    return this.add('FunctionDeclaration', node, children);
  }

  /**
   * @param {Ast} node
   * @param {Surroundings} around
   */
  class(node, around) {
    const privateNames = new Map(around.privateNames);
    for (const {key} of node.body.body) {
      if (key?.type === 'PrivateIdentifier') {
        privateNames.set(key.name, {name: '#' + key.name, kind: 'PrivateName', block: node});
      }
    }
    const parent = this.visit(node.superClass, {...around, strict: true});
    const members = this.visitAll(node.body.body, {...around, strict: true, privateNames});
    const binding = this.resolution.classNames.get(node);
    const name = binding ? this.add('Identifier', node.id, [], {text: binding.name, binding}) : -1;
    const row = this.add('Class', node, [name, parent, ...members]);
    this.rowOf.set(node, row);
    return row;
  }

  /**
   * @param {Ast} node
   * @param {number} name
   * @param {number} value
   */
  declaration(node, name, value) {
    return this.add('Declaration', node, [this.add('Declarator', node, [name, value])]);
  }

  /**
   * @param {Ast} node An `export default`.
   * @param {Ast} program
   * @param {Surroundings} around
   */
  defaultExport(node, program, around) {
    const {declaration} = node;
    const isFunction = declaration.type === 'FunctionDeclaration';
    const isClass = declaration.type === 'ClassDeclaration';
    const binding = ((isFunction || isClass) && this.resolution.uses.get(declaration.id)) || {
      name: 'default',
      kind: isFunction ? 'Var' : 'Const',
      block: program,
    };
    const name = () => this.add('Identifier', node, [], {text: binding.name, binding});
    const statement = isFunction
      ? this.functionDeclaration(declaration, name(), around)
      : this.declaration(
          node,
          name(),
          isClass ? this.class(declaration, around) : this.visit(declaration, around),
        );
    return [statement, this.add('Export', node, [name()], {text: 'default'})];
  }

  /**
   * @param {Ast} node A statement at the top of a file.
   * @param {Ast} program
   * @param {Surroundings} around
   * @param {any} manager eslint-scope's.
   * @returns {number[]}
   */
  moduleItem(node, program, around, manager) {
    const request = (/** @type {number[]} */ names) => {
      const attributes = (node.attributes ?? []).map(
        (/** @type {Ast} */ {key, value}) => ` with ${nameOf(key)}: ${value.raw}`,
      );
      return this.add('Import', node, names, {text: node.source.value + attributes.join('')});
    };
    const forward = (/** @type {Ast} */ imported, /** @type {Ast} */ exported) => {
      const name = JSON.stringify([node.source.value, imported && nameOf(imported)]);
      const binding = {name, kind: 'Import', block: program};
      return this.add('Export', node, [this.add('Identifier', node, [], {binding})], {
        text: exported ? nameOf(exported) : `* from ${name}`,
      });
    };
    switch (node.type) {
      case 'ImportDeclaration':
        return [
          request(
            this.visitAll(
              node.specifiers.map((/** @type {Ast} */ s) => s.local),
              around,
            ),
          ),
        ];
      case 'ExportAllDeclaration':
        return [request([]), forward(null, node.exported)];
      case 'ExportDefaultDeclaration':
        return this.defaultExport(node, program, around);
      case 'ExportNamedDeclaration': {
        if (node.source) {
          return [
            request([]),
            ...node.specifiers.map((/** @type {Ast} */ s) => forward(s.local, s.exported)),
          ];
        }
        if (!node.declaration) {
          return node.specifiers.map((/** @type {Ast} */ s) =>
            this.add('Export', s, [this.visit(s.local, around)], {text: nameOf(s.exported)}),
          );
        }
        const exports = manager
          .getDeclaredVariables(node.declaration)
          .filter((/** @type {any} */ variable) => variable.scope.type === 'module')
          .map((/** @type {any} */ variable) => {
            const attributes = {
              text: variable.name,
              binding: this.resolution.bindings.get(variable),
            };
            return this.add('Export', node, [this.add('Identifier', node, [], attributes)], {
              text: variable.name,
            });
          });
        return [this.visit(node.declaration, around), ...exports];
      }
      default:
        return [this.visit(node, around)];
    }
  }

  /**
   * The file is a function of no parameters, in the last row.
   * @param {Ast} node
   * @param {any} manager
   */
  program(node, manager) {
    const strict = node.sourceType === 'module' || usesStrict(node.body);
    const around = {strict, receiver: {block: node}, privateNames: new Map(), templates: new Map()};
    const body = node.body.flatMap((/** @type {Ast} */ item) =>
      this.moduleItem(item, node, around, manager),
    );
    this.rowOf.set(
      node,
      this.add('Function', node, [this.add('List', node), this.add('List', node, body)], {
        flags: strict ? ['strict'] : [],
      }),
    );
    // `catch (e) { var e; }` declares a global that no identifier stands for.
    for (const variable of manager.globalScope.variables) {
      const binding = /** @type {Binding} */ (this.resolution.bindings.get(variable));
      if (!this.bindings.has(binding)) this.bindings.set(binding, this.bindings.size);
    }
    const variables = [...this.bindings.keys()].map(({name, kind, block, exposed}) => [
      kind,
      ascii(name),
      this.rowOf.get(block),
      Boolean(exposed),
    ]);
    return {nodes: this.rows, variables};
  }
}

module.exports = {Flattener, Invalid, ascii};
