"""usage: on_terminal.py COMMAND...

Runs the command on a terminal, with its input held back until it has shown progress.
"""
import os
import pty
import subprocess
import sys

ours, theirs = pty.openpty()
process = subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE, stdout=theirs, stderr=theirs,
                           env={**os.environ, "TERM": "xterm"})
os.close(theirs)
shown = os.read(ours, 4096)
process.communicate(b"check one: 1 === succ . 0;")
try:
    while more := os.read(ours, 4096):
        shown += more
except OSError:
    pass
print(shown.decode().replace("\r\033[K", "\n<erase>"))
