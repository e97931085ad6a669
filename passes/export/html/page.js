// Steps through both runs of a refutation at once. The page can be read without this.
'use strict';

class Stepper {
  /** @param {HTMLElement} section */
  constructor(section) {
    this.section = section;
    this.runs = Array.from(section.querySelectorAll('.steps'), (list) => Array.from(list.children));
    /** The step that each run is at, or -1 before the first. */
    this.positions = [-1, -1];
  }

  /** @param {number[]} positions */
  show(positions) {
    this.positions = positions;
    for (const old of Array.from(document.querySelectorAll('.current'))) {
      old.classList.remove('current');
    }
    this.runs.forEach((steps, side) => {
      const step = steps[Math.min(positions[side], steps.length - 1)];
      if (!step) return;
      const mark = document.getElementById(step.id.replace('-step', '-mark'));
      for (const element of [step, mark, mark?.closest('.line')]) element?.classList.add('current');
      // Only the listing scrolls, so that the page stays where the reader put it.
      const listing = mark?.closest('.source');
      if (!mark || !listing) return;
      const distance = mark.getBoundingClientRect().top - listing.getBoundingClientRect().top;
      listing.scrollTop += distance - listing.clientHeight / 2;
    });
  }

  /** @param {number} distance */
  move(distance) {
    const positions = this.positions.map((position) => position + distance);
    const isWithin = positions.some((position, side) =>
      position >= 0 && (distance < 0 || position < this.runs[side].length));
    if (isWithin) this.show(positions);
  }

  showDifference() {
    const marked = this.runs.map((steps) => steps.findIndex((step) => step.matches('.first')));
    this.show(marked.map((position) => (position < 0 ? Math.max(...marked) : position)));
  }
}

const steppers = Array.from(document.querySelectorAll('section'), (each) => new Stepper(each));
let active = 0;

/** @param {number} distance */
function turn(distance) {
  active = Math.max(0, Math.min(steppers.length - 1, active + distance));
  if (distance !== 0) steppers[active].section.scrollIntoView();
  steppers[active].showDifference();
}

const commands = [
  { label: 'back', keys: ['ArrowLeft', 'k'], hint: '←', run: () => steppers[active].move(-1) },
  { label: 'forward', keys: ['ArrowRight', 'j'], hint: '→', run: () => steppers[active].move(1) },
  { label: 'first difference', keys: ['d'], hint: 'd', run: () => turn(0) },
  ...(steppers.length < 2 ? [] : [
    { label: 'previous refutation', keys: ['p'], hint: 'p', run: () => turn(-1) },
    { label: 'next refutation', keys: ['n'], hint: 'n', run: () => turn(1) },
  ]),
];

steppers.forEach((stepper, index) => {
  const controls = document.createElement('div');
  controls.className = 'controls';
  for (const { label, hint, run } of commands) {
    const button = controls.appendChild(document.createElement('button'));
    button.append(label, Object.assign(document.createElement('kbd'), { textContent: hint }));
    button.addEventListener('click', () => {
      active = index;
      run();
    });
  }
  stepper.section.querySelector('.runs')?.before(controls);
  stepper.section.addEventListener('click', (event) => {
    const mark = /** @type {Element} */ (event.target).closest('.mark');
    if (!mark) return;
    event.preventDefault();
    active = index;
    stepper.show([0, 1].map(() => Number(mark.textContent) - 1));
  });
});

document.addEventListener('keydown', (event) => {
  const command = commands.find(({ keys }) => keys.includes(event.key));
  if (!command || steppers.length === 0 || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  // The keys act on what the reader has scrolled to.
  /** @param {Stepper} stepper */
  const isInView = ({ section }) => {
    const { top, bottom } = section.getBoundingClientRect();
    return bottom > 0 && top < window.innerHeight;
  };
  if (!isInView(steppers[active])) active = Math.max(0, steppers.findIndex(isInView));
  command.run();
});
