"""usage: run_docs.py ROOT SCRATCH

Runs each `$ command` in the `console` blocks of README.md and docs/, and compares what it prints,
on both streams, with the lines below it. A line `...` stands for any lines. Each page has a folder
of its own, with a copy of examples/. There, `$ cat NAME` of a file that is missing creates it.
"""
import re
import shutil
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"^```console\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.M)


def matches(expected: str, actual: str) -> bool:
    lines = expected.rstrip().splitlines()
    pattern = "".join(
        r"(?:.*\n)*" if line.strip() == "..." else re.escape(line) + r"\n" for line in lines
    )
    return re.fullmatch(pattern, actual.rstrip() + "\n" if actual.strip() else "") is not None


def prepare(root: Path, folder: Path) -> None:
    shutil.copytree(root / "examples", folder / "examples")
    (folder / "build").mkdir()
    (folder / "scripts").mkdir()
    for program in "excc", "excc-check":
        built = shutil.which(program) or sys.exit(f"{program} is not on PATH")
        (folder / "scripts" / program).symlink_to(built)


def run_page(page: Path, folder: Path) -> list[bool]:
    results = []
    for block in BLOCK.findall(page.read_text(encoding="utf-8")):
        for command, expected in COMMAND.findall(block):
            if (shown := re.fullmatch(r"cat (\S+)", command)) and not (folder / shown[1]).exists():
                (folder / shown[1]).write_text(expected, encoding="utf-8")
                continue
            actual = subprocess.run(
                ["bash", "-c", command], cwd=folder, encoding="utf-8", check=False,
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            ).stdout
            results.append(matches(expected, actual))
            if not results[-1]:
                print(f"{page}: $ {command}\n--- the page shows\n{expected}--- got\n{actual}")
    return results


def main(root: Path, scratch: Path) -> int:
    results = []
    for page in [*root.glob("README.md"), *sorted(root.glob("docs/**/*.md"))]:
        folder = scratch / page.relative_to(root)
        prepare(root, folder)
        results += run_page(page, folder)
    print(f"{sum(results)} of {len(results)} commands print what is shown")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
