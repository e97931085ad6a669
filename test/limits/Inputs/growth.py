"""Prints how the term of a function grows with the function, for shapes that invite a blow-up.

usage: growth.py SCRATCH_FILE SIZE [SHAPE...]

Each shape is elaborated at SIZE and at four times that. Four times the words would be linear, and
sixteen times quadratic; paths into a balanced environment add logarithms.
"""

import re
import subprocess
import sys
from pathlib import Path
from typing import Callable

PRELUDE = """exception E : Nat; op work : Nat -> Nat writes throws;
op more : Nat -> Bool writes throws; op log : Nat -> Unit writes;
"""


def each(count: int, text: str, step: int = 1) -> str:
    return " ".join(text.replace("#", str(index)) for index in range(0, count, step))


def with_variables(count: int, body: str) -> str:
    """Every other variable is dead after the body."""
    return f"{each(count, 'var v# = work(n);')} {body} {each(count, 'log(v#);', 2)}"


def nest(count: int, opening: str, middle: str, closing: str) -> str:
    closings = " ".join(closing.replace("#", str(index)) for index in reversed(range(count)))
    return f"var x = n; {each(count, opening)} {middle} {closings} log(x);"


SHAPES: dict[str, Callable[[int], str]] = {
    "loops-in-a-row": lambda n: with_variables(n, each(n, "while more(v#) { v# = work(v#); }")),
    "breaks": lambda n: with_variables(
        n, f"loop {{ {each(n, 'v# = work(v#); if more(v#) { break; }')} }}"),
    "continues": lambda n: with_variables(
        n, f"while more(n) {{ {each(n, 'if more(v#) { continue; } v# = work(n);')} }}"),
    "else-if": lambda n: with_variables(n, each(n, "if more(v#) { v# = work(n); } else") + " { }"),
    "handler": lambda n: with_variables(
        n, f"try {{ {each(n, 'v# = work(v#);')} }} catch _ {{ {each(n, 'log(v#);', 3)} }}"),
    "cleanup": lambda n: with_variables(
        n, f"loop {{ try {{ {each(n, 'v# = work(v#); if more(n) { break; }')} }}"
        f" finally {{ {each(n, 'v# = work(v#);', 3)} }} }}"),
    "nested-loops": lambda n: nest(
        n, "var i# = 0; while i# < n { i# = i# + 1;", "x = work(x);", "}"),
    "nested-assignments": lambda n: with_variables(
        n, nest(n, "while more(x) {", each(n, "v# = work(v#);"), "}")),
    "every-label": lambda n: nest(
        n, "l#: while more(x) { try {", each(n, "if more(x) { continue l#; }"),
        "} finally { x = work(x); } }"),
    "outermost-label": lambda n: "out: {" + nest(
        n, "try { if more(x) { break out; } x = work(x);", "", "} finally { x = x + 1; log(x); }")
    + "}",
    "nested-handlers": lambda n: nest(
        n, "try { x = work(x);", "", "} catch E(e) { x = work(x + e); }"),
    "nested-cleanups": lambda n: nest(n, "try { x = work(x); } finally {", "log(x);", "}"),
    "switch": lambda n: nest(
        n, "l#: {", each(n, "if more(x) { break l#; }"), "} x = work(x);"),
}


def words(path: Path, shape: str, size: int) -> int:
    path.write_text(f"{PRELUDE}fn f(n: Nat) {{ {SHAPES[shape](size)} }}\n")
    return len(re.findall(r"\w+", subprocess.check_output(["excc", "parse", str(path)], text=True)))


def main() -> None:
    path, size = Path(sys.argv[1]), int(sys.argv[2])
    for shape in sys.argv[3:] or SHAPES:
        small, large = words(path, shape, size), words(path, shape, 4 * size)
        verdict = "near linear" if large < 8 * small else "TOO FAST"
        print(f"{shape}: {small} to {large} words, {large / small:.1f} times: {verdict}")


if __name__ == "__main__":
    main()
