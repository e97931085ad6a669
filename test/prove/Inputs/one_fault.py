"""usage: one_fault.py STEPS

Prints pairs of long functions that differ in step 1000 only. No two steps are the same.
"""
import sys

FAULTY = 1000
NESTED = "let x = try { try { work(x + I) } catch A(e) { fix(e) } } catch B(e) { e };"
WRONG = "let x = try { work(x + I) } catch A(e) { fix(e) } catch B(e) { e };"
FLAT = WRONG.replace("fix(e)", "try { fix(e) } catch B(d) { d }")
STORE = "if p(I) { } else { v = 1; } work(I);"
READ = "work(I); let y = v; work(y);"

# A step of the left side, one of the right side, and its faulty form. I is the step's number.
STEPS = {
    "escapes": (NESTED, FLAT, WRONG),
    "other_value": (NESTED, FLAT, FLAT.replace("{ e }", "{ e + 1 }")),
    "lost_store": (STORE, STORE, "work(I);"),
    "stale_read": (READ, READ, "let y = v; work(I); work(y);"),
}


def main(count: int) -> None:
    print("exception A : Nat; exception B : Nat; location v : Nat; op p : Nat -> Bool;")
    print("op work : Nat -> Nat writes throws; op fix : Nat -> Nat writes throws;")
    for name, (left, right, faulty) in STEPS.items():
        sides = {"a": [left] * count, "b": [right] * count}
        sides["b"][FAULTY] = faulty
        for side, steps in sides.items():
            body = "\n".join(step.replace("I", str(index)) for index, step in enumerate(steps))
            print(f"fn {name}_{side}(x: Nat) -> Nat {{\n{body} x }}")
        print(f"check {name}: {name}_a === {name}_b;")
    for side, stored in ("a", 1), ("b", 2):
        steps = ["w = w + 1;"] * FAULTY + [f"v = {stored};"] + ["w = w + 1;"] * (count - FAULTY)
        print(f"fn other_store_{side}() {{", *steps, "}", sep="\n")
    print("location w : Nat; check other_store: other_store_a === other_store_b;")


main(int(sys.argv[1]))
