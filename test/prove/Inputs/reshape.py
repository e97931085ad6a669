"""Random functions with loops, against reshapings that keep their meaning and against mutants.

usage: reshape.py EXCC SCRATCH_FILE COUNT [FIRST_SEED]

Each reshaping must be proved. A mutant is run here, in Python, in random models: if one of them
tells it from the original, it must not be proved.
"""
import itertools
import json
import random
import subprocess
import sys
from collections import Counter
from typing import Any, Callable

Node = tuple[Any, ...]
Block = list[Node]

HEAD = """\
exception Bad : Nat;
location total : Nat;
op more : Unit -> Bool writes throws Bad;
op step : Nat -> Nat writes throws Bad;
op log : Nat -> Unit writes;
op valid : Nat -> Bool;
op hash : Nat -> Nat;
"""
NUMBERS = ["step(x)", "step(y)", "hash(x)", "x + 1", "y + n", "n", "x", "total", "2"]
TESTS = ["more()", "more()", "valid(x)", "valid(n)", "x < n", "y == 2"]
fresh = itertools.count()


def block(rng: random.Random, depth: int, labels: list[int], jumps: bool = True) -> Block:
    return [statement(rng, depth, labels, jumps) for _ in range(rng.randint(1, 3))]


def statement(rng: random.Random, depth: int, labels: list[int], jumps: bool) -> Node:
    kind = rng.randrange(9 if depth else 4)
    if kind == 0:
        return ("log", rng.choice(NUMBERS))
    if kind < 3 or (kind == 3 and not jumps):
        return ("set", rng.choice(["x", "y", "total"]), rng.choice(NUMBERS))
    if kind == 3:
        ways: list[Node] = [("return", rng.choice(NUMBERS)), ("throw", "y")]
        ways += [(jump, label) for label in labels for jump in ("break", "continue")]
        return ("if", rng.choice(TESTS), [rng.choice(ways)], [])
    if kind == 4:
        return ("if", rng.choice(TESTS), *(block(rng, depth - 1, labels, jumps) for _ in "ab"))
    if kind == 5:
        return ("try", *(block(rng, depth - 1, labels, jumps) for _ in "ab"))
    if kind == 6:
        return ("finally", block(rng, depth - 1, labels, jumps), block(rng, 0, [], False))
    return loop(rng, depth, labels, jumps)


def loop(rng: random.Random, depth: int, labels: list[int], jumps: bool = True) -> Node:
    label = next(fresh)
    leave: Node = ("if", rng.choice(TESTS), [], [("break", label)])
    return ("loop", label, [leave, *block(rng, depth - 1, [*labels, label], jumps)])


def rewritten(body: Block, rule: Callable[[Node], Block]) -> Block:
    """Applies `rule` to each statement, innermost first."""
    def inside(node: Node) -> Node:
        return tuple(rewritten(part, rule) if isinstance(part, list) else part for part in node)
    return [new for node in body for new in rule(inside(node))]


def replaced(body: Block, old: Node, new: Block) -> Block:
    return rewritten(body, lambda node: new if node == old else [node])


def one_round(label: int, body: Block) -> Node:
    end = next(fresh)
    return ("block", end, replaced(body, ("continue", label), [("break", end)]))


def reshaped(rng: random.Random, label: int, body: Block) -> Block:
    inner = next(fresh)
    way = rng.randrange(8)
    if way == 0:  # peel
        return [("block", label, [one_round(label, body), ("loop", label, body)])]
    if way == 1:  # unroll
        return [("loop", label, [one_round(label, body), *body])]
    if way == 2:  # rotate
        return [("block", label, [body[0], ("loop", inner, [one_round(label, body[1:]), body[0]])])]
    if way == 3:  # a flag for the break
        flag = f"done{inner}"
        body = replaced(body, ("continue", label), [("set", flag, "false"), ("break", inner)])
        body = replaced(body, ("break", label), [("set", flag, "true"), ("break", inner)])
        return [("var", flag, "false"), ("loop", label, [
            ("if", flag, [("break", label)], []),
            ("block", inner, [*body, ("set", flag, "false")])])]
    if way == 4:  # an exception for the break
        name = f"Exit{inner}"
        body = replaced(body, ("break", label), [("raise", name)])
        return [("exit", name, [("loop", label, body)])]
    if way == 5:  # unswitch
        def known(side: int) -> Block:
            def decided(node: Node) -> Block:
                return list(node[side]) if node[:2] == ("if", "valid(n)") else [node]
            return [("loop", label, rewritten(body, decided))]
        return [("if", "valid(n)", known(2), known(3))]
    if way == 6:  # split into a nest
        body = [*body, ("if", "valid(y)", [("break", inner)], [])]
        return [("loop", label, [("loop", inner, body)])]
    return [("loop", label, body)]


