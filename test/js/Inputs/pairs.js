// Runs `excc diff` on a table of pairs, and holds each to the verdict that the table gives.
//
// usage: pairs.js FOLDER TABLE
//
// A table has blocks of three lines: `EXPECTATION: why`, the code before and the code after. The
// expectation is `differs`, or `proved` and then exactly the assumptions that it needs. Pairs that
// are one function `f` each go into one run; any other pair is two whole files, which are
// CommonJS modules if `why` says so.
'use strict';

const {spawnSync} = require('child_process');
const fs = require('fs');
const path = require('path');

const [folder, table] = process.argv.slice(2);
const soleFunction = /^((?:async )?function\*?) f(?=\()/;

function diff(before, after, extension = 'js') {
  const files = [before, after].map((text, side) => {
    const file = path.join(folder, `${side}.${extension}`);
    fs.writeFileSync(file, text);
    return file;
  });
  const run = spawnSync('excc', ['diff', '--json', ...files], {encoding: 'utf8'});
  const {functions} = JSON.parse(run.stdout);
  if (!functions) throw new Error(run.stdout);
  return functions;
}

function verdictOf(functions) {
  if (functions.length === 0) return 'nothing';
  if (functions.some(({verdict}) => verdict !== 'proved')) return 'differs';
  return ['proved', ...[...new Set(functions.flatMap(({assumes}) => assumes))].sort()].join(' ');
}

const cases = fs
  .readFileSync(table, 'utf8')
  .split('\n\n')
  .filter((block) => !block.startsWith('#'))
  .map((block) => {
    const [title, before, after] = block.split('\n').map((line) => line.trim());
    return {title, before, after, isShared: soleFunction.test(before) && soleFunction.test(after)};
  });

fs.mkdirSync(folder, {recursive: true});
const shared = cases.filter(({isShared}) => isShared);
const gathered = (side) =>
  shared.map((each, index) => each[side].replace(soleFunction, `$1 f${index}`));
const together = shared.length
  ? diff(gathered('before').join('\n'), gathered('after').join('\n'))
  : [];

let failures = 0;
for (const each of cases) {
  const name = `f${shared.indexOf(each)}`;
  const functions = each.isShared
    ? together.filter((found) => found.name === name)
    : diff(each.before, each.after, each.title.includes('CommonJS') ? 'cjs' : 'js');
  const verdict = verdictOf(functions);
  const isRefuted = functions.some((found) => found.verdict === 'refuted');
  if (verdict === each.title.split(':')[0]) continue;
  console.log(`${each.title}\n  but got: ${verdict}${isRefuted ? ' (refuted)' : ''}`);
  ++failures;
}
console.log(`${cases.length} pairs, ${failures} failures`);
process.exitCode = failures === 0 ? 0 : 1;
