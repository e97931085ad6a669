"""Prints where the man pages differ from --help. usage: compare_man.py FOLDER"""
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterator

OPTION = re.compile(r"(?<![\w-])--?[a-z][a-z-]*")


def help_rows(*command: str) -> list[str]:
    """The left column of the help."""
    text = subprocess.check_output([*command, "--help"], text=True)
    return re.findall(r"^  (\S.*?)  ", text, re.M)


def man_rows(page: Path, section: str) -> list[str]:
    body = page.read_text().split(f".SH {section}\n")[1].split("\n.SH ")[0]
    return re.findall(r"^\.TP\n\S+ (.*)", body.replace("\\-", "-"), re.M)


def options(rows: list[str]) -> set[str]:
    return set(OPTION.findall("\n".join(rows)))


def is_for(command: str, row: str) -> bool:
    takers = re.search(r"\(([a-z, ]+)\)", row)
    return not takers or command in takers[1].split(", ")


def differences(subject: str, in_help: set[str], in_man: set[str]) -> Iterator[str]:
    for name in sorted(in_help ^ in_man):
        yield f"{subject}: {name} is only in the {'help' if name in in_help else 'man page'}"


def compare(folder: Path) -> Iterator[str]:
    page = folder / "excc.1"
    commands = {row.split()[0] for row in help_rows("excc") if row[0].isalpha()}
    yield from differences("excc", commands, {row.split()[0] for row in man_rows(page, "COMMANDS")})
    for command in sorted(commands):
        rows = [row for row in man_rows(page, "OPTIONS") if is_for(command, row)]
        yield from differences(
            f"excc {command}", options(help_rows("excc", command)), options(rows))
    rows = man_rows(folder / "excc-check.1", "OPTIONS")
    yield from differences("excc-check", options(help_rows("excc-check")), options(rows))


if __name__ == "__main__":
    found = list(compare(Path(sys.argv[1])))
    print("\n".join(found))
    sys.exit(1 if found else 0)
