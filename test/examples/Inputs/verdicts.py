"""usage: verdicts.py FOLDER SCRATCH

Proves each .exc file below FOLDER. A check must get the verdict in the comment that ends its line,
`// proved` or `// refuted`, and must be proved if there is none. excc-check must then find just the
proved checks in the certificate.
"""
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

MARK = re.compile(r"// (proved|refuted)$")


def answer(*command: str | Path) -> Any:
    return json.loads(subprocess.run([*command, "--json"], stdout=subprocess.PIPE).stdout)


def faults(path: Path, certificate: Path) -> list[str]:
    result = answer("excc", "prove", path, "--cert", certificate)
    if not result.get("checks"):
        return [f"{path}: no verdicts: {result}"]
    lines = enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
    marks = {number: mark[1] for number, line in lines if (mark := MARK.search(line))}
    found = []
    for check in result["checks"]:
        expected = marks.pop(check["line"], "proved")
        if check["verdict"] != expected:
            found.append(f"{path}:{check['line']}: {check['verdict']}, not {expected}")
    found += [f"{path}:{number}: no check starts on this line" for number in marks]

    proved = [check["name"] for check in result["checks"] if check["verdict"] == "proved"]
    replay = answer("excc-check", certificate)
    if not replay["accepted"] or [theorem["name"] for theorem in replay["theorems"]] != proved:
        found.append(f"{path}: the certificate does not prove {proved}: {replay}")
    return found


def main(folder: Path, scratch: Path) -> int:
    paths = sorted(folder.rglob("*.exc"))
    found = [fault for path in paths for fault in faults(path, scratch)]
    print(*found, f"files: {len(paths)}, faults: {len(found)}", sep="\n")
    return 0 if paths and not found else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