def state_machine(body: Block) -> Block:
    """One loop over a program counter. `body` has no `finally`."""
    states: list[Node] = []

    def add(code: Block, handler: int | None) -> int:
        states.append(("block", None, code) if handler is None else ("try", code, goto(handler)))
        return len(states) - 1

    def goto(state: int) -> Block:
        return [("set", "pc", str(state))]

    def enter(body: Block, after: int, handler: int | None, labels: dict[Node, int]) -> int:
        for node in reversed(body):
            if node[0] == "if":
                sides = [goto(enter(side, after, handler, labels)) for side in node[2:]]
                after = add([("if", node[1], *sides)], handler)
            elif node[0] == "try":
                after = enter(node[1], after, enter(node[2], after, handler, labels), labels)
            elif node[0] == "loop":
                head = add([], None)
                ways = dict(labels)
                ways["break", node[1]], ways["continue", node[1]] = after, head
                states[head] = ("block", None, goto(enter(node[2], head, handler, ways)))
                after = head
            else:
                after = labels[node] if node in labels else add([node, *goto(after)], handler)
        return after

    first = enter(body, add([("return", "x + y")], None), None, {})
    dispatch: Block = [states[-1]]
    for number in reversed(range(len(states) - 1)):
        dispatch = [("if", f"pc == {number}", [states[number]], dispatch)]
    return [("var", "pc", str(first)), ("loop", next(fresh), dispatch)]


def mutant(rng: random.Random, body: Block) -> Block:
    def mutate(node: Node) -> Block:
        if next(countdown) != 0:
            return [node]
        if node[0] in ("break", "continue"):
            return [("continue" if node[0] == "break" else "break", node[1])]
        if node[0] == "if":
            return [("if", rng.choice(TESTS), *node[2:])]
        if node[0] in ("try", "finally"):
            return [*node[1], *node[2]]
        return [node, node] if node[0] == "loop" else rng.choice([[], [node, node]])

    countdown = itertools.count(rng.randrange(repr(body).count("('")), -1)
    return rewritten(body, mutate)


def text(body: Block, labels: dict[int, str]) -> str:
    def one(node: Node) -> str:
        kind, first = node[:2]
        if kind in ("loop", "block"):
            name = f"l{next(fresh)}"
            return f"{name}: {'loop ' * (kind == 'loop')}{text(node[2], {**labels, first: name})}"
        if kind in ("break", "continue"):
            return f"{kind} {labels[first]};"
        if kind == "if":
            return f"if {first} {text(node[2], labels)} else {text(node[3], labels)}"
        if kind in ("try", "finally"):
            clause = "catch Bad(e) { y = e; " if kind == "try" else "finally { "
            return f"try {text(first, labels)} {clause}{text(node[2], labels)} }}"
        if kind == "exit":
            return f"try {text(node[2], labels)} catch {first} {{ }}"
        if kind in ("set", "var"):
            return f"{'var ' * (kind == 'var')}{first} = {node[2]};"
        return {"log": "log(@);", "return": "return @;", "throw": "throw Bad(@);",
                "raise": "throw @;"}[kind].replace("@", first)
    return "{ " + " ".join(one(node) + ";" * (node[0] in ("if", "try", "finally", "exit"))
                           for node in body) + " }"


class Leave(Exception):
    """A jump, a return or a throw, as a pair."""


class OutOfSteps(Exception):
    pass


