"""Makes each file a certificate, by adding the first line and the checksum."""

import sys
import zlib
from pathlib import Path

for path in map(Path, sys.argv[1:]):
    body: bytes = b"excc certificate 1\n" + path.read_bytes()
    path.write_bytes(body + b"end %d\n" % zlib.crc32(body))
