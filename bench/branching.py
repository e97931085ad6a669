"""Pairs of equal functions that only branch on numbers, for `prove` and for Z3.

They make no calls, so they have no cut points and reach the solver whole.

usage: branching.py KIND SIZE SEED   prints the .exc file
"""
import random
import sys
from collections.abc import Callable
from dataclasses import dataclass

# A variable, a numeral, or an operator of SMT-LIB with its operands.
Expression = str | int | tuple["Expression", ...]
# The variables of one step are assigned at once.
Step = dict[str, Expression]


@dataclass
class Pair:
    parameters: list[str]
    sides: tuple[list[Step], list[Step]]
    results: list[str]


def counts(size: int, seed: int) -> Pair:
    """Conditional increments, in two orders."""
    draw = random.Random(seed)
    steps: list[Step] = []
    for _ in range(size):
        one, other = draw.sample("abcd", 2)
        steps.append({"s": ("ite", ("<", one, ("+", other, draw.randrange(20))),
                            ("+", "s", 1), "s")})
    start: list[Step] = [{"s": 0}]
    return Pair(list("abcd"), (start + steps, start + draw.sample(steps, size)), ["s"])


def sorting(size: int, seed: int) -> Pair:
    """Bubble sort, against a network that sorts by odd-even transposition after a random start."""
    def exchange(low: int, high: int) -> Step:
        one, other = f"v{low}", f"v{high}"
        return {one: ("ite", ("<=", one, other), one, other),
                other: ("ite", ("<=", one, other), other, one)}
    names = [f"v{index}" for index in range(size)]
    bubble = [exchange(at, at + 1) for end in range(size - 1, 0, -1) for at in range(end)]
    low, high = sorted(random.Random(seed).sample(range(size), 2))
    odd_even = [exchange(at, at + 1) for turn in range(size) for at in range(turn % 2, size - 1, 2)]
    return Pair(names, (bubble, [exchange(low, high)] + odd_even), names)


def ranges(size: int, seed: int) -> Pair:
    """A dispatch over disjoint ranges, in two orders."""
    steps: list[Step] = [
        {"r": ("ite", ("and", (">=", "x", 10 * at), ("<", "x", 10 * at + 10)), at + 1, "r")}
        for at in range(size)]
    start: list[Step] = [{"r": 0}]
    return Pair(["x"], (start + steps, start + random.Random(seed).sample(steps, size)), ["r"])


def maximum(size: int, seed: int) -> Pair:
    """The largest of some numbers, in two orders."""
    names = [f"v{index}" for index in range(size)]
    steps: list[Step] = [{"m": ("ite", (">", name, "m"), name, "m")} for name in names]
    start: list[Step] = [{"m": 0}]
    return Pair(names, (start + steps, start + random.Random(seed).sample(steps, size)), ["m"])


def clamps(size: int, seed: int) -> Pair:
    """A total that is capped after each step, which the two sides do in different ways."""
    draw = random.Random(seed)
    names = [f"v{index}" for index in range(size)]
    one: list[Step] = []
    other: list[Step] = []
    for name in names:
        cap = draw.randrange(100)
        add: Step = {"s": ("ite", ("<", "s", name), ("+", "s", name), ("+", "s", 1))}
        one += [add, {"s": ("ite", ("<", "s", ("+", "t", cap)), "s", ("+", "t", cap))}]
        other += [add, {"s": ("ite", ("<=", "s", ("+", "t", cap)), "s", ("+", "t", cap))}]
    return Pair(["s", "t", *names], (one, other), ["s"])


KINDS: dict[str, Callable[[int, int], Pair]] = {
    kind.__name__: kind for kind in (counts, sorting, ranges, maximum, clamps)}


def infix(expression: Expression) -> str:
    if not isinstance(expression, tuple):
        return str(expression)
    operator, *operands = map(infix, expression)
    if operator == "ite":
        return "if {} {{ {} }} else {{ {} }}".format(*operands)
    return "(" + f" {'&&' if operator == 'and' else operator} ".join(operands) + ")"


def prefix(expression: Expression) -> str:
    if not isinstance(expression, tuple):
        return str(expression)
    return "(" + " ".join(map(prefix, expression)) + ")"


def exc_file(pair: Pair) -> str:
    parameters = ", ".join(f"{name}: Nat" for name in pair.parameters)
    result_type = " * ".join("Nat" for _ in pair.results)
    lines = []
    for name, steps in zip(("one", "other"), pair.sides):
        lines.append(f"fn {name}({parameters}) -> {result_type} {{")
        lines += [f"  let ({', '.join(step)}) = ({', '.join(map(infix, step.values()))});"
                  for step in steps]
        lines.append(f"  ({', '.join(pair.results)})\n}}")
    return "\n".join([*lines, "check same: one === other;\n"])


def smt_file(pair: Pair) -> str:
    """Unsatisfiable, since the two are equal."""
    lines = [f"(declare-const {name}.0 Int) (assert (>= {name}.0 0))" for name in pair.parameters]
    scopes: list[Step] = []
    for side, steps in zip("ab", pair.sides):
        scopes.append({name: f"{name}.0" for name in pair.parameters})
        scopes += [*steps, {f"{name}.{side}": name for name in pair.results}]
    lines.append("(assert")
    lines += [f"(let {prefix(tuple(scope.items()))}" for scope in scopes]
    equal = " ".join(f"(= {name}.a {name}.b)" for name in pair.results)
    return "\n".join([*lines, f"(not (and {equal}))" + ")" * (len(scopes) + 1), "(check-sat)\n"])


if __name__ == "__main__":
    print(exc_file(KINDS[sys.argv[1]](int(sys.argv[2]), int(sys.argv[3]))), end="")
