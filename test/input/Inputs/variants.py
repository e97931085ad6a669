"""Saves a file again as other editors and systems would. usage: variants.py FILE FOLDER"""

import sys
import unicodedata
from pathlib import Path

MARK = "\ufeff"


def variants(text: str) -> dict[str, bytes]:
    windows = text.replace("\n", "\r\n")
    return {
        "utf-8 with a mark": (MARK + text).encode(),
        "utf-16-le": (MARK + windows).encode("utf-16-le"),
        "utf-16-be": (MARK + text).encode("utf-16-be"),
        "utf-16 with no mark": text.encode("utf-16-le"),
        "utf-32": (MARK + text).encode("utf-32-le"),
        "crlf": windows.encode(),
        "cr": text.replace("\n", "\r").encode(),
        "line separators": text.replace("\n", "\u2028").encode(),
        "no last newline": text.rstrip().encode(),
        "tabs": text.replace(" ", "\t").encode(),
        "non-breaking spaces": text.replace(" ", "\u00a0").encode(),
        "decomposed": unicodedata.normalize("NFD", text).encode(),
        "decomposed once": text.replace("é", "e\u0301", 1).encode(),
    }


if __name__ == "__main__":
    for name, content in variants(Path(sys.argv[1]).read_text(encoding="utf-8")).items():
        (Path(sys.argv[2]) / f"{name}.exc").write_bytes(content)
