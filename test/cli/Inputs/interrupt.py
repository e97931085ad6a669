"""usage: interrupt.py FOLDER COMMAND...

Sends COMMAND a Ctrl-C once it has made a file in FOLDER, and checks that this ends it.
"""
import os
import signal
import subprocess
import sys
import time


def main(folder: str, *command: str) -> int:
    # A suite that runs in the background inherits SIGINT as ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    before = os.listdir(folder)
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        deadline = time.monotonic() + 60
        while os.listdir(folder) == before:
            if process.poll() is not None or time.monotonic() > deadline:
                sys.exit("the command made no file")
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        return 0 if process.wait() == -signal.SIGINT else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
