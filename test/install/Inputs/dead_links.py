"""Prints each link of the Markdown pages below a folder that leads nowhere. usage: ... FOLDER"""
import re
import sys
from pathlib import Path
from typing import Iterator


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def dead_links(page: Path) -> Iterator[str]:
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(page))):
        if re.match(r"https?:", link):
            continue
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{page}: {link}"


if __name__ == "__main__":
    found = [link for page in sorted(Path(sys.argv[1]).rglob("*.md")) for link in dead_links(page)]
    print("\n".join(found))
    sys.exit(1 if found else 0)
