"""Pairs of equal functions that only branch on numbers, for `prove` and for Z3.

They make no calls, so they have no cut points and reach the solver whole.

usage: branching.py KIND SIZE SEED [broken]   prints the .exc file
"""
import random
import sys
from collections.abc import Callable
from dataclasses import dataclass

# A variable, a numeral, or an operator with its operands.
Expression = str | int | tuple["Expression", ...]
# The variables of one step are assigned at once.
Step = dict[str, Expression]
SMT_NAMES = {"-": "monus", "/": "div", "%": "mod", "==": "="}


@dataclass
class Pair:
    parameters: list[str]
    sides: tuple[list[Step], list[Step]]
    results: list[str]


def larger(one: Expression, other: Expression) -> Expression:
    return ("ite", (">", one, other), one, other)


def smaller(one: Expression, other: Expression) -> Expression:
    return ("ite", ("<", one, other), one, other)


def variables(size: int) -> list[str]:
    return [f"v{index}" for index in range(size)]


def two_orders(start: Step, steps: list[Step], seed: int,
               *end: Step) -> tuple[list[Step], list[Step]]:
    return [start, *steps, *end], [start, *random.Random(seed).sample(steps, len(steps)), *end]


def comparisons(size: int, draw: random.Random) -> list[Expression]:
    pairs = [draw.sample("abcd", 2) for _ in range(size)]
    return [("<", one, ("+", other, draw.randrange(20))) for one, other in pairs]


def counts(size: int, seed: int) -> Pair:
    """Conditional increments, in two orders."""
    steps: list[Step] = [{"s": ("ite", test, ("+", "s", 1), "s")}
                         for test in comparisons(size, random.Random(seed))]
    return Pair(list("abcd"), two_orders({"s": 0}, steps, seed), ["s"])


def weights(size: int, seed: int) -> Pair:
    """A score that one side adds up, and the other takes off the full marks."""
    draw = random.Random(seed)
    marks = [(test, draw.randrange(1, 10)) for test in comparisons(size, draw)]
    up: list[Step] = [{"s": ("ite", test, ("+", "s", mark), "s")} for test, mark in marks]
    down: list[Step] = [{"s": ("ite", test, "s", ("-", "s", mark))}
                        for test, mark in draw.sample(marks, size)]
    full = sum(mark for _, mark in marks)
    return Pair(list("abcd"), ([{"s": 0}, *up], [{"s": full}, *down]), ["s"])


def quorum(size: int, seed: int) -> Pair:
    """Whether enough tests hold, by counting those that do or those that do not."""
    tests: list[Expression] = [(">", name, 10 + at) for at, name in enumerate(variables(size))]
    needed = size // 2
    ayes: list[Step] = [{"s": ("ite", test, ("+", "s", 1), "s")} for test in tests]
    noes: list[Step] = [{"s": ("ite", test, "s", ("+", "s", 1))}
                        for test in random.Random(seed).sample(tests, size)]
    return Pair(variables(size),
                ([{"s": 0}, *ayes, {"s": ("ite", (">=", "s", needed), 1, 0)}],
                 [{"s": 0}, *noes, {"s": ("ite", (">", "s", size - needed), 0, 1)}]), ["s"])


def saturating(size: int, seed: int) -> Pair:
    """A count that stops at a cap, against one that is capped at the end."""
    draw = random.Random(seed)
    tests = comparisons(size, draw)
    cap = size // 2
    early: list[Step] = [{"s": ("ite", ("and", test, ("<", "s", cap)), ("+", "s", 1), "s")}
                         for test in tests]
    late: list[Step] = [{"s": ("ite", test, ("+", "s", 1), "s")}
                        for test in draw.sample(tests, size)]
    return Pair(list("abcd"), ([{"s": 0}, *early], [{"s": 0}, *late, {"s": smaller("s", cap)}]),
                ["s"])


