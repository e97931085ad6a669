"""Writes a large or deeply nested program. usage: generate.py SHAPE SIZE"""

import sys
from typing import Callable

PRELUDE = "exception E : Nat; op work : Nat -> Nat writes throws; op log : Nat -> Unit writes;\n"


def each(count: int, piece: str, separator: str = "") -> str:
    return separator.join(piece.format(i=i, next=i + 1) for i in range(count))


def function(body: str) -> str:
    return f"fn main(x0: Nat) -> Nat {{ {body} }}"


SHAPES: dict[str, Callable[[int], str]] = {
    "parentheses": lambda n: f"def main = {'(' * n}succ{')' * n};",
    "tries": lambda n: f"def main = {'try (' * n}throw{') catch (succ)' * n};",
    "type": lambda n: f"def main : {'(' * n}Nat{')' * n} -> Nat = succ;",
    "blocks": lambda n: function("{" * (n - 1) + "x0 + 1" + "}" * (n - 1)),
    "calls": lambda n: function("succ(" * (n - 1) + "x0" + ")" * (n - 1)),
    "negations": lambda n: function(f"if {'!' * (n - 2)}true {{ 1 }} else {{ 0 }}"),
    "pattern": lambda n: function(f"let {'(' * (n - 1)}y{')' * (n - 1)} = x0; y"),
    "factors": lambda n: f"def main = {'succ . ' * (n - 1)}succ;",
    "projections": lambda n: f"def main : Nat -> Nat = {'fst . ' * n}{'<id, 0 . <>> . ' * n}id;",
    "digits": lambda n: f"def main = (%) . <{'1' * n} . <>, succ>;",
    "definitions": lambda n: (
        "def main = d0;" + each(n, "def d{i} = succ . d{next};\n") + f"def d{n} = succ;"),
    "terms": lambda n: function("x0" + " + x0 - 1" * n),
    "else-ifs": lambda n: function(each(n, "if x0 == {i} {{ {next} }} else ") + "{ 0 }"),
    "returns": lambda n: function(each(n, "if x0 == {i} {{ return {next}; }}\n") + "0"),
    "live": lambda n: function(
        each(n, "let x{next} = x{i} + 1;\n") + "let s = 0;" + each(n, "let s = s + x{i};\n") + "s"),
    "parameters": lambda n: (
        f"fn wide({each(n, 'p{i}: Nat', ', ')}) -> Nat {{ let s = 0;"
        + each(n, "let s = s + p{i};\n") + "s }" + function(f"wide({each(n, 'x0', ', ')})")),
    "finallies": lambda n: "location v : Nat;" + function(
        "try { " * n + "if x0 == 0 { throw E(1); } return v;"
        + " } finally { v = v + 1; if x0 == 1 { return v; } }" * n),
    "names": lambda n: each(n, "exception E{i} : Nat; location v{i} : Nat;\n") + (
        f"op all : Nat -> Nat throws {each(n, 'E{i}', ', ')} writes {each(n, 'v{i}', ', ')};"
        "fn guarded(x: Nat) -> Nat { try { all(x) } catch _ { log(x); rethrow } finally { } }"
        + function("try { if x0 < 9 { throw E7(x0) } else { all(x0) } }"
                   + each(n, " catch E{i}(e) {{ e + x0 + {i} }}"))),
}

if __name__ == "__main__":
    print(PRELUDE + SHAPES[sys.argv[1]](int(sys.argv[2])))
