"""Runs every command on a deep or long program, in 2 GB of address space and 1 MB of stack.

usage: every_command.py SCRATCH SHAPE:SIZE... [--times]

Prints each command's exit status, and its error if that is 2. Fails if a command crashes, or
refuses without naming a limit.
"""
import resource
import subprocess
import sys
from pathlib import Path
from typing import Callable

PRELUDE = """exception E : Nat;
op f : Nat -> Nat;
op g : Nat -> Nat;
"""
EFFECTS = "location v : Nat; op work : Nat -> Nat writes throws E;\n"


def terms(main: str, same: str, more: str = "") -> str:
    return f"{more}def main : Nat -> Nat = {main};\ndef same : Nat -> Nat = {same};\n"


def functions(main: str, same: str) -> str:
    return f"{EFFECTS}fn main(x: Nat) -> Nat {{ {main} }}\nfn same(x: Nat) -> Nat {{ {same} }}\n"


def nest(count: int, before: str, inner: str, after: str) -> str:
    return before * count + inner + after * count


def chain(name: str, count: int, first: str, step: str) -> str:
    links = (f"def {name}{i + 1} = {step.replace('@', f'{name}{i}')};\n" for i in range(count))
    return f"def {name}0 = {first};\n" + "".join(links)


# Each defines `main` and an equal `same`, nested or repeated `n` times.
SHAPES: dict[str, Callable[[int], str]] = {
    "factors": lambda n: terms("f . g . " * (n // 2) + "id", f"(f . g)^{n // 2}"),
    "numbers": lambda n: terms("succ . " * n + "id", f"pred . succ . succ^{n}"),
    "calls": lambda n: terms("work . " * n + "id", f"fst . <work^{n}, <>>", EFFECTS),
    "updates": lambda n: terms(
        f"(f . lookup . update)^{n // 3}", f"f . lookup . update . f^{n // 3 - 1}",
        "location v : Nat;"),
    "parentheses": lambda n: terms(nest(n, "(", "f", " . g)"), f"f . g^{n}"),
    "bodies": lambda n: terms(nest(n, "try (", "throw", ") catch (throw . f)"), f"throw . f^{n}"),
    "handlers": lambda n: terms(
        nest(n, "try (work) catch (", "f", ")"),
        nest(n, "try (work) catch (", "f . pred . succ", ")"), EFFECTS),
    "pairs": lambda n: terms(nest(n, "fst . <", "f", ", g>"), "f"),
    "copairs": lambda n: terms(nest(n, "[", "f", " | g] . inl"), "f"),
    "tuples": lambda n: terms("fst . " * n + nest(n, "<", "f", ", g>"), "f"),
    "definitions": lambda n: terms(f"a{n}", f"f^{n}", chain("a", n, "(id : Nat -> Nat)", "f . @")),
    "doubling": lambda n: terms(
        f"a{n}", f"b{n}", chain("a", n, "f", "@ . @") + chain("b", n, "f", "@ . @")),
    "branches": lambda n: functions(
        nest(n - 2, "if work(x) == 0 { ", "x", " } else { 0 }"),
        nest(n - 2, "if work(x) != 0 { 0 } else { ", "x", " }")),
    "finallies": lambda n: functions(
        nest(n - 2, "try { ", "work(x)", " } finally { v = f(v); }"),
        nest(n - 2, "try { ", "let y = work(x); y", " } finally { let u = v; v = f(u); }")),
    "sums": lambda n: functions(nest(n - 2, "(x + ", "1", ")"), f"x * {n - 2} + 1"),
}

COMMANDS = [
    "excc parse FILE",
    "excc lower FILE --verify",
    "excc canon FILE --json",
    "excc canon FILE --core --verify",
    "excc run RUNNABLE main 2 --trace",
    "excc run RUNNABLE main 2 --core",
    "excc theory FILE",
    "excc reduce FILE --explain --cert CERT",
    "excc-check CERT",
    "excc verify FILE --cert CERT",
    "excc-check CERT",
    "excc prove FILE --explain --cert CERT",
    "excc-check CERT --json",
    "excc prove FILE --emit coq",
    "excc prove FILE --emit latex",
    "excc prove WRONG",
]


def confine() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (2_000_000 << 10,) * 2)
    resource.setrlimit(resource.RLIMIT_STACK, (1 << 20,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


def write_inputs(scratch: Path, text: str) -> None:
    (scratch / "FILE").write_text(text + "check main === same;\n")
    (scratch / "WRONG").write_text(text + "check main === g . same . g;\n")
    for name in "f", "g", "work":
        start = text.find(f"op {name} ")
        if start >= 0:
            text = text[:start] + f"def {name} = succ" + text[text.index(";", start):]
    (scratch / "RUNNABLE").write_text(text)


def run(scratch: Path, shape: str, command: str, shows_times: bool) -> bool:
    if "--cert" in command:
        (scratch / "CERT").unlink(missing_ok=True)
    elif "CERT" in command and not (scratch / "CERT").exists():
        return True
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = subprocess.run(
        command.split(), cwd=scratch, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
        encoding="utf-8", preexec_fn=confine, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    error = result.stderr.partition("error: ")[2].partition("\n")[0]
    print(f"{shape}: {command}: {result.returncode}", error, f"{seconds:.1f} s" * shows_times,
          flush=True)
    return result.returncode in (0, 1, 3) or (result.returncode == 2 and "limit" in error)


def main(scratch: Path, arguments: list[str]) -> int:
    scratch.mkdir(parents=True, exist_ok=True)
    results = []
    for shape in (argument for argument in arguments if argument != "--times"):
        name, size = shape.split(":")
        write_inputs(scratch, PRELUDE + SHAPES[name](int(size)))
        results += [run(scratch, shape, command, "--times" in arguments) for command in COMMANDS]
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
