"""Long functions as a person would write them: no two statements alike, and each rewritten.

usage: statements.py COUNT MIX [FAULT]   prints the .exc file
"""
import random
import sys
from typing import Literal

from shapes import Problem

Tests = Literal["predicates", "numbers"]

DECLARATIONS = """\
exception A : Nat;
exception B;
location total : Nat;
op ready : Nat -> Bool;
op hash : Nat -> Nat;
op fetch : Nat -> Nat writes throws;
op more : Unit -> Bool writes throws;
op read : Nat -> Unit writes throws;
op send : Nat -> Unit writes throws;
op log : Nat -> Unit writes throws;
"""

# `{a}`, `{b}` and `{c}` are calls, `{p}` and `{q}` tests, `{e}` a number, `{k}` a numeral and
# `{next}` the one after it.
REWRITES = [
    ("if {p} {{ if {q} {{ {a} }} }}", "if {q} && {p} {{ {a} }}"),
    ("if {p} {{ {a} }} else {{ {b} }}", "if !({p}) {{ {b} }} else {{ {a} }}"),
    ("if {p} {{ {a} {c} }} else {{ {b} {c} }}", "if {p} {{ {a} }} else {{ {b} }} {c}"),
    ("if {p} {{ {a} }} else if {q} {{ {a} }}", "if {p} || {q} {{ {a} }}"),
    ("try {{ {a} }} finally {{ {b} }}", "try {{ {a} }} catch _ {{ {b} rethrow }} {b}"),
    ("try {{ if {p} {{ throw B; }} total = {e}; }} catch B {{ {a} }}",
     "if {p} {{ {a} }} else {{ total = {e}; }}"),
    ("try {{ try {{ {a} }} catch A(e) {{ total = e; }} }} catch B {{ {b} }}",
     "try {{ {a} }} catch B {{ {b} }} catch A(e) {{ total = e; }}"),
    ("try {{ {a} }} catch B {{ rethrow }}", "{a}"),
    ("{{ let v = {e}; log(v + v); }}", "log(2 * ({e}));"),
    ("if n > {k} {{ {a} }}", "if n >= {k} + 1 {{ {a} }}"),
    ("total = n; total = m + {k}; {a}", "total = {k} + m; {a}"),
]
# Each list is mixed with the one above.
MIXES: dict[str, list[tuple[str, str]]] = {
    "plain": [],
    "arithmetic": [
        ("if n > {k} {{ {a} }} else {{ {b} }}", "if n < {next} {{ {b} }} else {{ {a} }}"),
        ("log(n * 2 + {k});", "log(n + {k} + n);"),
        ("if n % 2 == 0 {{ {a} }}", "if n % 2 != 1 {{ {a} }}"),
        ("if n + {k} < n {{ {a} }}", ""),
    ],
    "variables": [
        ("let n = fetch({e});", "let n = fetch({e});"),
        ("sum = sum + {k}; log(sum);", "sum = {k} + sum; log(sum);"),
        ("log(hash({k})); {a} send(hash({k}));", "let h = hash({k}); log(h); {a} send(h);"),
        ("total = {k}; log(total);", "total = {k}; log({k});"),
    ],
    "exits": [
        ("if more() {{ {a} return; }}", "if !more() {{ }} else {{ {a} return; }}"),
        ("if more() {{ throw A({e}); }} {a}", "if more() {{ throw A({e}); }} else {{ {a} }}"),
    ],
    # Only the right side has this variable, so the two never hold the same data.
    "hoisted": [("log(hash(m));", "log(hoisted);")],
}

FAULTS = {
    "skipped": ("try {{ if {p} {{ {a} }} }} finally {{ {b} }}", "if {p} {{ {a} }} {b}"),
    "repeated": ("try {{ {a} }} finally {{ {b} }}",
                 "try {{ {a} {b} }} catch _ {{ {b} rethrow }}"),
    "boundary": ("if n > {k} {{ {a} }}", "if n >= {k} {{ {a} }}"),
}

LOOPS = [
    ("while more() {{ {a} {body} }}",
     "if more() {{ loop {{ {a} {body} if !more() {{ break; }} }} }}"),
    ("while more() {{ {body} {a} }}",
     "var go = true; while go {{ if more() {{ {body} {a} }} else {{ go = false; }} }}"),
    ("loop {{ {a} {body} if more() {{ break; }} }}",
     "loop {{ {a} {body} if !more() {{ continue; }} break; }}"),
    ("var i = 0; while i < n {{ log(i * 3); {body} i = i + 1; }}",
     "var at = 0; while at < 3 * n {{ log(at); {body} at = at + 3; }}"),
    ("while more() {{ log(n + {k}); {body} }}",
     "let h = n + {k}; while more() {{ log(h); {body} }}"),
]


def holes(rng: random.Random, tests: Tests) -> dict[str, str]:
    def number() -> str:
        return f"{rng.choice(['n', 'm', 'total'])} + {rng.randrange(1000)}"

    def test() -> str:
        if tests == "predicates":
            return f"ready(n + {rng.randrange(8)})"
        left = rng.choice(["n", "m", "n + m"])
        return f"{left} {rng.choice(['<', '>', '=='])} {rng.randrange(4000)}"

    calls = {name: f"{rng.choice(['read', 'send', 'log'])}({number()});" for name in "abc"}
    values = {**calls, "p": test(), "q": test(), "e": number(), "k": str(rng.randrange(1000))}
    return {**values, "next": str(int(values["k"]) + 1)}


def functions(pairs: list[tuple[str, str]], verdict: str) -> Problem:
    return DECLARATIONS + "".join(
        f"fn {name}(n: Nat, m: Nat) {{\n" + "".join(f"  {pair[side]}\n" for pair in pairs) + "}\n"
        for side, name in enumerate(("before", "after"))
    ) + "check same: before === after;\n", [verdict]


def filled(rewrite: tuple[str, str], values: dict[str, str]) -> tuple[str, str]:
    return rewrite[0].format(**values), rewrite[1].format(**values)


def rewritten(count: int, tests: Tests, mix: str = "plain", fault: str | None = None,
              seed: int = 1) -> Problem:
    """The fault, if any, is three quarters of the way down."""
    rng = random.Random(seed)
    rewrites = rng.choices(REWRITES + MIXES[mix], k=count)
    if fault:
        rewrites[count * 3 // 4] = FAULTS[fault]
    start = ("var sum = 0;", "var sum = 0; let hoisted = hash(m);" if mix == "hoisted" else
             "var sum = 0;")
    return functions([start, *(filled(rewrite, holes(rng, tests)) for rewrite in rewrites)],
                     "refuted" if fault else "proved")


def loops(count: int, depth: int, seed: int = 1) -> Problem:
    """So many nests in a row, in which each loop is reshaped."""
    rng = random.Random(seed)

    def nest(levels: int) -> tuple[str, str]:
        if levels == 0:
            return "", ""
        inner, values, shape = nest(levels - 1), holes(rng, "numbers"), rng.choice(LOOPS)
        before, after = ("{ " + shape[side].format(body=inner[side], **values) + " }"
                         for side in (0, 1))
        return before, after

    return functions([nest(depth) for _ in range(count)], "proved")


if __name__ == "__main__":
    print(rewritten(int(sys.argv[1]), "numbers", sys.argv[2], (sys.argv + [""])[3])[0], end="")
