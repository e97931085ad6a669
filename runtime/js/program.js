// Makes a file into code that a vm context can run. A module becomes a strict function, with its
// imports and exports written over in place, so that lines and columns stay as they were.
'use strict';

const vm = require('vm');
const { instrument } = require('./instrument.js');
const { Observer } = require('./sandbox/observer.js');
const { children, isFunction, nameOf } = require('./syntax.js');

/**
 * @typedef {import('./syntax.js').File} File
 * @typedef {import('./syntax.js').Node} Node
 * @typedef {import('./sandbox/run.js').Program} Program
 */

/** Takes the place of `import` in `import(…)` and `import.meta`, which would reach the host. */
const importName = '$mport';
const defaultName = '$dflt';
const commonJsParameters = ['exports', 'require', 'module', '__filename', '__dirname'];

/** A file without the syntax that only a module may have. */
class Unlinked {
  /**
   * @param {File} file
   * @param {string} probes
   */
  constructor(file, probes) {
    this.file = file;
    this.probes = probes;
    /** @type {{start: number, end: number, text: string}[]} */
    this.patches = [];
    /** Declares what is imported. */
    this.imports = '';
    /** @type {Map<string, string>} The variable behind each name that the outside can read. */
    this.exposed = new Map(file.globals.map((name) => [name, name]));
    this.awaits = false;
    for (const statement of file.tree.body) this.unlink(statement);
    this.scan(file.tree, true);

    let [text, position] = ['', 0];
    for (const { start, end, text: patch } of this.patches.sort((a, b) => a.start - b.start)) {
      // The patch goes before the line breaks of what it covers.
      const blank = file.text.slice(start, end).replace(/./g, ' ');
      let rest = blank;
      for (let left = patch.length; left > 0; --left) rest = rest.replace(' ', '');
      text += file.text.slice(position, start) + patch + rest;
      position = end;
    }
    this.text = text + file.text.slice(position);
  }

  /** @param {Node} node */
  unlink(node) {
    if (!/^(Import|Export)/.test(node.type)) return;
    const { start, declaration } = node;
    if (node.type === 'ExportDefaultDeclaration') {
      this.unlinkDefault(node);
      return;
    }
    this.patches.push({ start, end: declaration?.start ?? node.end, text: ';' });
    if (declaration) {
      for (const { name, defs } of this.file.scopes.getDeclaredVariables(declaration)) {
        if (defs[0].type !== 'Parameter') this.exposed.set(name, name);
      }
    }
    for (const { type, local, imported, exported } of node.specifiers ?? []) {
      if (exported) {
        if (!node.source) this.exposed.set(nameOf(exported), local.name);
        continue;
      }
      const accessor = type === 'ImportNamespaceSpecifier' ? ''
        : Observer.accessor(imported ? nameOf(imported) : 'default');
      const values = [Observer.quote(node.source.value), accessor].map(Observer.quote);
      this.imports += `const ${local.name} = ${this.probes}.imported(${values});`;
    }
  }

  /** @param {Node} node */
  unlinkDefault({ start, declaration }) {
    const isDeclaration = declaration.type.endsWith('Declaration');
    this.exposed.set('default', (isDeclaration && declaration.id?.name) || defaultName);
    /** @param {RegExp} head */
    const endOf = (head) => start + (head.exec(this.file.text.slice(start))?.[0].length ?? 0);
    const words = /^(?:[\w\s*]|\/\*[^]*?\*\/|\/\/.*)*/;
    if (!isDeclaration) {
      const end = endOf(/^export(?:\s|\/\*[^]*?\*\/|\/\/.*)*default/);
      this.patches.push({ start, end, text: `;const ${defaultName}=` });
    } else if (declaration.id) {
      this.patches.push({ start, end: declaration.start, text: ';' });
    } else if (isFunction(declaration)) {
      const head =
        (declaration.async ? 'async ' : '') + `function${declaration.generator ? '*' : ''}`;
      this.patches.push({ start, end: endOf(words), text: `;${head} ${defaultName}` });
    } else {
      const end = declaration.start + 'class'.length;
      this.patches.push({ start, end, text: `;class ${defaultName}` });
    }
  }

  /**
   * @param {Node} node
   * @param {boolean} isTopLevel
   */
  scan(node, isTopLevel) {
    if (node.type === 'ImportExpression' || node.meta?.name === 'import') {
      const { start } = node;
      this.patches.push({ start, end: start + importName.length, text: importName });
    }
    this.awaits ||= isTopLevel && (node.type === 'AwaitExpression' || node.await === true);
    for (const child of children(node)) this.scan(child, isTopLevel && !isFunction(node));
  }
}

/**
 * @typedef {object} Prepared
 * @property {Program} plain The file as it stands.
 * @property {Program} checked The same with probes, which erase what is not observed.
 * @property {Program} searched That as a function, so that one context serves many runs.
 * @property {import('./instrument.js').Survey} survey
 */

/**
 * @param {File[]} files
 * @returns {Prepared[]}
 */
function prepare(files) {
  let probes = '$excc';
  while (files.some((file) => file.text.includes(probes))) probes += '_';
  const standard = new Set(vm.runInNewContext('Object.getOwnPropertyNames(globalThis)'));
  for (const name of ['console', 'WebAssembly']) standard.delete(name);
  const unlinked = files.map((file) => new Unlinked(file, probes));
  const isCommonJs = files.some((file) => !file.isModule && file.name.endsWith('.cjs'));
  const shared = [...unlinked[0].exposed.keys()]
    .filter((name) => !isCommonJs && unlinked[1].exposed.has(name));
  const declared = files.flatMap((file) => [...file.declared]);
  const captured = files.flatMap((file) => [...file.captured]);
  const names = files.flatMap((file) => [...file.free]);
  const parameters = commonJsParameters
    .filter((name) => isCommonJs && (names.includes(name) || declared.includes(name)));

  return unlinked.map(({ file, text, imports, exposed, awaits }) => {
    const free = Object.fromEntries(names
      .filter((name) => !standard.has(name) && !file.declared.has(name))
      .map((name) => [name, name]));
    free[importName] = 'import';
    const readers = shared.map((name) => `() => ${exposed.get(name)}`);
    const needsWrapper = file.isModule || isCommonJs;
    // The wrapper's `arguments` are not those that the file would see.
    const refusal = needsWrapper && file.free.has('arguments') ? `${probes}.refuse();` : '';
    const head = `(${awaits ? 'async ' : ''}function (${[probes, ...parameters]}) {` +
      `${file.isStrict ? '"use strict";' : ''}${probes}.expose([${readers}]);${refusal}${imports}`;
    /** @type {(code: string, isWrapped: boolean, isInstrumented: boolean) => Program} */
    const program = (code, isWrapped, isInstrumented) => ({
      name: file.name, code: isWrapped ? `${head}\n${code}\n})` : code, isWrapped, isInstrumented,
      isModule: file.isModule, isCommonJs, parameters, probes, free, shared, declared, captured,
    });
    const { code, survey } = instrument(file.tree, text, probes, defaultName);
    return {
      plain: program(text, needsWrapper, false),
      checked: program(code, needsWrapper, true),
      searched: program(code, true, true),
      survey,
    };
  });
}

module.exports = { prepare };
