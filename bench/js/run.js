#!/usr/bin/env node
// Measures how much `excc diff` decides, and how fast. See ../README.md.
'use strict';

const { spawnSync } = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');
const { parseArgs } = require('util');
const { generateAll } = require('./generate.js');
const { minifiersIn } = require('./minify.js');
const { differs } = require('./oracle.js');

const root = path.join(__dirname, '..', '..');
const libraries = {
  underscore: 'underscore-umd.js', marked: 'lib/marked.umd.js', 'js-yaml': 'dist/js-yaml.js',
  immutable: 'dist/immutable.js', bluebird: 'js/browser/bluebird.js', moment: 'moment.js',
  async: 'dist/async.js', acorn: 'dist/acorn.js', jquery: 'dist/jquery.js', ramda: 'dist/ramda.js',
};

const usage = `usage: bench/js/run.js [OPTION...] [random] [damaged] [libraries] [small]

  --count N         random functions for each row (default 200)
  --seed N          of the generator (default 1)
  --library NAME    only this library; may be repeated
  --minifier NAME   only this minifier; may be repeated. "none" needs nothing from npm
  --bin DIR         where excc is, in place of building it
  --npm DIR         a folder in which the packages are installed already
  --keep DIR        leave the inputs and the JSON of each run there`;

/**
 * @typedef {{name: string, verdict: string, reason: string | null}} Verdict
 * @typedef {{functions: Verdict[], seconds: number, megabytes: number}} Measurement
 */

/** @param {(string | number)[]} cells */
function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

/** @param {string[]} headings */
function printHead(...headings) {
  console.log();
  printRow(...headings);
  printRow(...headings.map(() => '---'));
}

/**
 * @param {Verdict[]} functions
 * @param {string} verdict
 */
function share(functions, verdict) {
  const count = functions.filter((each) => each.verdict === verdict).length;
  return count === 0 ? '0' : `${count} (${(100 * count / functions.length).toFixed(1)}%)`;
}

/**
 * @param {string} command
 * @param {string[]} words
 * @param {string} [cwd]
 */
function mustRun(command, words, cwd) {
  if (spawnSync(command, words, { cwd, stdio: ['ignore', 2, 2] }).status !== 0) {
    throw new Error(`${command} failed`);
  }
}

class Bench {
  /** @param {Record<string, any>} options */
  constructor(options) {
    this.options = options;
    if (!options.bin) mustRun(path.join(root, 'scripts', 'excc'), ['diff', '--version']);
    this.excc = path.join(options.bin ?? path.join(root, 'build', 'bin'), 'excc');
    this.folder = options.keep ?? fs.mkdtempSync(path.join(os.tmpdir(), 'excc-bench-'));
    fs.mkdirSync(this.folder, { recursive: true });
    this.npm = path.resolve(options.npm ?? path.join(root, 'build', 'npm'));
    this.functions = generateAll(Number(options.count ?? 200), Number(options.seed ?? 1));
    /** @type {string[]} Verdicts that are wrong, or that someone should look at. */
    this.alarms = [];
  }

  install() {
    if (this.options.npm || fs.existsSync(path.join(this.npm, 'package-lock.json'))) return;
    fs.mkdirSync(this.npm, { recursive: true });
    fs.copyFileSync(path.join(__dirname, 'package.json'), path.join(this.npm, 'package.json'));
    mustRun('npm', ['install', '--no-audit', '--no-fund', '--ignore-scripts'], this.npm);
  }

  /**
   * @param {string} minifier
   * @param {string} text
   */
  minify(minifier, text) {
    if (minifier === 'none') return text;
    this.install();
    return minifiersIn(this.npm)[minifier](text);
  }

  /**
   * @param {string} name
   * @param {string[]} texts
   * @returns {Measurement}
   */
  diff(name, ...texts) {
    const stem = path.join(this.folder, name);
    const files = ['before', 'after'].map((side) => `${stem}.${side}.js`);
    files.forEach((file, side) => fs.writeFileSync(file, texts[side]));
    const { status, stderr } = spawnSync('/usr/bin/time', ['-q', '-f', '%U %S %M',
      this.excc, 'diff', ...files, '--json', '-o', `${stem}.json`], { encoding: 'utf8' });
    if (![0, 1, 3].includes(status)) throw new Error(`${name}: ${stderr ?? 'install GNU time'}`);
    const [user, system, kilobytes] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
    const { functions } = JSON.parse(fs.readFileSync(`${stem}.json`, 'utf8'));
    return { functions, seconds: user + system, megabytes: Math.round(kilobytes / 1024) };
  }

