#!/usr/bin/env node
// Each minifier at its defaults, told only that its input is a script.
//
// usage: minify.js terser|uglify|esbuild|swc|oxc FILE
// They are looked for from the working directory, and on NODE_PATH.
'use strict';

const fs = require('fs');
const { createRequire } = require('module');
const path = require('path');

/**
 * @param {string} folder In which npm has installed them.
 * @returns {Record<string, (text: string) => string>}
 */
function minifiersIn(folder) {
  const load = createRequire(path.resolve(folder, 'package.json'));
  return {
    terser: (text) => load('terser').minify_sync(text).code,
    uglify(text) {
      const { code, error } = load('uglify-js').minify(text, { module: false });
      if (error) throw error;
      return code;
    },
    esbuild: (text) => load('esbuild').transformSync(text, { minify: true }).code,
    swc: (text) => load('@swc/core').minifySync(text, { module: false }).code,
    oxc: (text) => load('oxc-minify').minifySync('input.js', text, { module: false }).code,
  };
}

module.exports = { minifiersIn };

if (require.main === module) {
  const [name, file] = process.argv.slice(2);
  console.log(minifiersIn('.')[name](fs.readFileSync(file, 'utf8')));
}
