// The two files, run side by side on the same scenarios.
'use strict';

const { firstDifference, tell } = require('./sandbox/report.js');
const { Sandbox } = require('./sandbox/sandbox.js');

/**
 * @typedef {import('./sandbox/run.js').Run} Run
 * @typedef {import('./sandbox/run.js').Scenario} Scenario
 */

class Twins {
  /**
   * @param {import('./program.js').Prepared[]} files
   * @param {boolean} isStrict
   */
  constructor(files, isStrict) {
    this.files = files;
    this.isStrict = isStrict;
    this.sandboxes = this.newSandboxes();
    /** Of all runs so far. It measures effort in the same way on every machine. */
    this.work = 0;
  }

  newSandboxes() {
    return this.files.map(({ searched }) => new Sandbox(searched, this.isStrict));
  }

  get runs() {
    return this.sandboxes.map(({ run }) => run);
  }

  /**
   * @param {Scenario} scenario
   * @param {import('./sandbox/trace.js').Draw | null} draw
   * @param {boolean} reloads
   * @returns {boolean} Whether the runs differ.
   */
  play(scenario, draw, reloads) {
    const overhead = 100;
    for (const sandbox of this.sandboxes) {
      this.work += overhead + sandbox.play(scenario, draw, reloads).trace.work;
    }
    return this.differ(this.runs, scenario) !== null;
  }

  /**
   * The first difference of two instrumented runs, unless it may come from a getter or a conversion
   * of the file's own that only one of them ran.
   * @param {Run[]} runs
   * @param {Scenario} scenario
   */
  differ(runs, scenario) {
    const difference = firstDifference(runs, scenario.ignoresTopLevel);
    if (!difference || this.isStrict) return difference;
    const [one, other] = runs.map(({ probes, enteredByTopLevel }, side) =>
      [...probes.entered, ...enteredByTopLevel]
        .filter(([number]) => this.files[side].survey.functions[number].isImplicit)
        .reduce((sum, [, count]) => sum + count, 0));
    return one === other ? difference : null;
  }

  /**
   * Plays a scenario in fresh contexts, twice. With the probes, a difference cannot come from what
   * is not observed. Without them, it cannot come from the probes.
   * @param {Scenario} scenario
   * @returns {{runs: Run[], sides: import('./sandbox/report.js').ShownStep[][]} | null} The runs
   *   with probes and the steps of those without, if both pairs part at the same step.
   */
  confirm(scenario) {
    const runs = this.files.map(({ checked }) => Sandbox.replay(checked, scenario, this.isStrict));
    const difference = this.differ(runs, scenario);
    if (!difference) return null;
    const plainRuns = this.files.map(({ plain }) => Sandbox.replay(plain, scenario, this.isStrict));
    const plainDifference = firstDifference(plainRuns, scenario.ignoresTopLevel);
    const isSame = plainDifference && plainRuns.every(({ trace }, side) => {
      const observed = trace.steps.filter((step) => step.key !== null);
      // Only the probes know where a function returned or threw.
      observed.forEach((step, index) => {
        const twin = runs[side].trace.steps[index];
        if (twin?.key === step.key) step.place ??= twin.place;
      });
      return observed[difference[side]] === trace.steps[plainDifference[side]];
    });
    return isSame ? { runs, sides: tell(plainRuns, scenario) } : null;
  }
}

module.exports = { Twins };
