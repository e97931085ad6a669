// The script that `--repro` writes: the two files and the scenarios as JSON, and the sandbox.
'use strict';

const { firstDifference, isSameStep, tell, tidy } = require('./sandbox/report.js');
const { Sandbox } = require('./sandbox/sandbox.js');

/**
 * @typedef {object} Report
 * @property {boolean} isStrict
 * @property {{names: string[], scenario: import('./sandbox/run.js').Scenario}[]} counterexamples
 * @property {(Omit<import('./sandbox/run.js').Program, 'code'> & {code: string[]})[]} files
 */

/** @param {Report} report */
function reproduce({ isStrict, counterexamples, files }) {
  process.on('unhandledRejection', () => undefined);
  /** @param {string} text */
  const print = (text) => console.log(text.replace(/\p{Cc}/gu, '\ufffd'));
  const programs = files.map((file) => ({ ...file, code: file.code.join('\n') }));
  for (const { names, scenario } of counterexamples) {
    const runs = programs.map((program) => Sandbox.replay(program, scenario, isStrict));
    const differs = firstDifference(runs, scenario.ignoresTopLevel) !== null;
    print(`${names.join(', ')}: the traces ${differs ? 'differ' : 'agree'}`);
    tell(runs, scenario).forEach((steps, side) => {
      const { name } = programs[side];
      print(`  ${name}`);
      for (const { text, place, isFirstDifference } of steps) {
        const where = place ? `${name}:${place.join(':')}: ` : '';
        print(`  ${isFirstDifference ? '>' : ' '} ${where}${text}`);
      }
    });
    if (differs) process.exitCode = 1;
  }
}

/**
 * @param {import('./sandbox/run.js').Program[]} programs
 * @param {Report['counterexamples']} counterexamples
 * @param {boolean} isStrict
 */
function reproduction(programs, counterexamples, isStrict) {
  const files = programs.map((program) => ({ ...program, code: program.code.split('\n') }));
  // As ASCII, the user's text can neither end a string nor reorder what an editor shows.
  const report = JSON.stringify({ isStrict, counterexamples, files }, null, 2)
    .replace(/[^\n -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const parts = [...Sandbox.parts(), Sandbox, isSameStep, firstDifference, tidy, tell, reproduce];
  return `// Written by excc diff. Run it with node: it plays each scenario below against both
// files, prints the two traces with ">" at the first difference, and exits with 1 if any differ.
// All that is outside the files is a stand-in, whose choices the scenario lists.
'use strict';

const report = ${report};

let vm;

${parts.join('\n\n')}

// Unlike require, this works whether node reads the script as a module or not.
import('vm').then((loaded) => {
  vm = loaded.default;
  reproduce(report);
});
`;
}

module.exports = { reproduction };