def sorting(size: int, seed: int) -> Pair:
    """Bubble sort, against a network that sorts by odd-even transposition after a random start."""
    def exchange(low: int, high: int) -> Step:
        one, other = f"v{low}", f"v{high}"
        return {one: ("ite", ("<=", one, other), one, other),
                other: ("ite", ("<=", one, other), other, one)}
    bubble = [exchange(at, at + 1) for end in range(size - 1, 0, -1) for at in range(end)]
    low, high = sorted(random.Random(seed).sample(range(size), 2))
    odd_even = [exchange(at, at + 1) for turn in range(size) for at in range(turn % 2, size - 1, 2)]
    return Pair(variables(size), (bubble, [exchange(low, high)] + odd_even), variables(size))


def median(size: int, seed: int) -> Pair:
    """The middle one of some numbers, by sorting them in two ways."""
    pair = sorting(size, seed)
    return Pair(pair.parameters, pair.sides, [f"v{size // 2}"])


def total(size: int, seed: int) -> Pair:
    """The sum of some numbers, before and after sorting them."""
    names = variables(size)
    adding: list[Step] = [{"s": 0}]
    adding += [{"s": ("+", "s", name)} for name in names]
    return Pair(names, (adding, sorting(size, seed).sides[1] + adding), ["s"])


def ranges(size: int, seed: int) -> Pair:
    """A dispatch over disjoint ranges, in two orders."""
    steps: list[Step] = [
        {"r": ("ite", ("and", (">=", "x", 10 * at), ("<", "x", 10 * at + 10)), at + 1, "r")}
        for at in range(size)]
    return Pair(["x"], two_orders({"r": 0}, steps, seed), ["r"])


def tariffs(size: int, seed: int) -> Pair:
    """A formula for each range, found by a linear search and by a binary one."""
    draw = random.Random(seed)
    formulas: list[Expression] = [("+", ("*", draw.randrange(9), "x"), ("+", "y", at))
                                  for at in range(size)]

    def search(low: int, high: int) -> Expression:
        middle = (low + high) // 2
        return formulas[low] if middle == low else (
            "ite", ("<", "x", 10 * middle), search(low, middle), search(middle, high))
    linear: list[Step] = [{"r": ("ite", (">=", "x", 10 * at), formula, "r")}
                          for at, formula in enumerate(formulas)]
    return Pair(["x", "y"], ([{"r": 0}, *linear], [{"r": search(0, size)}]), ["r"])


def overlaps(size: int, seed: int) -> Pair:
    """The highest rank among rectangles that overlap, in two orders."""
    draw = random.Random(seed)

    def within(name: str) -> Expression:
        low = draw.randrange(100)
        return ("and", (">=", name, low), ("<", name, low + draw.randrange(1, 50)))
    inside = [("and", within("x"), within("y")) for _ in range(size)]
    last: list[Step] = [{"r": ("ite", test, at + 1, "r")} for at, test in enumerate(inside)]
    best: list[Step] = [{"r": ("ite", test, larger("r", at + 1), "r")}
                        for at, test in draw.sample(list(enumerate(inside)), size)]
    return Pair(["x", "y"], ([{"r": 0}, *last], [{"r": 0}, *best]), ["r"])


def brackets(size: int, seed: int) -> Pair:
    """A progressive tax, as a sum over the brackets and as a table."""
    draw = random.Random(seed)
    summed: list[Step] = [{"t": 0}]
    table: list[Step] = [{"t": 0}]
    low = due = 0
    for _ in range(size):
        width, rate = draw.randrange(10, 100), draw.randrange(1, 50)
        summed.append({"t": ("+", "t", ("*", rate, smaller(("-", "x", low), width)))})
        table.append({"t": ("ite", (">", "x", low), ("+", due, ("*", rate, ("-", "x", low))), "t")})
        low, due = low + width, due + rate * width
    return Pair(["x"], (summed, [*table, {"t": ("ite", (">", "x", low), due, "t")}]), ["t"])


def maximum(size: int, seed: int) -> Pair:
    """The largest of some numbers, in two orders."""
    steps: list[Step] = [{"m": larger(name, "m")} for name in variables(size)]
    return Pair(variables(size), two_orders({"m": 0}, steps, seed), ["m"])


def filtered(size: int, seed: int) -> Pair:
    """The largest of the numbers that pass a test, in two orders."""
    steps: list[Step] = [{"m": ("ite", ("<", name, "t"), larger(name, "m"), "m")}
                         for name in variables(size)]
    return Pair(["t", *variables(size)], two_orders({"m": 0}, steps, seed), ["m"])


