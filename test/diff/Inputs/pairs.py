"""usage: pairs.py FILE SCRATCH [FLAG...]

Runs `excc diff` on the lines of FILE that start with `<` against those that start with `>`; a line
that starts with `=` is in both. Prints each verdict, and the steps at which a refuted function
differs. Fails unless the script of `--repro` confirms each refutation.
"""
import json
import subprocess
import sys
from pathlib import Path


def main(path: str, scratch: str, *flags: str) -> int:
    folder = Path(scratch)
    folder.mkdir(parents=True, exist_ok=True)
    lines = Path(path).read_text(encoding="utf-8").split("\n")
    for name, mark in ("before.js", "<"), ("after.js", ">"):
        text = "".join(line[2:] + "\n" for line in lines if line[:2] in (mark + " ", "= "))
        (folder / name).write_text(text, encoding="utf-8")
    command = ["excc", "diff", "before.js", "after.js", "--json", "--repro", "repro.js", *flags]
    result = json.loads(subprocess.run(command, cwd=folder, stdout=subprocess.PIPE).stdout)
    for function in result["functions"]:
        found = function["counterexample"]
        steps = found["difference"].removeprefix("the steps differ") if found else ""
        print(f"{function['name']}: {function['verdict']}{steps}")
    script = subprocess.run(["node", "repro.js"], cwd=folder, stdout=subprocess.PIPE, text=True)
    refuted = any(function["counterexample"] for function in result["functions"])
    confirmed = script.returncode == refuted and ": the traces agree" not in script.stdout
    return 0 if confirmed and "warnings" not in result else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
