"""Runs random functions with excc and, written in Python, with Python, and compares the outcomes.

usage: functions.py SCRATCH_FILE FIRST_SEED FILES

The Python program uses Python's own variables, classes, while, break, continue, try, except,
finally, raise and return, so it shares nothing with the way excc elaborates them. Python has no
labels, so a jump to one is an exception that no clause of the program takes.
"""

import json
import random
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Callable

NAT, BOOL, UNIT, PAIR = "Nat", "Bool", "Unit", "Nat * Bool"
TYPES = [NAT, NAT, NAT, BOOL, BOOL, UNIT, PAIR]
EXCEPTIONS = {"A": NAT, "Sub": NAT, "Deep": NAT, "B": NAT, "Stop": UNIT, "Both": PAIR}
FUNCTIONS_PER_FILE = 6

EXC_PRELUDE = """
exception A : Nat; exception B : Nat; exception Stop; exception Both : Nat * Bool;
exception Deep extends Sub; exception Sub extends A;
location trail : Nat; location flag : Bool;
fn mark(n: Nat) -> Nat { trail = (trail * 31 + n + 1) % 1000003; n }
"""
PYTHON_PRELUDE = """
class Thrown(Exception): pass
class A(Thrown): pass
class Sub(A): pass
class Deep(Sub): pass
class B(Thrown): pass
class Stop(Thrown): pass
class Both(Thrown): pass
class Jump(Exception): pass
class landing:
    def __init__(self, target): self.target = target
    def __enter__(self): pass
    def __exit__(self, kind, jump, _): return kind is Jump and jump.args[0] == self.target
def mark(n):
    state["trail"] = (state["trail"] * 31 + n + 1) % 1000003
    return n
"""
ARITHMETIC = {
    "+": "{0} + {1}",
    "-": "max({0} - {1}, 0)",
    "*": "{0} * {1}",
    "/": "{0} // {1} if {1} else 0",
    "%": "{0} % {1} if {1} else {0}",
}


@dataclass
class Code:
    """One expression: as .exc text, and as Python statements that leave its value in `value`."""

    exc: str
    lines: list[str]
    value: str = "()"


@dataclass(frozen=True)
class Variable:
    exc: str
    python: str
    type: str
    is_var: bool = False


@dataclass(frozen=True)
class Scope:
    result: str
    depth: int
    variables: tuple[Variable, ...] = ()
    caught: str = ""
    jumps: tuple[str, ...] = ()

    def deeper(self) -> "Scope":
        return replace(self, depth=self.depth - 1)

    def bind(self, *new: Variable) -> "Scope":
        kept = [old for old in self.variables if all(old.exc != each.exc for each in new)]
        return replace(self, variables=(*kept, *new))


@dataclass
class Function:
    name: str
    parameters: list[str]
    result: str


