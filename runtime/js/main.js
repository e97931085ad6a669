// Reads a request as JSON, and writes lines of JSON: one before each entry is tried, so that the
// one that exhausts node's memory can be skipped, and then the answer. tools/excc/diff/ asks.
'use strict';

const fs = require('fs');
const { Blame } = require('./blame.js');
const { prepare } = require('./program.js');
const { reproduction } = require('./reproduction.js');
const { Search } = require('./search.js');
const { File } = require('./syntax.js');
const { Twins } = require('./twins.js');

/**
 * @typedef {object} Request
 * @property {{name: string, text: string}[]} files
 * @property {boolean} areModules
 * @property {(import('./blame.js').Pair & {name: string})[]} pairs
 * @property {boolean} isWhole
 * @property {boolean} isStrict
 * @property {boolean} wantsScript
 * @property {number} seconds For each entry.
 * @property {string[]} skipped
 */

/** @param {unknown} value */
function send(value) {
  const bytes = Buffer.from(`${JSON.stringify(value)}\n`);
  for (let sent = 0; sent < bytes.length;) sent += fs.writeSync(1, bytes, sent);
}

/** @param {Request} request */
function answer({ files, areModules, pairs, isWhole, isStrict, wantsScript, seconds, skipped }) {
  const prepared = prepare(files.map(({ name, text }) => new File(name, text, areModules)));
  const blame = new Blame(pairs, prepared[0].survey.functions, isWhole);
  const search = new Search(new Twins(prepared, isStrict), blame,
    { skipped, milliseconds: seconds * 1000, announce: (entry) => send({ entry }) });
  search.run();

  const findings = Blame.independent(search.findings).map(({ culprits, scenario, sides }) => ({
    pairs: culprits.map((number) => Number(blame.pairs.get(number)?.index)), scenario, sides,
  }));
  const counterexamples = findings.map(({ pairs: indices, scenario }) =>
    ({ names: indices.map((index) => pairs[index].name), scenario }));
  return {
    findings: findings.map(({ pairs: indices, sides }) => {
      const [before, after] = sides.map((steps) => steps.map(({ text, place, isFirstDifference }) =>
        ({ text, line: place?.[0] ?? 0, column: place?.[1] ?? 0, isFirstDifference })));
      return { pairs: indices, before, after };
    }),
    script: wantsScript
      ? reproduction(prepared.map(({ plain }) => plain), counterexamples, isStrict) : '',
  };
}

send(answer(JSON.parse(fs.readFileSync(0, 'utf8'))));
// The promises that the files left rejected are no failure of this program.
process.exit(0);
