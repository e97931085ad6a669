// The binding of each identifier: eslint-scope's, completed where it departs from the standard.
'use strict';

/** @typedef {any} Ast A node of acorn's tree. */
/** @typedef {any} Scope One of eslint-scope's scopes. */
/** @typedef {{name: string, kind: string, block: Ast, exposed?: boolean}} Binding */

/** @param {Ast} node An identifier, or a string as modules allow in its place. */
function nameOf(node) {
  return node.name ?? node.value;
}

/** @param {Ast[]} statements */
function usesStrict(statements) {
  return statements.some((statement) => statement.directive === 'use strict');
}

/**
 * eslint-scope 7 takes `("use strict")` for a directive.
 * @param {Scope} scope One whose `upper` has been corrected.
 */
function correctStrictness(scope) {
  const {type, block, upper} = scope;
  const hasBody = type === 'function' && !block.expression;
  const statements = type === 'global' ? block.body : hasBody ? block.body.body : [];
  scope.isStrict =
    Boolean(upper?.isStrict) || type === 'class' || type === 'module' || usesStrict(statements);
}

/**
 * @param {Scope} scope
 * @param {any} variable
 */
function kindOf(scope, variable) {
  const types = variable.defs.map((/** @type {any} */ definition) => definition.type);
  if (scope.functionExpressionScope) return 'FunctionName';
  if (scope.type === 'class') return 'ClassName';
  if (types.length === 0) return 'Arguments';
  if (types.includes('Parameter')) return 'Parameter';
  if (types[0] === 'ImportBinding') return 'Import';
  if (types[0] === 'CatchClause' || types[0] === 'ClassName') return 'Let';
  if (types[0] === 'FunctionName') return 'Var';
  return {var: 'Var', let: 'Let', const: 'Const'}[String(variable.defs[0].parent.kind)] ?? 'Let';
}

class Resolution {
  /**
   * @param {Scope[]} scopes Each before those inside it.
   * @param {string[]} topParameters Of the function that the whole file is the body of, if any.
   */
  constructor(scopes, topParameters) {
    this.topParameters = topParameters;
    /** @type {Map<any, Binding>} By eslint-scope's variable. */
    this.bindings = new Map();
    /** @type {Map<Ast, Binding>} By identifier. */
    this.uses = new Map();
    /** @type {Map<Ast, Binding>} By class: the name that its own body sees. */
    this.classNames = new Map();
    /** @type {Map<Ast, Binding>} By function declared in a block: the `var` that it also sets. */
    this.hoisted = new Map();
    /** @type {Map<Ast, string>} Why a node cannot be translated. */
    this.unsupported = new Map();
    /** @type {Set<Ast>} The identifiers after an `extends` that name that very class. */
    this.inHeritage = new Set();

    scopes.forEach(correctStrictness);
    scopes.forEach((scope) => this.declare(scope));
    for (const scope of scopes) {
      for (const {identifier, resolved} of scope.references) {
        const isArguments = identifier.name === 'arguments';
        const binding = this.bindings.get(isArguments ? this.argumentsIn(scope) : resolved);
        if (binding) this.uses.set(identifier, binding);
        else if (isArguments && topParameters.length > 0)
          this.unsupported.set(identifier, '`arguments` at the top of a CommonJS module');
      }
    }
    scopes.forEach((scope) => this.adoptHeritage(scope));
    scopes.forEach((scope) => this.hoistBlockFunctions(scope));
    scopes.forEach((scope) => this.findDynamicNames(scope));
  }

  /** @param {Scope} scope */
  declare(scope) {
    for (const variable of scope.variables) {
      const binding = {name: variable.name, kind: kindOf(scope, variable), block: scope.block};
      this.bindings.set(variable, binding);
      if (binding.kind === 'ClassName') this.classNames.set(scope.block, binding);
      else for (const identifier of variable.identifiers) this.uses.set(identifier, binding);

      const parameters = variable.defs.filter((/** @type {any} */ d) => d.type === 'Parameter');
      if (binding.kind === 'Import') {
        const {node, parent} = variable.defs[0];
        const whole = node.type === 'ImportNamespaceSpecifier';
        const imported = whole ? null : node.imported ? nameOf(node.imported) : 'default';
        binding.name = JSON.stringify([parent.source.value, imported]);
      } else if (variable.name === 'arguments' && variable.defs.length > parameters.length) {
        this.refuse(variable, 'a variable named `arguments`');
      } else if (parameters.length > 1) {
        this.refuse(variable, 'a repeated parameter');
      } else if (parameters.length === 1 && variable.defs.length > 1) {
        // The body then has a copy of the parameter, which a closure among the defaults cannot see.
        const isInDefault = (/** @type {any} */ {from, identifier}) =>
          from !== scope && identifier.start < scope.block.body.start;
        if (variable.references.some(isInDefault))
          this.refuse(variable, 'a parameter that a default captures and the body declares again');
      }
    }
  }

