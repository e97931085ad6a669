"""Two functions of many guarded steps, for `prove` and for Z3."""
from typing import Literal

Variant = Literal["plain", "broken", "live", "helpers"]
HELPER_STEPS = 5

DECLARATIONS = """\
exception A : Nat;
exception B : Nat;
op work : Nat -> Nat writes throws;
op fix : Nat -> Nat writes throws;
"""

# `nested` equals `flat`. `wrong` lets a B from fix escape.
STEPS = {
    "nested": "try { try { work(@) } catch A(e) { fix(e) } } catch B(e) { e }",
    "flat": "try { work(@) } catch A(e) { try { fix(e) } catch B(d) { d } } catch B(e) { e }",
    "wrong": "try { work(@) } catch A(e) { fix(e) } catch B(e) { e }",
}

# The same three steps. Z3 expands macros to a shared graph, so the formula grows linearly.
# Numbers are integers with no lower bound, which only spares Z3 work.
SMT_PRELUDE = """\
(declare-sort World 0)
(declare-sort Foreign 0)
(declare-datatypes ((Outcome 0)) (((ok (value Int)) (A (a Int)) (B (b Int)) (other (f Foreign)))))
(declare-datatypes ((Result 0)) (((result (outcome Outcome) (world World)))))
(declare-fun work (Int World) Result)
(declare-fun fix (Int World) Result)
(define-fun catchB ((r Result)) Result
  (ite ((_ is B) (outcome r)) (result (ok (b (outcome r))) (world r)) r))
(define-fun nested ((x Int) (w World)) Result
  (let ((r (work x w)))
    (catchB (ite ((_ is A) (outcome r)) (fix (a (outcome r)) (world r)) r))))
(define-fun flat ((x Int) (w World)) Result
  (let ((r (work x w)))
    (ite ((_ is A) (outcome r)) (catchB (fix (a (outcome r)) (world r))) (catchB r))))
(define-fun wrong ((x Int) (w World)) Result
  (let ((r (work x w)))
    (ite ((_ is A) (outcome r)) (fix (a (outcome r)) (world r)) (catchB r))))
(declare-const x0 Int)
(declare-const w0 World)
"""


def functions(variant: Variant, length: int) -> dict[str, list[str]]:
    """The steps of each function, callees first. A step is a key of STEPS or of the result."""
    after = ["flat"] * length
    helpers = {}
    if variant == "broken":
        after[length // 2] = "wrong"
    if variant == "helpers":
        helpers = {f"part{i}": after[i:i + HELPER_STEPS] for i in range(0, length, HELPER_STEPS)}
        after = list(helpers)
    return {**helpers, "before": ["nested"] * length, "after": after}


def exc_file(variant: Variant, length: int) -> str:
    lines = []
    for name, steps in functions(variant, length).items():
        lines.append(f"fn {name}(x0: Nat) -> Nat {{")
        for i, step in enumerate(steps):
            lines.append(f"  let x{i + 1} = {STEPS.get(step, step + '(@)').replace('@', f'x{i}')};")
        lines += [f"  x{len(steps)}" + (" + x1" if variant == "live" else ""), "}"]
    return DECLARATIONS + "\n".join(lines) + "\ncheck same: before === after;\n"


def smt_file(variant: Variant, length: int) -> str:
    def then(previous: int, rest: str) -> str:
        return f"(ite ((_ is ok) (outcome r{previous})) {rest} r{previous})"

    lines = []
    for name, steps in functions(variant, length).items():
        last = len(steps)
        lines.append(f"(define-fun {name} ((x Int) (w World)) Result (let ((r1 ({steps[0]} x w)))")
        for i, step in enumerate(steps[1:], 1):
            call = f"({step} (value (outcome r{i})) (world r{i}))"
            lines.append(f"  (let ((r{i + 1} {then(i, call)}))")
        total = f"(result (ok (+ (value (outcome r{last})) (value (outcome r1)))) (world r{last}))"
        lines.append(f"  {then(last, total) if variant == 'live' else f'r{last}'}{')' * last})")
    lines += ["(assert (not (= (before x0 w0) (after x0 w0))))", "(check-sat)"]
    return SMT_PRELUDE + "\n".join(lines) + "\n"
