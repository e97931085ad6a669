// Parses two files with acorn, resolves their names with eslint-scope, and prints both trees as
// JSON in the form that Syntax.h describes. None of the files' code is run.
'use strict';

const fs = require('fs');
const {Flattener, Invalid, ascii} = require('./flatten.js');
const {Resolution} = require('./resolution.js');

/** @typedef {any} Ast A node of acorn's tree. */

const commonJsParameters = ['exports', 'require', 'module', '__filename', '__dirname'];

/**
 * @param {any} acorn
 * @param {{name: string, text: string}} file
 * @param {boolean} asModule
 * @returns {Ast}
 */
function parse(acorn, file, asModule) {
  const Parser = acorn.Parser.extend(
    (/** @type {any} */ Base) =>
      class extends Base {
        /**
         * Notes each direct `eval`, which eslint-scope does not tell from an optional call.
         * @param {Ast} node
         * @param {string} type
         */
        finishNode(node, type) {
          if (type === 'CallExpression' && node.callee.name === 'eval' && !node.optional) {
            node.callee.isCalledEval = true;
          }
          return super.finishNode(node, type);
        }
      },
  );
  try {
    return Parser.parse(file.text, {
      ecmaVersion: 'latest',
      sourceType: asModule ? 'module' : 'script',
      allowReturnOutsideFunction: file.name.endsWith('.cjs'),
      allowHashBang: true,
      locations: true,
      ranges: true,
    });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new Invalid(error.message.replace(/ \(\d+:\d+\)$/, ''), /** @type {any} */ (error).pos);
  }
}

/**
 * A file is a script if it can be one. If it is neither, the reading that got further is blamed.
 * @param {any} acorn
 * @param {{name: string, text: string}} file
 */
function parseEitherWay(acorn, file) {
  if (file.name.endsWith('.mjs')) return parse(acorn, file, true);
  try {
    return parse(acorn, file, false);
  } catch (asScript) {
    if (!(asScript instanceof Invalid)) throw asScript;
    try {
      return parse(acorn, file, true);
    } catch (asModule) {
      throw asModule instanceof Invalid && asModule.offset <= asScript.offset ? asScript : asModule;
    }
  }
}

/**
 * acorn does not know that a CommonJS module is the body of a function.
 * @param {Resolution} resolution
 * @param {any} globalScope
 */
function refuseRedeclaredParameters(resolution, globalScope) {
  for (const name of resolution.topParameters) {
    const variable = globalScope.set.get(name);
    if (variable && resolution.bindings.get(variable)?.kind !== 'Var') {
      const message = `Identifier '${name}' is already declared in a CommonJS module`;
      throw new Invalid(message, variable.identifiers[0].start);
    }
  }
}

/** @param {{files: {name: string, text: string}[], depthLimit: number}} request */
function answer({files, depthLimit}) {
  let acorn, eslintScope;
  try {
    acorn = require('acorn');
    eslintScope = require('eslint-scope');
  } catch (error) {
    return {missing: String(error).split('\n')[0]};
  }
  let current = 0;
  try {
    const trees = [];
    for (; current < files.length; ++current) trees.push(parseEitherWay(acorn, files[current]));
    const areModules = trees.some((tree) => tree.sourceType === 'module');
    const sourceType = areModules ? 'module' : 'script';
    const isCommonJs = !areModules && files.some(({name}) => name.endsWith('.cjs'));
    const programs = [];
    for (current = 0; current < files.length; ++current) {
      const isRead = trees[current].sourceType === sourceType;
      const tree = isRead ? trees[current] : parse(acorn, files[current], true);
      const manager = eslintScope.analyze(tree, {
        ecmaVersion: 2022,
        sourceType,
        optimistic: true,
        ignoreEval: true,
        fallback: 'iteration',
      });
      const topParameters = isCommonJs ? commonJsParameters : [];
      const resolution = new Resolution(manager.scopes, topParameters);
      refuseRedeclaredParameters(resolution, manager.globalScope);
      const tables = new Flattener(resolution, depthLimit).program(tree, manager);
      programs.push({...tables, topParameters, wasScript: !isRead});
    }
    return {areModules, programs};
  } catch (error) {
    if (error instanceof RangeError) {
      const message = `the file nests deeper than the limit of ${depthLimit} levels`;
      return {error: message, file: current, line: 0, column: 0, offset: 0};
    }
    if (!(error instanceof Invalid)) throw error;
    const {line, column} = acorn.getLineInfo(files[current].text, error.offset);
    return {
      error: ascii(error.message),
      file: current,
      line,
      column: column + 1,
      offset: error.offset,
    };
  }
}

process.stdout.write(JSON.stringify(answer(JSON.parse(fs.readFileSync(0, 'utf8')))));