  /** @param {Verdict[]} functions */
  static printReasons(functions) {
    /** @type {Map<string, number>} */
    const counts = new Map();
    for (const { reason } of functions) {
      if (reason) counts.set(reason, (counts.get(reason) ?? 0) + 1);
    }
    if (counts.size > 0) printHead('reason for unknown', 'functions');
    for (const row of [...counts].sort((a, b) => b[1] - a[1]).slice(0, 8)) printRow(...row);
  }

  /**
   * @param {string} name
   * @param {Verdict[]} functions
   * @param {string} verdict That none should have.
   */
  expectNone(name, functions, verdict) {
    for (const each of functions) {
      if (each.verdict === verdict) this.alarms.push(`${name}: ${each.name} is ${verdict}`);
    }
  }

  random() {
    printHead('random functions through', 'functions', 'proved', 'refuted', 'CPU');
    const text = this.functions.map(({ sound }) => sound).join('\n');
    /** @type {string[]} */
    const minifiers = this.options.minifier ?? ['terser', 'uglify', 'esbuild', 'swc', 'oxc'];
    Bench.printReasons(minifiers.flatMap((minifier) => {
      const { functions, seconds } =
        this.diff(`random-${minifier}`, text, this.minify(minifier, text));
      printRow(minifier, functions.length, share(functions, 'proved'), share(functions, 'refuted'),
        `${seconds.toFixed(1)} s`);
      this.expectNone(`random-${minifier}`, functions, 'refuted');
      return functions;
    }));
  }

  damaged() {
    printHead('damaged, then through', 'functions', 'refuted', 'proved', 'CPU');
    const harmed = this.functions.filter(({ sound, damaged }) => differs(sound, damaged));
    for (const minifier of this.options.minifier ?? ['none', 'terser']) {
      const { functions, seconds } = this.diff(`damaged-${minifier}`,
        harmed.map(({ sound }) => sound).join('\n'),
        this.minify(minifier, harmed.map(({ damaged }) => damaged).join('\n')));
      printRow(minifier, functions.length, share(functions, 'refuted'), share(functions, 'proved'),
        `${seconds.toFixed(1)} s`);
      this.expectNone(`damaged-${minifier}`, functions, 'proved');
    }
  }

  libraries() {
    this.install();
    const chosen = Object.entries(libraries)
      .filter(([name]) => this.options.library?.includes(name) ?? true);
    for (const minifier of this.options.minifier ?? ['esbuild', 'terser']) {
      printHead(`through ${minifier}`, 'size', 'functions', 'proved', 'refuted', 'CPU', 'memory');
      const all = chosen.flatMap(([name, file]) => {
        const text = fs.readFileSync(path.join(this.npm, 'node_modules', name, file), 'utf8');
        const { functions, seconds, megabytes } =
          this.diff(`${name}-${minifier}`, text, this.minify(minifier, text));
        printRow(name, `${Math.round(text.length / 1000)} KB`, functions.length,
          share(functions, 'proved'), share(functions, 'refuted'), `${seconds.toFixed(1)} s`,
          `${megabytes} MB`);
        this.expectNone(`${name}-${minifier}`, functions, 'refuted');
        return functions;
      });
      printRow('all', '', all.length, share(all, 'proved'), share(all, 'refuted'), '', '');
      Bench.printReasons(all);
    }
  }

  small() {
    printHead('a small pair', 'verdict', 'CPU, the least of five');
    for (const names of [['app.js', 'app.min.js'], ['save.js', 'save.min.js']]) {
      const texts = names.map((name) =>
        fs.readFileSync(path.join(root, 'examples', 'js', name), 'utf8'));
      const runs = Array.from({ length: 5 }, () => this.diff('small', ...texts));
      printRow(names.join(', '), runs[0].functions[0].verdict,
        `${Math.min(...runs.map((run) => run.seconds)).toFixed(2)} s`);
    }
  }
}

function main() {
  const workloads = /** @type {const} */ (['random', 'damaged', 'libraries', 'small']);
  const [one, many] = [{ type: 'string' }, { type: 'string', multiple: true }];
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      count: one, seed: one, bin: one, npm: one, keep: one, library: many, minifier: many,
      help: { type: 'boolean' },
    },
  });
  const chosen = workloads.filter((name) => positionals.length === 0 || positionals.includes(name));
  if (values.help || chosen.length < positionals.length) {
    console.log(usage);
    return values.help ? 0 : 2;
  }
  const bench = new Bench(values);
  try {
    for (const name of chosen) bench[name]();
  } finally {
    if (!values.keep) fs.rmSync(bench.folder, { recursive: true });
  }
  for (const alarm of bench.alarms) console.error(alarm);
  return bench.alarms.length > 0 ? 1 : 0;
}

process.exitCode = main();
