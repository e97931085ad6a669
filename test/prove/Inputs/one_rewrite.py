"""usage: one_rewrite.py STEPS

Prints pairs of long functions that differ by a rewrite in a few places. No two other steps are the
same.
"""
import sys

STEPS = [
    "let x = try { work(x + I) } catch A(e) { fix(e) };",
    "if p(x + I) { log(I); }",
    "try { work(I); } finally { log(x); }",
]
REWRITES = {
    "dead_store": ("v = 1; v = x;", "v = x;"),
    "common_subexpression": ("let x = work(g(x) + g(x));", "let y = g(x); let x = work(y + y);"),
    "hoisted_call": ("if p(x) { log(1); work(x); } else { log(1); }",
                     "log(1); if p(x) { work(x); }"),
    "forwarded_store": ("v = x; let x = work(v);", "v = x; let x = work(x);"),
    "extracted": ("log(x); let x = work(x); log(x);", "let x = helper(x);"),
    "live_store": ("v = 1; log(x); v = x;", "log(x); v = x;"),
}


def main(count: int) -> None:
    print("exception A : Nat; location v : Nat; op p : Nat -> Bool; op g : Nat -> Nat;")
    print("op work : Nat -> Nat writes throws; op fix : Nat -> Nat writes throws;")
    print("op log : Nat -> Unit writes;")
    print("fn helper(x: Nat) -> Nat { log(x); let x = work(x); log(x); x }")
    for name, sides in REWRITES.items():
        for side, rewritten in zip("ab", sides):
            steps = [STEPS[index % len(STEPS)].replace("I", str(index)) for index in range(count)]
            steps[0] = steps[count // 2] = steps[-1] = rewritten
            print(f"fn {name}_{side}(x: Nat) -> Nat {{", *steps, "x }", sep="\n")
        print(f"check {name}: {name}_a === {name}_b;")
    print("fn guarded(x: Nat) -> Nat { try { extracted_a(x) } catch A(e) { throw A(e) } }")
    print("check idle_try: guarded === extracted_b;")


main(int(sys.argv[1]))