def position(size: int, seed: int) -> Pair:
    """Where the largest of some numbers first occurs, sought from each end."""
    def scan(test: str, places: list[int]) -> list[Step]:
        steps: list[Step] = [{"m": ("ite", (test, f"v{at}", "m"), f"v{at}", "m"),
                              "i": ("ite", (test, f"v{at}", "m"), at + seed, "i")} for at in places]
        return [{"m": 0, "i": seed}, *steps]
    places = list(range(size))
    return Pair(variables(size), (scan(">", places), scan(">=", places[::-1])), ["i"])


def basket(size: int, seed: int) -> Pair:
    """The price of the chosen items, against the price of all less that of the others."""
    items = list(zip(variables(size), comparisons(size, random.Random(seed))))
    chosen: list[Step] = [{"s": ("ite", test, ("+", "s", name), "s")} for name, test in items]
    others: list[Step] = [{"all": ("+", "all", name), "s": ("ite", test, "s", ("+", "s", name))}
                          for name, test in items]
    return Pair([*"abcd", *variables(size)],
                ([{"s": 0}, *chosen], [{"s": 0, "all": 0}, *others, {"s": ("-", "all", "s")}]),
                ["s"])


def spread(size: int, seed: int) -> Pair:
    """The largest of some numbers less the smallest, in a row and by a tournament."""
    names = variables(size)
    row: list[Step] = [{"hi": larger(name, "hi"), "lo": smaller(name, "lo")} for name in names[1:]]
    rounds: list[Step] = [{f"l{name}": name for name in names}]
    left = random.Random(seed).sample(names, size)
    while len(left) > 1:
        one, other, *left = left
        rounds.append({one: larger(one, other), f"l{one}": smaller(f"l{one}", f"l{other}")})
        left.append(one)
    return Pair(names, ([{"hi": "v0", "lo": "v0"}, *row, {"d": ("-", "hi", "lo")}],
                        [*rounds, {"d": ("-", left[0], f"l{left[0]}")}]), ["d"])


def second(size: int, seed: int) -> Pair:
    """The second largest of some numbers, in two orders."""
    steps: list[Step] = [{"m": larger(name, "m"), "n": larger("n", smaller(name, "m"))}
                         for name in variables(size)]
    return Pair(variables(size), two_orders({"m": 0, "n": 0}, steps, seed), ["n"])


def distances(size: int, seed: int) -> Pair:
    """A sum of absolute differences, written in two ways and added up in two orders."""
    names = variables(size + 1)
    legs = list(zip(names, names[1:]))
    tested: list[Step] = [{"s": ("+", "s", ("ite", ("<", a, b), ("-", b, a), ("-", a, b)))}
                          for a, b in legs]
    spanned: list[Step] = [{"s": ("+", "s", ("-", larger(a, b), smaller(a, b)))}
                           for a, b in random.Random(seed).sample(legs, size)]
    return Pair(names, ([{"s": 0}, *tested], [{"s": 0}, *spanned]), ["s"])


def clamps(size: int, seed: int) -> Pair:
    """A total that is capped after each step, which the two sides do in different ways."""
    draw = random.Random(seed)
    one: list[Step] = []
    other: list[Step] = []
    for name in variables(size):
        cap = draw.randrange(100)
        add: Step = {"s": ("ite", ("<", "s", name), ("+", "s", name), ("+", "s", 1))}
        one += [add, {"s": ("ite", ("<", "s", ("+", "t", cap)), "s", ("+", "t", cap))}]
        other += [add, {"s": ("ite", ("<=", "s", ("+", "t", cap)), "s", ("+", "t", cap))}]
    return Pair(["s", "t", *variables(size)], (one, other), ["s"])


def capped(size: int, seed: int) -> Pair:
    """A total that is capped after each step, against one that is capped at the end."""
    names = variables(size)
    early: list[Step] = [{"s": smaller(("+", "s", name), "t")} for name in names]
    late: list[Step] = [{"s": ("+", "s", name)} for name in random.Random(seed).sample(names, size)]
    return Pair(["t", *names], ([{"s": 0}, *early], [{"s": 0}, *late, {"s": smaller("s", "t")}]),
                ["s"])