def indent(lines: list[str]) -> list[str]:
    return ["    " + line for line in lines or ["pass"]]


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.count = 0
        self.functions = [Function("mark", [NAT], NAT)]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def fresh(self) -> str:
        self.count += 1
        return f"t{self.count}"

    def variable(self, kind: str, may_shadow: bool = False, is_var: bool = False) -> Variable:
        name = self.fresh()
        return Variable("x" if may_shadow and self.chance(0.2) else name, name, kind, is_var)

    def strict(self, exc: str, python: str, *parts: Code) -> Code:
        value = self.fresh()
        lines = [line for part in parts for line in part.lines]
        lines.append(f"{value} = " + python.format(*(part.value for part in parts)))
        return Code(exc.format(*(part.exc for part in parts)), lines, value)

    def literal(self, kind: str) -> Any:
        if kind == PAIR:
            return (self.literal(NAT), self.literal(BOOL))
        return {NAT: self.random.randrange(6), BOOL: self.chance(0.5), UNIT: ()}[kind]

    def leaf(self, kind: str, scope: Scope) -> Code:
        fitting = [each for each in scope.variables if each.type == kind]
        if fitting and self.chance(0.7):
            chosen = self.random.choice(fitting)
            return self.strict(chosen.exc, chosen.python)
        if kind in (NAT, BOOL) and self.chance(0.3):
            location = "trail" if kind == NAT else "flag"
            return self.strict(location, f"state['{location}']")
        value = self.literal(kind)
        return Code(show(value), [], repr(value))

    def expression(self, kind: str, scope: Scope) -> Code:
        if scope.depth <= 0:
            return self.leaf(kind, scope)
        forms: list[Callable[[str, Scope], Code]] = [
            self.leaf, self.operator, self.call, self.conditional, self.attempt, self.block,
            self.leave,
        ]
        code = self.random.choices(forms, [5, 6, 3, 3, 3, 1, 1])[0](kind, scope.deeper())
        return replace(code, exc=f"({code.exc})")

    def operator(self, kind: str, scope: Scope) -> Code:
        def parts(*kinds: str) -> list[Code]:
            return [self.expression(each, scope) for each in kinds]

        if kind == UNIT:
            return self.block(kind, scope)
        if kind == PAIR:
            return self.strict("({0}, {1})", "({0}, {1})", *parts(NAT, BOOL))
        if self.chance(0.1):
            exc, python = ("fst({0})", "{0}[0]") if kind == NAT else ("snd({0})", "{0}[1]")
            return self.strict(exc, python, *parts(PAIR))
        if kind == NAT:
            sign = self.random.choice(list(ARITHMETIC))
            return self.strict(f"{{0}} {sign} {{1}}", ARITHMETIC[sign], *parts(NAT, NAT))
        sign = self.random.choice(["<", "<=", ">", ">=", "==", "!=", "&&", "||", "!"])
        if sign == "!":
            return self.strict("!{0}", "not {0}", *parts(BOOL))
        if sign in ("&&", "||"):
            return self.short_circuit(sign, *parts(BOOL, BOOL))
        operand = BOOL if sign in ("==", "!=") and self.chance(0.5) else NAT
        return self.strict(f"{{0}} {sign} {{1}}", f"{{0}} {sign} {{1}}", *parts(operand, operand))

    def short_circuit(self, sign: str, left: Code, right: Code) -> Code:
        value = self.fresh()
        test = f"if {value}:" if sign == "&&" else f"if not {value}:"
        lines = [*left.lines, f"{value} = {left.value}", test, *self.arm(right, value)]
        return Code(f"{left.exc} {sign} {right.exc}", lines, value)

    def call(self, kind: str, scope: Scope) -> Code:
        fitting = [each for each in self.functions if each.result == kind]
        if not fitting:
            return self.leaf(kind, scope)
        callee = fitting[0] if self.chance(0.6) else self.random.choice(fitting)
        shape = ", ".join(f"{{{index}}}" for index in range(len(callee.parameters)))
        arguments = [self.expression(each, scope) for each in callee.parameters]
        return self.strict(f"{callee.name}({shape})", f"{callee.name}({shape})", *arguments)

    def leave(self, _kind: str, scope: Scope) -> Code:
        if scope.jumps and self.chance(0.5):
            jump = self.random.choice(scope.jumps)
            return Code(jump, [f"raise Jump({jump!r})" if " " in jump else jump])
        if scope.caught and self.chance(0.4):
            return Code("rethrow", [f"raise {scope.caught}"])
        if self.chance(0.4):
            result = self.expression(scope.result, scope)
            exc = "return" if result.exc == "()" else f"return {result.exc}"
            return Code(exc, [*result.lines, f"return {result.value}"])
        name = self.random.choice(list(EXCEPTIONS))
        carried = self.expression(EXCEPTIONS[name], scope)
        exc = f"throw {name}" if carried.exc == "()" else f"throw {name}({carried.exc})"
        return Code(exc, [*carried.lines, f"raise {name}({carried.value})"])

    def arm(self, code: Code, value: str) -> list[str]:
        return indent([*code.lines, f"{value} = {code.value}"])

    def conditional(self, kind: str, scope: Scope) -> Code:
        value = self.fresh()
        test, then = self.expression(BOOL, scope), self.block(kind, scope)
        exc = f"if {test.exc} {then.exc}"
        lines = [*test.lines, f"{value} = ()", f"if {test.value}:", *self.arm(then, value)]
        if kind != UNIT or self.chance(0.4):
            other = self.conditional(kind, scope) if self.chance(0.2) else self.block(kind, scope)
            exc += f" else {other.exc}"
            lines += ["else:", *self.arm(other, value)]
        return Code(exc, lines, value)

    def pattern(self, kind: str, source: str, scope: Scope) -> tuple[Code, Scope]:
        if self.chance(0.1):
            return Code("_", []), scope
        if kind == PAIR and self.chance(0.6):
            left, right = self.variable(NAT, True), self.variable(BOOL)
            unpack = f"{left.python}, {right.python} = {source}"
            return Code(f"({left.exc}, {right.exc})", [unpack]), scope.bind(left, right)
        whole = self.variable(kind, True)
        return Code(whole.exc, [f"{whole.python} = {source}"]), scope.bind(whole)

    def clause(self, names: list[str], kind: str, scope: Scope, value: str) -> Code:
        scope = replace(scope, caught=self.fresh())
        head, binding = "catch " + " | ".join(names), Code("", [])
        carried = {EXCEPTIONS.get(name, "") for name in names}
        if names != ["_"] and len(carried) == 1 and self.chance(0.8):
            binding, scope = self.pattern(carried.pop(), f"{scope.caught}.args[0]", scope)
            head += f"({binding.exc})"
        handler = self.block(kind, scope)
        lines = [f"except ({'Thrown' if names == ['_'] else ', '.join(names)}) as {scope.caught}:"]
        lines += indent(binding.lines) + self.arm(handler, value)
        return Code(f" {head} {handler.exc}", lines)

    def attempt(self, kind: str, scope: Scope, body: Code | None = None) -> Code:
        value, body = self.fresh(), body or self.block(kind, scope, risk=0.7)
        names = self.random.sample(list(EXCEPTIONS), self.random.randrange(4))
        together = self.random.choice([1, 1, 2])
        groups = [names[start:start + together] for start in range(0, len(names), together)]
        groups += [["_"]] * self.chance(0.4)
        parts = [self.clause(group, kind, scope, value) for group in groups]
        if not groups or self.chance(0.4):
            cleanup = self.block(self.random.choice(TYPES), scope)
            parts.append(Code(f" finally {cleanup.exc}", ["finally:", *indent(cleanup.lines)]))
        lines = ["try:", *self.arm(body, value), *(line for part in parts for line in part.lines)]
        return Code(f"try {body.exc}" + "".join(part.exc for part in parts), lines, value)

    def guard(self, scope: Scope, rarely: bool = False) -> Code:
        test, leaving = self.expression(NAT if rarely else BOOL, scope), self.leave(UNIT, scope)
        if rarely:
            test = self.strict("mark({0}) + trail == 7", "mark({0}) + state['trail'] == 7", test)
        lines = [*test.lines, f"if {test.value}:", *indent(leaving.lines)]
        return Code(f"if {test.exc} {{ {leaving.exc}; }}", lines)

    def declaration(self, kind: str, scope: Scope) -> tuple[Code, Scope]:
        value, name = self.expression(kind, scope), self.variable(kind, True, is_var=True)
        code = self.strict(f"var {name.exc}: {kind} = {{0}};", f"{name.python} = {{0}}", value)
        return code, scope.bind(name)

    def assignment(self, target: Variable, scope: Scope) -> Code:
        bound = " % 101" if target.type == NAT else ""
        return self.strict(f"{target.exc} = ({{0}}){bound};", f"{target.python} = {{0}}{bound}",
                           self.expression(target.type, scope))

    def labelled(self, scope: Scope) -> Code:
        label = self.fresh()
        body = self.block(UNIT, replace(scope, jumps=(*scope.jumps, f"break {label}")), risk=0.7)
        return Code(f"{label}: {body.exc};",
                    [f"with landing('break {label}'):", *indent(body.lines)])

    def loop(self, scope: Scope, body: Callable[[Scope], Code]) -> Code:
        """It counts its rounds before all else, so that it ends."""
        label, count, most = self.fresh(), self.fresh(), self.random.randrange(1, 4)
        named = (f"break {label}", f"continue {label}") * self.chance(0.5)
        inner = replace(scope, jumps=(*scope.jumps, "break", "continue", *named))
        lines = [f"{count} += 1", f"if {count} > {most}: break"]
        step = f"{count} = {count} + 1;"
        if self.chance(0.5):
            test, code = self.expression(BOOL, replace(inner, depth=self.chance(0.2))), body(inner)
            exc = f"while {{ {step} {count} <= {most} }} && ({test.exc} || flag) {code.exc}"
            lines += [*test.lines, f"if not ({test.value} or state['flag']): break"]
        else:
            code = body(inner)
            exc = f"loop {{ {step} if {count} > {most} {{ break; }} {code.exc} }}"
        lines += code.lines
        if named:
            lines = [f"with landing('continue {label}'):", *indent(lines)]
        lines = ["while True:", *indent(lines)]
        if named:
            exc, lines = f"{label}: {exc}", [f"with landing('break {label}'):", *indent(lines)]
        return Code(f"var {count} = 0; {exc};", [f"{count} = 0", *lines])

    def statement(self, scope: Scope) -> tuple[Code, Scope]:
        kind = self.random.choice(TYPES)
        changing = [each for each in scope.variables if each.is_var]
        roll = self.random.random()
        if roll < 0.1:
            return self.declaration(kind, scope)
        if roll < 0.4 and changing:
            return self.assignment(self.random.choice(changing), scope.deeper()), scope
        if roll < 0.5 and scope.depth > 0:
            return self.loop(scope.deeper(), lambda inner: self.block(UNIT, inner, 0.5)), scope
        if roll < 0.55 and scope.depth > 0:
            return self.labelled(scope.deeper()), scope
        roll = self.random.random()
        if roll < 0.15:
            return self.guard(scope.deeper()), scope
        if roll < 0.3 and scope.depth > 0:
            inner = scope.deeper()
            braced = self.attempt(kind, inner) if roll < 0.23 else self.conditional(kind, inner)
            return replace(braced, exc=braced.exc + ";"), scope
        if roll < 0.5:
            return self.strict("mark({0});", "mark({0})", self.expression(NAT, scope)), scope
        value = self.expression(kind, scope)
        if kind == BOOL and self.chance(0.3):
            return self.strict("flag = {0};", "state['flag'] = {0}", value), scope
        if roll < 0.6:
            return replace(value, exc=value.exc + ";"), scope
        binding, scope = self.pattern(kind, value.value, scope)
        return Code(f"let {binding.exc}: {kind} = {value.exc};", value.lines + binding.lines), scope

    def block(self, kind: str, scope: Scope, risk: float = 0.1) -> Code:
        parts = []
        for _ in range(self.random.randrange(4 if scope.depth > 0 else 2)):
            part, scope = self.statement(scope)
            parts.append(part)
        if self.chance(risk):
            parts.append(self.guard(scope.deeper()))
        if self.chance(0.12):
            leaving = self.leave(kind, scope.deeper())
            parts.append(replace(leaving, exc=leaving.exc + self.random.choice(["", ";"])))
        elif kind != UNIT or self.chance(0.5):
            parts.append(self.expression(kind, scope))
        else:
            parts.append(Code("", []))
        return self.sequence(parts)

    def sequence(self, parts: list[Code]) -> Code:
        exc = " ".join(part.exc for part in parts)
        lines = [line for part in parts for line in part.lines]
        return Code(f"{{ {exc} }}", lines, parts[-1].value)

    def wide_block(self, scope: Scope) -> Code:
        """Enough live variables and early returns to change how excc lays a block out."""
        scope = replace(scope, depth=1)
        parts = []
        for _ in range(self.random.choice([20, 100])):
            name, value = self.variable(NAT), self.expression(NAT, replace(scope, depth=0))
            parts.append(Code(f"let {name.exc} = {value.exc} + 1;",
                              [*value.lines, f"{name.python} = {value.value} + 1"]))
            scope = scope.bind(name)
            parts.append(self.guard(replace(scope, depth=0), rarely=True))
        parts += [self.statement(scope)[0] for _ in range(3)]
        numbers = [each for each in scope.variables if each.type == NAT]
        for each in self.random.sample(numbers, len(numbers) * 2 // 3):
            parts.append(Code(f"mark({each.exc});", [f"mark({each.python})"]))
        return self.sequence([*parts, self.expression(scope.result, scope)])

    def with_variables(self, scope: Scope, count: int, body: Callable[[Scope], Code]) -> Code:
        """Declares variables, and shows about two thirds of them after the body."""
        parts = []
        for _ in range(count):
            part, inner = self.declaration(self.random.choice([NAT, NAT, NAT, BOOL, PAIR]),
                                           replace(scope, depth=0))
            parts.append(part)
            scope = replace(inner, depth=scope.depth)
        parts.append(body(scope))
        for each in scope.variables:
            if each.type == NAT and self.chance(0.7):
                parts.append(Code(f"mark({each.exc});", [f"mark({each.python})"]))
        return self.sequence([*parts, self.expression(scope.result, replace(scope, depth=0))])

    def shown(self, scope: Scope) -> Code:
        return self.strict("mark({0});", "mark({0})", self.block(NAT, scope))

    def nest(self, scope: Scope, levels: int, width: int) -> Code:
        """Loops and `try` within each other, with assignments and ways out at each level."""
        def filling(inner: Scope) -> Code:
            parts = []
            changing = [each for each in inner.variables if each.is_var]
            flat = replace(inner, depth=0)
            for _ in range(self.random.randrange(width) + 1):
                parts.append(self.assignment(self.random.choice(changing), flat))
                if self.chance(0.6):
                    parts.append(self.guard(flat, rarely=not self.chance(2 / width)))
            if levels > 0:
                parts.insert(self.random.randrange(len(parts) + 1),
                             self.nest(inner, levels - 1, width))
            return self.sequence([*parts, Code("", [])])

        if self.chance(0.35):
            return self.loop(scope, filling)
        code = self.attempt(UNIT, replace(scope, depth=0), filling(scope))
        return replace(code, exc=code.exc + ";")

    def function(self) -> Code:
        is_wide = self.chance(0.1)
        count = 45 if is_wide and self.chance(0.5) else self.random.randrange(4)
        parameters = [self.variable(self.random.choice([NAT, NAT, BOOL])) for _ in range(count)]
        scope = Scope(self.random.choice(TYPES), self.random.randrange(1, 4), tuple(parameters))
        roll = self.random.random()
        if is_wide:
            body = self.wide_block(scope)
        elif roll < 0.1:
            body = self.with_variables(scope, 50, lambda inner: self.nest(inner, 2, 60))
        elif roll < 0.4:
            body = self.with_variables(scope, 4, lambda inner: self.nest(inner, 5, 3))
        else:
            body = self.with_variables(scope, self.random.randrange(4), self.shown)
        name = f"f{len(self.functions)}"
        self.functions.append(Function(name, [each.type for each in parameters], scope.result))
        typed = ", ".join(f"{each.exc}: {each.type}" for each in parameters)
        head = f"def {name}({', '.join(each.python for each in parameters)}):"
        return Code(f"fn {name}({typed}) -> {scope.result} {body.exc}",
                    [head, *indent([*body.lines, f"return {body.value}"])])


def show(value: Any) -> str:
    if isinstance(value, tuple):
        return "(" + ", ".join(map(show, value)) + ")"
    return str(value).lower()


def run_python(program: dict[str, Any], name: str, arguments: list[Any]) -> dict[str, Any]:
    program["state"] = {"trail": 0, "flag": False}
    try:
        outcome = show(program[name](*arguments))
    except program["Thrown"] as thrown:
        carried = show(thrown.args[0])
        carried = carried if carried.startswith("(") else f"({carried})"
        outcome = f"throw {type(thrown).__name__}{carried}".removesuffix("()")
    return {"outcome": outcome, "state": {key: show(v) for key, v in program["state"].items()}}


def run_excc(*arguments: str) -> dict[str, Any]:
    done = subprocess.run(["excc", "run", "--json", *arguments], capture_output=True, text=True)
    if done.returncode > 1 or done.returncode < 0:
        sys.exit(f"excc run {' '.join(arguments)} failed:\n{done.stdout}{done.stderr}")
    report = json.loads(done.stdout)
    return {key: report[key] for key in ("outcome", "state")}


def compare(path: Path, seed: int, tally: Counter[str]) -> None:
    generator = Generator(seed)
    functions = [generator.function() for _ in range(FUNCTIONS_PER_FILE)]
    path.write_text(EXC_PRELUDE + "\n".join(each.exc for each in functions) + "\n")
    program: dict[str, Any] = {}
    try:
        exec(PYTHON_PRELUDE + "\n".join(line for each in functions for line in each.lines), program)
    except SyntaxError as error:
        if "too many statically nested blocks" not in error.msg:
            raise
        return
    for function in generator.functions[1:]:
        for flags in ((), ("--core",)):
            arguments = [generator.literal(kind) for kind in function.parameters]
            expected = run_python(program, function.name, arguments)
            command = [str(path), function.name, show(tuple(arguments)), *flags]
            if (found := run_excc(*command)) != expected:
                sys.exit(f"seed {seed}: excc run {command} gives {found}, Python {expected}")
            tally["threw" if expected["outcome"].startswith("throw") else "returned"] += 1


def main() -> None:
    path, first, count = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    tally: Counter[str] = Counter()
    for seed in range(first, first + count):
        compare(path, seed, tally)
    print(f"agreed: {tally['returned']} returned, {tally['threw']} threw")


if __name__ == "__main__":
    main()
