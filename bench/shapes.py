"""Files for `prove` that grow in one direction. Each comes with its verdicts."""
import random

import chain

SEED = 1

Problem = tuple[str, list[str]]


def compare(declarations: str, before: list[str], after: list[str]) -> str:
    return declarations + "".join(
        f"fn {name}(x: Nat) -> Nat {{\n" + "".join(f"  {line}\n" for line in lines) + "}\n"
        for name, lines in (("before", before), ("after", after))
    ) + "check same: before === after;\n"


def shuffled(lines: list[str]) -> list[str]:
    return random.Random(SEED).sample(lines, len(lines))


def composition(length: int, around: str = "try (@) catch (throw)") -> Problem:
    path = " . ".join(random.Random(SEED).choices(["f", "g", "risky"], k=length))
    return ("exception E : Nat;\nop f : Nat -> Nat;\nop g : Nat -> Nat;\n"
            "op risky : Nat -> Nat throws;\n"
            f"check same: {around.replace('@', path)} === {path};\n"), ["proved"]


def buried_composition(length: int) -> Problem:
    """No small part tells that the pair does nothing, so both sides are executed whole."""
    return composition(length, "fst . <try (@) catch (throw), f>")


def numbered(step: str, length: int) -> list[str]:
    return [f"let x = {step.replace('@', f'x + {i}')};" for i in range(length)]


def steps(length: int) -> Problem:
    """No two steps are the same, so no proof can be reused."""
    before, after = ([*numbered(chain.STEPS[step], length), "x"] for step in ("nested", "flat"))
    return compare(chain.DECLARATIONS, before, after), ["proved"]


def pushed_try(length: int) -> Problem:
    """One try around all steps, against one around each. The sides are not built alike."""
    before = ["try {", *numbered("work(@)", length), "x } catch A(e) { fix(e) }"]
    after = [*numbered("try { work(@) } catch A(e) { return fix(e); }", length), "x"]
    return compare(chain.DECLARATIONS, before, after), ["proved"]


def checks(count: int) -> Problem:
    """No two checks share a function, and every other one is false."""
    text = [chain.DECLARATIONS]
    for i in range(count):
        for name, step in ("before", "nested"), ("after", "wrong" if i % 2 else "flat"):
            body = chain.STEPS[step].replace("@", f"x + {i}")
            text.append(f"fn {name}{i}(x: Nat) -> Nat {{ {body} }}\n")
        text.append(f"check before{i} === after{i};\n")
    return "".join(text), ["refuted" if i % 2 else "proved" for i in range(count)]


def names(count: int) -> Problem:
    """One clause for each exception, in two orders."""
    declared = chain.DECLARATIONS + "".join(f"exception E{i} : Nat;\n" for i in range(count))
    clauses = [f"catch E{i}(e) {{ fix(e + {i}) }}" for i in range(count)]
    body = "try { work(x) }"
    return compare(declared, [body, *clauses], [body, *shuffled(clauses)]), ["proved"]


def locations(count: int) -> Problem:
    """One store to each location, in two orders, before a call that can read them all."""
    declared = chain.DECLARATIONS + "".join(f"location v{i} : Nat;\n" for i in range(count))
    stores = [f"v{i} = x + {i};" for i in range(count)]
    return compare(declared, [*stores, "work(x)"], [*shuffled(stores), "work(x)"]), ["proved"]


def guarded(count: int, broken: bool) -> Problem:
    """Each test is hoisted out of its try. If broken, the last test can throw."""
    declared = chain.DECLARATIONS + "op wanted : Nat -> Bool;\nop ready : Nat -> Bool throws;\n"
    before, after = [], []
    for i in range(count):
        test = f"{'ready' if broken and i == count - 1 else 'wanted'}(x + {i})"
        before.append(f"try {{ if {test} {{ work({i}); }} }} catch A(e) {{ fix(e); }}")
        after.append(f"if {test} {{ try {{ work({i}); }} catch A(e) {{ fix(e); }} }}")
    return compare(declared, [*before, "x"], [*after, "x"]), ["refuted" if broken else "proved"]


def doublings(count: int) -> Problem:
    """Two copies of a tower in which each definition uses the one before twice."""
    text = "exception E : Nat;\nop f : Nat -> Nat;\n"
    for name in "d", "copy":
        text += f"def {name}0 = try (throw . f) catch (f);\n"
        text += "".join(f"def {name}{i + 1} = {name}{i} . {name}{i};\n" for i in range(count))
    return text + f"check same: d{count} === copy{count};\n", ["proved"]
