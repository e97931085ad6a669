"""Prints one Coq file with the proofs of a batch of the .exc files below a folder.

Usage: export_examples.py PRELUDE FOLDER TEST, where TEST is one of the files `examples-*.test`.
These deal the .exc files out among themselves, so each is in just one batch however many there are.

The files of a batch share one copy of the whole prelude, which takes coqc longer than most proofs,
and one `Print Assumptions`, which walks it.
"""

import re
import subprocess
import sys
from pathlib import Path

SPLIT = "Import Excc.\n"
AUDIT = re.compile(r"Print Assumptions (\S+)\.\n")
BAD_INPUT = 2

test = Path(sys.argv[3])
batches = sorted(test.parent.glob("examples-*.test"))
paths = sorted(Path(sys.argv[2]).rglob("*.exc"))[batches.index(test)::len(batches)]

extras: list[str] = []
modules: list[str] = []
audited: list[str] = []
for number, path in enumerate(paths):
    result = subprocess.run(
        ["excc", "prove", str(path), "--emit", "coq"], capture_output=True, encoding="utf-8"
    )
    if result.returncode == BAD_INPUT or SPLIT not in result.stdout:
        sys.exit(f"{path}: {result.stderr}")
    head, body = result.stdout.split(SPLIT)
    extras.append(head.split("End Excc.\n")[1])
    audited += [f"let _ := Example{number}.{name} in " for name in AUDIT.findall(body)]
    body = AUDIT.sub("", body)
    modules.append(f"(* {path.name} *)\nModule Example{number}.\n{body}End Example{number}.\n")

modules.append(f"Definition all := {''.join(audited)}Datatypes.tt.\nPrint Assumptions all.\n")
prelude = Path(sys.argv[1]).read_text(encoding="utf-8")
# The longest has what trusted facts need.
sys.stdout.buffer.write((prelude + max(extras, key=len) + SPLIT + "\n".join(modules)).encode())
