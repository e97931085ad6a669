#!/usr/bin/env node
// Each minifier at its defaults, on a script. They come from npm, and are found through NODE_PATH.
//
// usage: minify.js terser|uglify|esbuild|swc|oxc FILE
'use strict';

const fs = require('fs');

/** @type {Record<string, (text: string) => string>} */
const minifiers = {
  terser: (text) => require('terser').minify_sync(text).code,
  uglify(text) {
    const { code, error } = require('uglify-js').minify(text, { module: false });
    if (error) throw error;
    return code;
  },
  esbuild: (text) => require('esbuild').transformSync(text, { minify: true }).code,
  swc: (text) => require('@swc/core').minifySync(text, { module: false }).code,
  oxc: (text) => require('oxc-minify').minifySync('input.js', text, { module: false }).code,
};

module.exports = { minifiers };

if (require.main === module) {
  const [name, path] = process.argv.slice(2);
  console.log(minifiers[name](fs.readFileSync(path, 'utf8')));
}
