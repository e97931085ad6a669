"""usage: reencode.py CERT FOLDER. Saves a certificate as editors, shells and checkouts do."""

import sys
from pathlib import Path

text = Path(sys.argv[1]).read_text(encoding="utf-8")
layouts = {
    "lf": text,
    "crlf": text.replace("\n", "\r\n"),
    "cr": text.replace("\n", "\r"),
    "crlf-twice": text.replace("\n", "\r\r\n"),
    "padded": text.replace("\n", " \n"),
    "no-newline": text[:-1],
    "crlf-no-newline": text[:-1].replace("\n", "\r\n"),
    "blank-lines": text + "\n \t\r\n\n",
}
for layout, changed in layouts.items():
    for encoding in "utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be":
        for mark in "", "\ufeff":
            name = f"{layout}-{encoding}{'-marked' if mark else ''}.cert"
            Path(sys.argv[2], name).write_bytes((mark + changed).encode(encoding))
