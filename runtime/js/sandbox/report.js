// Compares two runs, and tells them to a reader.
'use strict';

/**
 * @typedef {import('./run.js').Run} Run
 * @typedef {import('./trace.js').Step} Step
 * @typedef {{text: string, place: [number, number] | null, isFirstDifference: boolean}} ShownStep
 */

/**
 * The message of an error that the engine raised is not observed, so it matches any message.
 * @param {string} one
 * @param {string} other
 */
function isSameStep(one, other) {
  if (one === other) return true;
  if (!one.includes('\u0003') && !other.includes('\u0003')) return false;
  /** @param {string} key */
  const blur = (key) => key.replace(
    /(?:\u0001[^\u0002]*\u0002)?(\w*Error) \{(?:\u0003|message: "(?:[^"\\]|\\.)*")?\}/g, '$1');
  return blur(one) === blur(other);
}

/**
 * @param {Run[]} runs
 * @param {boolean} [ignoresTopLevel]
 * @returns {number[] | null} The index in each trace of the first step on which they disagree.
 */
function firstDifference(runs, ignoresTopLevel) {
  if (runs[0].trace.isVoid || runs[1].trace.isVoid) return null;
  if (ignoresTopLevel && !(runs[0].isLoaded && runs[1].isLoaded)) return null;
  const [one, other] = runs.map((run) => run.trace.steps);
  let [left, right] = runs.map((run) => (ignoresTopLevel ? run.topLevelSteps : 0));
  for (;; ++left, ++right) {
    while (one[left]?.key === null) ++left;
    while (other[right]?.key === null) ++right;
    if (left >= one.length || right >= other.length) return null;
    if (!isSameStep(String(one[left].key), String(other[right].key))) return [left, right];
  }
}

/**
 * Drops the labels and results that nothing refers to.
 * @param {ShownStep[][]} sides
 * @param {boolean} hasActions
 */
function tidy(sides, hasActions) {
  const differing = sides.map((steps) => steps.find((step) => step.isFirstDifference));
  const label = /\u0001([^\u0002]*)\u0002/g;
  const result = /(?<=\)|^then \S+) returns (result\d+(@top)?)$/;
  for (const steps of sides) {
    const uses = steps.map((step) => step.text.replace(label, '').replace(result, '')).join('\n');
    /** @param {string} name */
    const isUsed = (name) => uses.split(name).slice(1).some((rest) => !/^[\w#]/.test(rest));
    for (const step of steps) {
      step.text = step.text
        .replace(label, (_, name) => (isUsed(name) ? `${name} = ` : ''))
        .replace(result, (all, name) => (isUsed(name) ? all : ''))
        .replace(/^then \S+$/, '$& returns')
        .replaceAll(' {\u0003}', ' from the engine');
      if (!hasActions) step.text = step.text.replace(/(\d)@top\b/g, '$1');
    }
  }
  // A long step is cut down to the part in which it differs from its partner.
  const [one = '', other = ''] = differing.map((step) => step?.text);
  let common = 0;
  while (common < one.length && one[common] === other[common]) ++common;
  const widest = 160;
  for (const step of sides.flat()) {
    let { text } = step;
    if (step.isFirstDifference && text.length > widest && common > widest / 2 + 20) {
      text = `${text.slice(0, widest / 4)} … ${text.slice(common - widest / 4)}`;
    }
    text = text.length > widest ? `${text.slice(0, widest)} …` : text;
    step.text = text.replace(/\p{Surrogate}/gu, '');
  }
}

/**
 * @param {Run[]} runs
 * @param {import('./run.js').Scenario} scenario
 * @returns {ShownStep[][]} The steps of each around the first difference.
 */
function tell(runs, scenario) {
  const difference = firstDifference(runs, scenario.ignoresTopLevel);
  const hasActions = scenario.actions.length > 0;
  /** @param {string} text */
  const note = (text) => ({ text, place: null, isFirstDifference: false });
  const sides = runs.map(({ trace, topLevelSteps }, side) => {
    const later = trace.steps.slice(topLevelSteps).map((step) => step.text).join('\n');
    /** @type {ShownStep[]} */
    const steps = trace.steps.flatMap(({ text, key, place, isRoutine }, index) => {
      const isFirstDifference = index === difference?.[side];
      // Of the top level, only what was chosen or is used later matters to a call.
      const [, result] = / returns (result\d+@top)$/.exec(text) ?? [];
      const isPlain = text === key || (result !== undefined && !later.includes(result));
      const isSetUp = hasActions && index < topLevelSteps && isPlain;
      const isShown = isFirstDifference || !(isRoutine || isSetUp);
      return isShown ? [{ text, place, isFirstDifference }] : [];
    });
    const [opening, leading, following] = [8, 24, 10];
    const at = Math.max(0, steps.findIndex((step) => step.isFirstDifference));
    if (steps.length > at + following + 2 || trace.isCut) {
      steps.splice(at + following + 1, Infinity, note('… and it goes on'));
    }
    const folded = at - opening - leading;
    if (folded > 1) steps.splice(opening, folded, note(`… ${folded} steps more`));
    return steps;
  });
  tidy(sides, hasActions);
  return sides;
}

module.exports = { isSameStep, firstDifference, tidy, tell };