  /**
   * In a parameter's default, eslint-scope 7 takes `arguments` for that of the function outside.
   * @param {Scope} scope
   * @returns {any}
   */
  argumentsIn(scope) {
    return scope && (scope.set.get('arguments') ?? this.argumentsIn(scope.upper));
  }

  /**
   * @param {any} variable
   * @param {string} what
   */
  refuse(variable, what) {
    for (const identifier of variable.identifiers) this.unsupported.set(identifier, what);
    for (const {identifier} of variable.references) this.unsupported.set(identifier, what);
  }

  /**
   * What follows `extends` is strict, and sees the class's name. eslint-scope 7 puts it outside.
   * @param {Scope} scope
   */
  adoptHeritage(scope) {
    const heritage = scope.type === 'class' && scope.block.superClass;
    if (!heritage) return;
    const isInside = (/** @type {Ast} */ node) =>
      heritage.start <= node.start && node.end <= heritage.end;
    const inner = scope.upper.childScopes.filter((/** @type {Scope} */ each) =>
      isInside(each.block),
    );
    const binding = this.classNames.get(scope.block);
    for (const {identifier} of [
      scope.upper.references,
      ...inner.map((/** @type {Scope} */ each) => each.through),
    ].flat()) {
      if (binding && identifier.name === binding.name && isInside(identifier)) {
        this.uses.set(identifier, binding);
        this.inHeritage.add(identifier);
      }
    }
    for (const each of inner) {
      each.isStrict = true;
      inner.push(...each.childScopes);
    }
  }

  /**
   * In sloppy code, a function declared in a block is also a `var` (ECMAScript, annex B.3.2).
   * @param {Scope} scope
   */
  hoistBlockFunctions(scope) {
    if (scope.type !== 'global' && scope.type !== 'function') return;
    /** @type {Map<string, Binding>} */
    const added = new Map();
    const blocks = [...scope.childScopes];
    for (const block of blocks) {
      if (block.variableScope !== scope || block.isStrict || block.functionExpressionScope)
        continue;
      blocks.push(...block.childScopes);
      for (const {name, defs} of block.variables) {
        for (const {type, node} of defs) {
          if (type !== 'FunctionName' || node.async || node.generator) continue;
          if (name === 'arguments') this.unsupported.set(node.id, 'a variable named `arguments`');
          if (this.isShadowed(name, block.upper, scope)) {
            this.refuseNestedFunction(node, block.upper, scope);
            continue;
          }
          const binding = this.bindings.get(scope.set.get(name)) ??
            added.get(name) ?? {name, kind: 'Var', block: scope.block};
          if (!scope.set.has(name)) added.set(name, binding);
          this.hoisted.set(node, binding);
        }
      }
    }
    if (added.size === 0) return;
    const start = scope.type === 'global' ? 0 : scope.block.body.start;
    for (const {identifier} of scope.through) {
      const binding = added.get(identifier.name);
      if (this.inHeritage.has(identifier)) continue;
      if (binding && identifier.start >= start) this.uses.set(identifier, binding);
    }
  }

  /**
   * Below a block that declares a function of the same name, V8 hoists and the standard does not.
   * @param {Ast} node
   * @param {Scope} inner
   * @param {Scope} outer
   */
  refuseNestedFunction(node, inner, outer) {
    for (let scope = inner; scope !== outer; scope = scope.upper) {
      if (scope.set.get(node.id.name)?.defs[0]?.type === 'FunctionName') {
        this.unsupported.set(node.id, 'a function declared again in an inner block');
      }
    }
  }

  /**
   * Whether `var name` in `inner` would be an error, or would name a parameter of `outer`.
   * @param {string} name
   * @param {Scope} inner
   * @param {Scope} outer
   */
  isShadowed(name, inner, outer) {
    for (let scope = inner; scope !== outer; scope = scope.upper) {
      const harmless = scope.type === 'catch' && scope.block.param?.type === 'Identifier';
      if (scope.set.has(name) && !harmless) return true;
    }
    if (outer.type === 'global' && this.topParameters.includes(name)) return true;
    return outer.set.has(name) && this.bindings.get(outer.set.get(name))?.kind !== 'Var';
  }

  /**
   * `with` and direct `eval` can give a name another meaning, and `eval` can use any that it sees.
   * @param {Scope} scope
   */
  findDynamicNames(scope) {
    if (scope.type === 'with') {
      for (const {identifier} of scope.through) this.unsupported.set(identifier, '`with`');
    }
    const isEval = (/** @type {any} */ {identifier}) => identifier.isCalledEval;
    if (!scope.references.some(isEval)) return;
    for (let outer = scope; outer; outer = outer.upper) {
      for (const variable of outer.variables) {
        /** @type {Binding} */ (this.bindings.get(variable)).exposed = true;
      }
    }
    if (scope.isStrict || scope.variableScope.type === 'global') return;
    for (const {identifier} of scope.variableScope.through) {
      this.unsupported.set(identifier, 'direct `eval`');
    }
  }
}

module.exports = {Resolution, nameOf, usesStrict};
