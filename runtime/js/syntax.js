// Reads a file, and finds the names by which it meets the outside.
'use strict';

const acorn = require('acorn');
const eslintScope = require('eslint-scope');

/** @typedef {any} Node A node of acorn's ESTree. */

/**
 * @param {Node} node
 * @returns {Node[]}
 */
function children(node) {
  const found = [];
  for (const key in node) {
    const value = node[key];
    if (Array.isArray(value)) {
      for (const item of value) if (item) found.push(item);
    } else if (typeof value?.type === 'string') {
      found.push(value);
    }
  }
  return found;
}

/** @param {Node} node */
function isFunction(node) {
  return /^(Arrow)?Function/.test(node.type);
}

/** @param {Node} node An identifier, or a string in its place. */
function nameOf(node) {
  return String(node.name ?? node.value);
}

class File {
  /**
   * @param {string} name
   * @param {string} text
   * @param {boolean} isModule
   */
  constructor(name, text, isModule) {
    this.name = name;
    this.isModule = isModule;
    this.text = text.replace(/^(\ufeff?)#!/, '$1//');
    const sourceType = isModule ? 'module' : 'script';
    /** @type {Node} */
    this.tree = acorn.parse(this.text, {
      ecmaVersion: 'latest', sourceType, ranges: true, locations: true,
      allowReturnOutsideFunction: !isModule,
    });
    this.scopes = eslintScope.analyze(this.tree,
      { ecmaVersion: 2022, sourceType, fallback: 'iteration', optimistic: true, ignoreEval: true });
    const { globalScope, scopes } = this.scopes;
    this.isStrict = isModule || globalScope.isStrict;

    /** @type {Set<string>} The globals that it declares. */
    this.declared = new Set(globalScope.set.keys());
    /** @type {Set<string>} */
    this.captured = new Set();
    for (const scope of scopes) {
      for (const { name: variable, defs, references } of scope.variables) {
        const isLexical = defs.some((/** @type {any} */ { type, parent }) =>
          type === 'ClassName' || (type === 'Variable' && parent.kind !== 'var'));
        const isCaptured = references.some((/** @type {any} */ { from }) =>
          from.variableScope !== scope.variableScope);
        if (isLexical && (isCaptured || scope === globalScope)) this.captured.add(variable);
        // In sloppy code, a function in a block is a variable outside the block too.
        const isHoisted = defs[0]?.type === 'FunctionName' && !scope.isStrict &&
          scope.variableScope === globalScope && !scope.functionExpressionScope;
        if (isHoisted) this.declared.add(variable);
      }
    }
    /** @type {Set<string>} */
    this.free = new Set(globalScope.through
      .map((/** @type {any} */ reference) => reference.identifier.name)
      .filter((/** @type {string} */ free) => !this.declared.has(free)));
    /** @type {string[]} The globals that the outside can read at any time. */
    this.globals = [...globalScope.set.keys()];
  }
}

module.exports = { File, children, isFunction, nameOf };
