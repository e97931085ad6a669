"""usage: obstacles.py CHECKS STATEMENTS

Prints seeded pairs of functions that differ for one large number only. Before that place stand
early exits, loops and changes of variables, none of which rules the fault out.
"""
import random
import sys

OBSTACLES = [
    "log(n + {k});",
    "if n + m > {k} {{ log({k}); }} else {{ total = m; }}",
    "try {{ if n < {k} {{ throw B; }} log(m); }} catch B {{ log({k}); }}",
    "if more() {{ return; }}",
    "if !more() {{ throw B; }}",
    "if n < {s} {{ throw B; }}",
    "if m == {s} {{ return; }}",
    "if get({k}) < {s} {{ throw B; }}",
    "if more() {{ log({k}); if n > {s} {{ throw B; }} }}",
    "validate({k}, m);",
    "while more() {{ log({k}); }}",
    "while !more() {{ log({k}); }}",
    "while get({k}) != 7 {{ log(m); }}",
    "{{ var i = 0; while i < 3 {{ log(i); i = i + 1; }} }}",
    "{{ var i = 0; while i < count {{ log(i); i = i + 1; }} }}",
    "let m = m + {s};",
    "let x = get({k});",
    "sum = sum + x;",
    "if m > {k} {{ log({s}); sum = sum + 1; }}",
]
FAULTS = [
    ("if {test} {{ log(1); }}", ""),
    ("try {{ if {test} {{ log(1); }} }} finally {{ log(2); }}", "if {test} {{ log(1); }} log(2);"),
    ("try {{ log(1); }} catch B {{ if {test} {{ log(2); }} }}", "try {{ log(1); }} catch B {{ }}"),
    ("while more() {{ if {test} {{ log(1); }} }}", "while more() {{ }}"),
]


def main(checks: int, length: int) -> None:
    print("exception B; location total : Nat; op ready : Nat -> Bool;")
    print("op log : Nat -> Unit writes throws; op get : Nat -> Nat writes throws;")
    print("op more : Unit -> Bool writes throws;")
    print("fn validate(k: Nat, m: Nat) { if !ready(k) || m < 3 { throw B; } }")
    for seed in range(checks):
        rng = random.Random(seed)
        body = [rng.choice(OBSTACLES).format(k=rng.randrange(1000), s=rng.randrange(1, 20))
                for _ in range(length)]
        place = rng.randrange(length // 2, length)
        number = rng.choice(["n", "m", "x", "sum", "x + n"])
        test = f"{number} * 2 == {2 * rng.randrange(20000, 30000)}"
        for side, fault in zip("ab", rng.choice(FAULTS)):
            print(f"fn {side}{seed}(n: Nat, m: Nat, count: Nat) {{")
            print("var sum = get(0); let x = get(1);", *body[:place], fault.format(test=test),
                  *body[place:], "log(sum); }", sep="\n")
        print(f"check c{seed}: a{seed} {rng.choice(['===', '===', '~'])} b{seed};")


main(int(sys.argv[1]), int(sys.argv[2]))