def run(body: Block, seed: int) -> tuple[list[Node], Node | None]:
    """The calls that `body` makes in one model, and its end; None if that takes too long."""
    calls: list[Node] = []
    steps = itertools.count()

    def call(name: str, argument: int = 0) -> int:
        calls.append((name, argument, scope["total"]))
        rng = random.Random(repr((seed, len(calls), calls[-1])))
        scope["total"] = rng.randrange(3)
        if name != "log" and rng.random() < 0.15:
            raise Leave("throw", rng.randrange(3))
        return rng.randrange(4)

    scope: dict[str, Any] = {
        "n": seed % 4, "x": seed % 4, "y": 0, "total": seed % 3,
        "more": lambda: call("more") > 0, "step": lambda x: call("step", x),
        "valid": lambda x: (x * 7 + seed) % 5 < 3, "hash": lambda x: (x * 3 + seed) % 7}

    def execute(body: Block) -> None:
        for kind, first, *rest in body:
            if next(steps) > 300:
                raise OutOfSteps
            if kind == "log":
                call("log", eval(first, scope))
            elif kind == "set":
                scope[first] = eval(rest[0], scope)
            elif kind == "if":
                execute(rest[0] if eval(first, scope) else rest[1])
            elif kind == "loop":
                while attempt(rest[0], ("break", first), ("continue", first)) != ("break", first):
                    execute([("set", "x", "x")])
            elif kind == "try":
                if thrown := attempt(first, ("throw",)):
                    scope["y"] = thrown[1]
                    execute(rest[0])
            elif kind == "finally":
                pending = attempt(first, ())
                execute(rest[0])
                if pending:
                    raise Leave(*pending)
            else:
                raise Leave(kind, first if kind in ("break", "continue") else eval(first, scope))

    def attempt(body: Block, *prefixes: Node) -> Node | None:
        try:
            execute(body)
        except Leave as leave:
            if all(leave.args[:len(prefix)] != prefix for prefix in prefixes):
                raise
            return leave.args
        return None

    try:
        return calls, (attempt([*body, ("return", "x + y")], ()), scope["total"])
    except OutOfSteps:
        return calls, None


def differ(one: Block, other: Block) -> bool:
    for seed in range(24):
        (calls, end), (other_calls, other_end) = run(one, seed), run(other, seed)
        shared = min(len(calls), len(other_calls))
        if calls[:shared] != other_calls[:shared]:
            return True
        if end and other_end and (calls, end) != (other_calls, other_end):
            return True
    return False


def main(excc: str, path: str, count: str, first_seed: str = "0") -> int:
    functions, expected = [], {}
    for seed in range(int(first_seed), int(first_seed) + int(count)):
        rng = random.Random(seed)
        body = [*block(rng, 1, []), loop(rng, 3, [])]
        others = {"reshaped": rewritten(
            body, lambda node: reshaped(rng, *node[1:]) if node[0] == "loop" else [node])}
        if "finally" not in repr(body):
            others["machine"] = state_machine(body)
        others["mutant"] = mutant(rng, body)
        for name, each in {"f": body, **others}.items():
            functions.append(f"fn {name}{seed}(n: Nat) -> Nat "
                             f"{{ var x = n; var y = 0; {text(each, {})} x + y }}")
            if name != "f":
                functions.append(f"check {name}{seed}: f{seed} === {name}{seed};")
                expected[f"{name}{seed}"] = (["proved"] if name != "mutant" else
                                             ["refuted", "unknown"] if differ(body, each) else None)
    source = "\n".join(functions)
    exits = sorted({word.rstrip(";") for word in source.split() if word.startswith("Exit")})
    with open(path, "w", encoding="utf-8") as file:
        file.write(HEAD + "".join(f"exception {name};\n" for name in exits) + source + "\n")

    answer = subprocess.run([excc, "prove", "--json", path], capture_output=True, text=True)
    tally: Counter[str] = Counter()
    for check in json.loads(answer.stdout)["checks"]:
        allowed = expected.pop(check["name"])
        tally[f"{check['name'].rstrip('0123456789')} {check['verdict']}"] += 1
        if (allowed and check["verdict"] not in allowed) or "internal" in (check["reason"] or ""):
            tally["wrong"] += 1
            print(check["name"], check["verdict"], check["reason"])
    print(", ".join(f"{number} {what}" for what, number in sorted(tally.items())))
    return 1 if tally["wrong"] or expected else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
