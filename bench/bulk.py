"""Random definitions for `canon`, in excc's syntax and in Maude's, with their canonical forms."""
import random
import re
from dataclasses import dataclass

SEED = 1
NODES = 50
OPERATIONS = "fghk"
DECLARATIONS = "exception E : Nat;\n" + "".join(f"op {f} : Nat -> Nat;\n" for f in OPERATIONS)

# A path is a chain of constructors that ends in x. The sort Pure saves a conditional rule.
MAUDE_MODULE = """\
fmod CANON is
  sorts Pure Path .
  subsort Pure < Path .
  op x : -> Pure .
  ops f g h k : Pure -> Pure .
  ops f g h k throw : Path -> Path .
  op try : Path Path Path -> Path .
  op after : Path Path -> Path .
  var U : Pure .
  vars B R : Path .
  eq try(U, B, R) = after(U, R) .
  eq try(throw(U), B, R) = after(B, after(U, R)) .
  eq after(x, R) = R .
""" + "".join(
    f"  eq {f}(throw(R)) = throw(R) .\n  eq after({f}(B), R) = {f}(after(B, R)) .\n"
    for f in [*OPERATIONS, "throw"]
) + "endfm\nset show command off .\nset show stats off .\n"


@dataclass(frozen=True)
class Try:
    body: "Factors"
    handler: "Factors"


Factors = list[str | Try]  # outermost first


def random_path(rng: random.Random, nodes: int, depth: int) -> Factors:
    path: Factors = []
    while nodes > 0:
        if depth > 0 and nodes >= 5 and rng.random() < 0.15:
            inside = rng.randint(4, min(nodes - 1, 10 * depth))
            body = rng.randint(2, inside - 1)
            path.append(Try(random_path(rng, body, depth - 1),
                            random_path(rng, inside - body, depth - 1)))
            nodes -= inside
        else:
            path.append("throw" if rng.random() < 0.06 else rng.choice(OPERATIONS))
        nodes -= 1
    return path


def definitions(count: int) -> list[Factors]:
    rng = random.Random(SEED)
    return [random_path(rng, NODES, 2) for _ in range(count)]


def canonical(path: Factors) -> list[str]:
    form: list[str] = []
    for factor in path:
        part = [factor] if isinstance(factor, str) else canonical(factor.body)
        if isinstance(factor, Try) and part[0:1] == ["throw"]:
            part = canonical(factor.handler) + part[1:]
        if part[0:1] == ["throw"]:
            form = []
        form.extend(part)
    return form


def exc_term(path: Factors) -> str:
    return " . ".join(
        f if isinstance(f, str) else f"try ({exc_term(f.body)}) catch ({exc_term(f.handler)})"
        for f in path)


def maude_term(path: Factors) -> str:
    return "".join(
        f"{f}(" if isinstance(f, str) else f"try({maude_term(f.body)},{maude_term(f.handler)},"
        for f in path) + "x" + ")" * len(path)


def exc_file(paths: list[Factors]) -> str:
    return DECLARATIONS + "".join(
        f"def d{i} : Nat -> Nat = {exc_term(path)};\n" for i, path in enumerate(paths))


def maude_file(paths: list[Factors]) -> str:
    return MAUDE_MODULE + "".join(f"red {maude_term(path)} .\n" for path in paths) + "quit\n"


def excc_forms(output: str) -> list[list[str]]:
    terms = re.findall(r"^def [^=]*=([^;]*);", output, re.M)
    return [[name for name in re.findall(r"\w+", term) if name != "id"] for term in terms]


def maude_forms(output: str) -> list[list[str]]:
    return [re.findall(r"(\w+)\(", result) for result in output.split("result ")[1:]]
