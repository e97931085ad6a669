"""usage: browse.py PROFILE < COMMANDS

Drives headless Chromium through its DevTools pipe. Each line of COMMANDS is one of:

  open FILE           load a page
  press KEY           as the keyboard would
  width PIXELS
  scheme light|dark
  scripts on|off      the page's own, from the next `open` on
  screenshot FILE
  print EXPRESSION    evaluate JavaScript in the page, and print its value
  requests            print every address that was asked for since the last `open`
"""
import base64
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --remote-debugging-pipe""".split()


class Browser:
    def __init__(self, profile: str) -> None:
        flags = [*FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
        # Chromium reads descriptor 3, and writes descriptor 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", *flags],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.unread = b""
        self.events: list[Any] = []
        self.count = 0
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        self.call("Page.enable")
        self.call("Network.enable")

    def receive(self) -> Any:
        assert self.process.stdout
        while b"\0" not in self.unread:
            self.unread += self.process.stdout.read(1 << 16) or sys.exit("Chromium has ended")
        message, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method: str, **parameters: Any) -> Any:
        assert self.process.stdin
        self.count += 1
        message = {"id": self.count, "method": method, "params": parameters, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        while (reply := self.receive()).get("id") != self.count:
            pass
        return reply["result"] if "result" in reply else sys.exit(f"{method}: {reply}")

    def seen(self, method: str) -> list[Any]:
        return [event["params"] for event in self.events if event.get("method") == method]

    def obey(self, command: str, argument: str) -> None:
        if command == "open":
            self.events.clear()
            self.call("Page.navigate", url=Path(argument).resolve().as_uri())
            while not self.seen("Page.loadEventFired"):
                self.receive()
        elif command == "press":
            self.call("Input.dispatchKeyEvent", type="keyDown", key=argument)
        elif command == "width":
            self.call("Emulation.setDeviceMetricsOverride", width=int(argument), height=800,
                      deviceScaleFactor=1, mobile=False)
        elif command == "scheme":
            self.call("Emulation.setEmulatedMedia",
                      features=[{"name": "prefers-color-scheme", "value": argument}])
        elif command == "scripts":
            self.call("Emulation.setScriptExecutionDisabled", value=argument == "off")
        elif command == "screenshot":
            picture = self.call("Page.captureScreenshot")["data"]
            Path(argument).write_bytes(base64.b64decode(picture))
        elif command == "print":
            result = self.call("Runtime.evaluate", expression=f"String({argument})")
            print(result["result"].get("value", result))
        elif command == "requests":
            print("requests:", *(each["request"]["url"].rsplit("/", 1)[-1]
                                 for each in self.seen("Network.requestWillBeSent")))
        else:
            sys.exit(f"unknown command: {command}")


def main(profile: str) -> None:
    browser = Browser(profile)
    try:
        for line in filter(str.strip, sys.stdin):
            command, _, argument = line.strip().partition(" ")
            browser.obey(command, argument)
    finally:
        # It ends when its pipe is closed.
        browser.process.communicate()


if __name__ == "__main__":
    main(*sys.argv[1:])
