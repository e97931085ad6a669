"""usage: chains.py STEPS

Prints pairs of long functions with exponentially many paths, and a check for each pair.
"""
import sys

DECLARATIONS = """
exception A : Nat; exception B : Nat; location v : Nat;
op work : Nat -> Nat writes throws; op fix : Nat -> Nat writes throws;
op ask : Nat -> Bool writes throws; op log : Nat -> Unit writes; op risky : Nat -> Nat throws;
op p : Nat -> Bool; op g : Nat -> Nat;
"""

# A step of each side, in which I is its number.
STEPS = {
    "nested_try": (
        "let x = try { try { work(x) } catch A(e) { fix(e) } } catch B(e) { e };",
        "let x = try { work(x) } catch A(e) { try { fix(e) } catch B(d) { d } } catch B(e) { e };",
    ),
    "hoisted_guard": (
        "try { if p(x + I) { work(I); } } catch A(e) { log(e); }",
        "if p(x + I) { try { work(I); } catch A(e) { log(e); } }",
    ),
    "negated_test": (
        "let x = if g(x) > 0 { work(x) } else { 0 };",
        "let x = if g(x) == 0 { 0 } else { work(x) };",
    ),
    "tested_location": ("if v > I { work(I); }", "if v >= I + 1 { work(I); }"),
    "early_return": (
        "if ask(I) { return work(I); }",
        "let c = ask(I); if !c { } else { let r = work(I); return r; }",
    ),
    "one_flag": (
        "if p(x) { log(I); } else { work(I); }",
        "if !p(x) { work(I); } else { log(I); }",
    ),
    "sum_of_constants": ("if p(I) { v = v * 2 + 1; }", "if !p(I) { } else { v = 1 + v + v; }"),
    "tested_count": (
        "if p(I) { v = v + 1; } if v > 5 { risky(I); }",
        "if p(I) { v = 1 + v; } if v > 5 { try { risky(I); } catch _ { rethrow } }",
    ),
    "repeated_tests": (
        "if p(I % 23) { log(I); } else { risky(I % 17); }",
        "if !p(I % 23) { risky(I % 17); } else { log(I); }",
    ),
    "known_argument": (
        "let x = if x == 0 { risky(x) } else { g(x) };",
        "let x = if x != 0 { g(x) } else { risky(0) };",
    ),
}


def body(step: str, count: int) -> str:
    return "\n".join(step.replace("I", str(index)) for index in range(count))


def pair(name: str, left: str, right: str) -> None:
    for side, text in ("a", left), ("b", right):
        print(f"fn {name}_{side}(x: Nat) -> Nat {{ v = 0;\n{text} }}")
    print(f"check {name}: {name}_a === {name}_b;")


def main(count: int) -> None:
    print(DECLARATIONS)
    for name, (left, right) in STEPS.items():
        pair(name, body(left, count) + " x", body(right, count) + " x")
    inner = "if p(I) { work(I); }"
    pushed = "if p(I) { try { work(I); } catch A(e) { return e; } }"
    pair("pushed_try", f"try {{ {body(inner, count)} 0 }} catch A(e) {{ e }}",
         body(pushed, count) + " 0")
    early, late = (body(step, 4 * count) for step in STEPS["early_return"])
    pair("returns_in_a_block", f"{{ {early} }} work(x)", f"{{ {late} }} work(x)")
    cases = " else ".join(f"if x == {index} {{ work({index}) }}" for index in range(count))
    pair("cases", cases + " else { 0 }", f"if x < {count} {{ work(x) }} else {{ 0 }}")
    nested, right = STEPS["nested_try"]
    helpers = body("let x = helper(x);", 4)
    print(f"fn helper(x: Nat) -> Nat {{ {body(right, count // 4)} x }}")
    pair("live_over_helpers", f"let y = x; {body(nested, count)} x + y",
         f"let y = x; {helpers} x + y")
    siblings = "let x = try { work(x) } catch A(e) { fix(e) } catch B(e) { e };"
    pair("last_step_broken", body(nested, count) + " x", body(right, count - 1) + siblings + " x")


main(int(sys.argv[1]))
