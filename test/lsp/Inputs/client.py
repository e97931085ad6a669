"""A small client of the Language Server Protocol, which starts `excc lsp`."""
import json
import queue
import subprocess
import threading
from typing import Any

Json = Any
URI = "file:///work.exc"
# Only a test that has failed waits this long.
PATIENCE = 120


def frame(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n" % len(body) + body


def position(text: str, marked: str) -> Json:
    """The place of the `$` in `marked`, which without it is a part of `text`."""
    before = text[:text.index(marked.replace("$", "")) + marked.index("$")]
    lines = before.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


class Client:
    def __init__(self, *options: str) -> None:
        self.server = subprocess.Popen(
            ["excc", "lsp", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.inbox: queue.Queue[Json] = queue.Queue()
        self.text = ""
        self.version = 0
        self.last_id = 0
        self.reader = threading.Thread(target=self.read_messages, daemon=True)
        self.reader.start()

    def read_messages(self) -> None:
        assert self.server.stdout
        with self.server.stdout as stream:
            while header := stream.readline():
                length = int(header.removeprefix(b"Content-Length: "))
                assert stream.readline() == b"\r\n"
                self.inbox.put(json.loads(stream.read(length)))
        self.inbox.put(None)

    def receive(self) -> Json:
        message = self.inbox.get(timeout=PATIENCE)
        assert message, "the server has ended"
        return message

    def write(self, data: bytes) -> None:
        assert self.server.stdin
        self.server.stdin.write(data)
        self.server.stdin.flush()

    def notify(self, method: str, params: Json = None, **more: Json) -> None:
        message = {"jsonrpc": "2.0", "method": method, "params": params, **more}
        self.write(frame(json.dumps(message).encode()))

    def request(self, method: str, params: Json = None) -> Json:
        self.last_id += 1
        self.notify(method, params, id=self.last_id)
        while (message := self.receive()).get("id") != self.last_id:
            pass
        return message

    def initialize(self) -> None:
        symbols = {"hierarchicalDocumentSymbolSupport": True}
        self.request("initialize", {"capabilities": {"textDocument": {"documentSymbol": symbols}}})
        self.notify("initialized", {})

    def edit(self, text: str) -> None:
        self.text = text
        self.version += 1
        document = {"uri": URI, "version": self.version}
        if self.version == 1:
            self.notify("textDocument/didOpen", {"textDocument": {**document, "text": text}})
        else:
            self.notify("textDocument/didChange",
                        {"textDocument": document, "contentChanges": [{"text": text}]})

    def diagnostics(self, count: int) -> Json:
        """The first diagnostics of the latest version that are at least `count`."""
        while True:
            params = self.receive().get("params", {})
            if params.get("version") == self.version and len(params["diagnostics"]) >= count:
                return params["diagnostics"]

    def ask(self, method: str, marked: str) -> Json:
        params = {"textDocument": {"uri": URI}, "position": position(self.text, marked)}
        return self.request("textDocument/" + method, params)["result"]

    def close(self) -> int:
        assert self.server.stdin
        self.server.stdin.close()
        self.reader.join(PATIENCE)
        return self.server.wait(PATIENCE)