def digits(size: int, seed: int) -> Pair:
    """The sum of the digits in a mixed radix, by repeated division and by place value."""
    draw = random.Random(seed)
    shifted: list[Step] = [{"s": 0}]
    placed: list[Step] = [{"s": 0}]
    place = 1
    for _ in range(size):
        base = draw.choice([2, 7, 10, 24, 60])
        shifted.append({"s": ("+", "s", ("%", "x", base)), "x": ("/", "x", base)})
        placed.append({"s": ("+", "s", ("%", ("/", "x", place), base))})
        place *= base
    return Pair(["x"], (shifted, placed), ["s"])


def rounding(size: int, seed: int) -> Pair:
    """A total of quotients that are rounded up, in two ways."""
    draw = random.Random(seed)
    parts = [(name, draw.randrange(2, 100)) for name in variables(size)]
    padded: list[Step] = [{"s": ("+", "s", ("/", ("+", name, unit - 1), unit))}
                          for name, unit in parts]
    tested: list[Step] = [
        {"s": ("+", ("+", "s", ("/", name, unit)), ("ite", (">", ("%", name, unit), 0), 1, 0))}
        for name, unit in draw.sample(parts, size)]
    return Pair(variables(size), ([{"s": 0}, *padded], [{"s": 0}, *tested]), ["s"])


def checksum(size: int, seed: int) -> Pair:
    """A weighted sum that is reduced after each step, against one that is reduced at the end."""
    draw = random.Random(seed)
    modulus = draw.choice([7, 10, 11, 97])
    terms: list[Expression] = [("*", draw.randrange(1, 10), name) for name in variables(size)]
    early: list[Step] = [{"s": ("%", ("+", "s", term), modulus)} for term in terms]
    late: list[Step] = [{"s": ("+", "s", term)} for term in terms]
    return Pair(variables(size),
                ([{"s": 0}, *early], [{"s": 0}, *late, {"s": ("%", "s", modulus)}]), ["s"])


KINDS: dict[str, Callable[[int, int], Pair]] = {
    kind.__name__: kind
    for kind in (counts, weights, quorum, saturating, sorting, median, total, ranges, tariffs,
                 overlaps, brackets, maximum, filtered, position, basket, spread, second, distances,
                 clamps, capped, digits, rounding, checksum)}


def broken(pair: Pair) -> Pair:
    """The second side is off by one, on inputs too rare for a test to find."""
    result = pair.results[0]
    kept: Step = {f"old{name}": name for name in pair.parameters}
    first, *rest = kept
    rare: Expression = ("==", first, ("+", ("*", 3, rest[-1]) if rest else 0, 4711))
    slip: Step = {result: ("ite", rare, ("+", result, 1), result)}
    return Pair(pair.parameters, (pair.sides[0], [kept, *pair.sides[1], slip]), pair.results)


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
    return "(" + " ".join(SMT_NAMES.get(part, part) for part in map(prefix, expression)) + ")"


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
    """Unsatisfiable if the two are equal."""
    lines = ["(define-fun monus ((a Int) (b Int)) Int (ite (< a b) 0 (- a b)))"]
    lines += [f"(declare-const {name}.0 Int) (assert (>= {name}.0 0))" for name in pair.parameters]
    scopes: list[Step] = []
    for side, steps in zip("ab", pair.sides):
        scopes.append({name: f"{name}.0" for name in pair.parameters})
        scopes += [*steps, {f"{name}.{side}": name for name in pair.results}]
    lines.append("(assert")
    lines += [f"(let {prefix(tuple(scope.items()))}" for scope in scopes]
    equal = " ".join(f"(= {name}.a {name}.b)" for name in pair.results)
    return "\n".join([*lines, f"(not (and {equal}))" + ")" * (len(scopes) + 1), "(check-sat)\n"])


if __name__ == "__main__":
    chosen = KINDS[sys.argv[1]](int(sys.argv[2]), int(sys.argv[3]))
    print(exc_file(broken(chosen) if sys.argv[4:] == ["broken"] else chosen), end="")
