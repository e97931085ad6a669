// Runs random functions in node, and their translations in excc's runtime, and compares the traces.
//
// usage: differential.js RUN_TRANSLATION FOLDER COUNT [SEED]
'use strict';

const {execFileSync, spawn} = require('child_process');
const fs = require('fs');
const path = require('path');
const vm = require('vm');
const {Activation, Label, absent} = require('./operations.js');
const {countingCalls, randomFunction} = require('./programs.js');
const {World} = require('./world.js');

const worldsForEachFunction = 3;
const stableNames = 1;
const allAssumptions = 7;

/** The value of a numeral's meaning, as run-translation prints it. */
function valueOf(meaning) {
  const text = meaning.replace(/\\([0-9a-f]{4})/g, (_, hex) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  if (text.startsWith('<')) return new Label(text.slice(1, -1));
  if (text.startsWith('"')) return text.slice(1, -1);
  return text === 'absent' ? absent : vm.runInThisContext(text);
}

/** The far side of RunTranslation.cpp. */
class Machine {
  constructor(program, folder, options) {
    const [toChild, fromChild] = ['in', 'out'].map((name) => path.join(folder, name));
    for (const pipe of [toChild, fromChild]) fs.rmSync(pipe, {force: true});
    execFileSync('mkfifo', [toChild, fromChild]);
    spawn(
      'sh',
      [
        '-c',
        'in=$1 out=$2; shift 2; exec "$@" <"$in" >"$out"',
        'sh',
        toChild,
        fromChild,
        program,
        ...options,
      ],
      {stdio: 'inherit'},
    );
    this.output = fs.openSync(toChild, 'w');
    this.input = fs.openSync(fromChild, 'r');
    this.buffer = Buffer.alloc(1 << 16);
    const {numerals, functions} = JSON.parse(this.readLine());
    this.values = numerals.map(valueOf);
    this.numbers = new Map(this.values.map((value, number) => [value, number]));
    // A Map does not tell 0 from -0.
    this.numbers.set(0, numerals.indexOf('0'));
    this.negativeZero = numerals.indexOf('-0');
    this.functions = new Map(functions.map((each, index) => [each.label, {...each, index}]));
  }

  readLine() {
    let line = '';
    while (!line.endsWith('\n')) {
      const count = fs.readSync(this.input, this.buffer);
      if (count === 0) {
        console.log(`run-translation ended early, in ${this.text}`);
        process.exit(1);
      }
      line += this.buffer.latin1Slice(0, count);
    }
    return line.trimEnd();
  }

  send(word, value) {
    if (!this.numbers.has(value)) this.numbers.set(value, this.values.push(value) - 1);
    const number = Object.is(value, -0) ? this.negativeZero : this.numbers.get(value);
    fs.writeSync(this.output, `${word} ${number}\n`);
  }

  /** The run needs something that the translation, or operations.js, does not handle. */
  giveUp() {
    this.hasGivenUp = true;
    throw new Error();
  }

  run(called, activation) {
    if (!called.isTranslated) this.giveUp();
    fs.writeSync(this.output, `run ${called.index}\n`);
    for (;;) {
      const [word, ...numbers] = this.readLine().split(' ');
      const operands = numbers.map((number) => this.values[number]);
      if (word === 'value') return operands[0];
      if (word === 'throw') throw operands[0];
      try {
        this.send('value', activation[word.replace(/\d+$/, '')](...operands));
      } catch (error) {
        this.send('throw', error);
      }
    }
  }

  close() {
    [this.input, this.output].forEach((descriptor) => fs.closeSync(descriptor));
  }
}

function traceInNode(text, seed, tame) {
  const world = new World(seed, tame);
  const run = vm.runInThisContext(`(${text})`);
  return world.observe((receiver, values) => {
    const result = run.apply(receiver, values);
    if (!text.startsWith('function*')) return result;
    let step = result.next();
    while (!step.done) {
      const [way, given] = world.resumption(step.value);
      step = result[way](given);
    }
    return step.value;
  });
}

/** Whether the function is valid, and makes few calls in each world. */
function isUsable(text, seeds, tame) {
  const mostCalls = 60;
  let calls = 0;
  globalThis.enter = () => {
    if (++calls > mostCalls) throw new RangeError();
  };
  try {
    new vm.Script(text);
  } catch {
    return false;
  }
  return seeds.every((seed) => {
    calls = 0;
    traceInNode(countingCalls(text), seed, tame);
    return calls <= mostCalls;
  });
}

function report(text, mode, expected, actual) {
  const at = expected.findIndex((event, index) => event !== actual[index]);
  console.log(`The traces differ (${mode}):\n${text.replace(/\/\*\w+\*\/ ?/g, '')}`);
  console.log(`  both: ${expected.slice(Math.max(0, at - 3), at).join('\n  both: ')}`);
  console.log(`  node: ${expected[at]}\n  excc: ${actual[at]}\n`);
}

function main(program, folder, count, firstSeed = '0') {
  const totals = {runs: 0, events: 0, skipped: 0, differences: 0};
  fs.mkdirSync(folder, {recursive: true});
  for (const tame of [false, true]) {
    const cases = [];
    for (let seed = Number(firstSeed) * 1e6; cases.length < Number(count); ++seed) {
      const name = `f${seed}`;
      const text = randomFunction(name, seed * 2 + Number(tame), tame);
      const seeds = Array.from({length: worldsForEachFunction}, (_, index) => seed * 7 + index);
      if (isUsable(text, seeds, tame)) cases.push({name, text, seeds});
    }
    const file = path.join(folder, 'functions.js');
    fs.writeFileSync(file, cases.map(({text}) => text).join(''));
    // A first pass finds the runs that read a variable too early, and so break `stable-names`.
    const passes = tame
      ? [
          [allAssumptions - stableNames, 'keep'],
          [allAssumptions, 'keep'],
          [allAssumptions, 'inline'],
        ]
      : [
          [0, 'keep'],
          [0, 'inline'],
        ];
    const early = new Set();
    for (const [assumptions, mode] of passes) {
      const machine = new Machine(program, folder, [file, String(assumptions), mode]);
      const tops = [...machine.functions.values()].filter(({isTop}) => isTop);
      cases.forEach(({text, seeds}, index) =>
        seeds.some((seed) => {
          if (early.has(seed)) return false;
          const expected = traceInNode(text, seed, tame);
          Object.assign(machine, {
            text,
            hasGivenUp: false,
            readsEarly: false,
            world: new World(seed, tame),
          });
          const actual = machine.world.observe((receiver, values) =>
            machine.run(tops[index], new Activation(machine, tops[index], [], receiver, values)),
          );
          if (tame && machine.readsEarly) early.add(seed);
          totals[machine.hasGivenUp ? 'skipped' : 'runs'] += 1;
          if (machine.hasGivenUp) return false;
          totals.events += expected.length;
          if (expected.join('\n') === actual.join('\n')) return false;
          report(text, `${mode}, assumptions ${assumptions}, world ${seed}`, expected, actual);
          return ++totals.differences;
        }),
      );
      machine.close();
    }
  }
  console.log(
    Object.entries(totals)
      .map(([what, total]) => `${total} ${what}`)
      .join(', '),
  );
  process.exitCode = totals.differences === 0 && totals.skipped * 10 < totals.runs ? 0 : 1;
}

main(...process.argv.slice(2));
