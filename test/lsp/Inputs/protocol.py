"""Tests of `excc lsp`, message by message."""
import json
import os
import signal
import unittest
from pathlib import Path

from client import URI, Client, Json, frame, position

PROGRAM = """\
type File;
exception Full : Nat;
exception Gone extends Full;
location x : Nat;
op save : File -> Nat /* slow */ throws Full writes x;
def fallback = try (succ . throw[Full] . lookup[x]) catch[Full] (id);
fn retry(f: File, n: Nat) -> Nat {
  let (n, ok) = (n + x, true);
  var tries = n;
  outer: while ok {
    { let tries = ok; if tries { break outer; } }
    try { return save(f); } catch Gone | Full(n) { tries = n; }
  }
  tries + fallback()
}
"""
VERDICTS = """\
op log : Nat -> Unit writes;
fn a(n: Nat) {
  log(n);
  log(1);
}
fn b(n: Nat) {
  log(n);
  log(2);
}
check same: a === a; check a === b;
"""
# A group that completion never finishes, and an equation that it is needed for.
ENDLESS = """\
type T; op a : T -> T; op b : T -> T;
axiom a . b . a === b . a . b;
check slow: a . b === b . a;
"""
NO_BUDGET = ("--budget", str(10**18), "-j1")


class ServerTest(unittest.TestCase):
    def start(self, text: str, *options: str) -> None:
        self.client = Client(*options)
        self.addCleanup(self.client.close)
        self.client.initialize()
        self.client.edit(text)

    def assert_range(self, found: Json, start: str, end: str) -> None:
        text = self.client.text
        self.assertEqual(found["range"],
                         {"start": position(text, start), "end": position(text, end)})


class Diagnostics(ServerTest):
    def test_errors_come_and_go(self) -> None:
        self.start("def f = succ;\ndef f = sucz;\ndef g = sucz;")
        twice, unknown = self.client.diagnostics(2)
        self.assertEqual(unknown["message"], "unknown name 'sucz'; did you mean 'succ'?")
        self.assertEqual((twice["severity"], unknown["severity"]), (1, 1))
        self.assert_range(unknown, "g = $sucz", "g = sucz$")
        self.assert_range(twice["relatedInformation"][0]["location"], "def $f", "def f$")
        self.client.edit("exception E; fn f() { try { } catch E { } }")
        self.assertEqual([each["severity"] for each in self.client.diagnostics(0)], [2])
        self.client.notify("textDocument/didClose", {"textDocument": {"uri": URI}})
        self.assertEqual(self.client.receive()["params"], {"uri": URI, "diagnostics": []})

    def test_verdicts(self) -> None:
        self.start(VERDICTS)
        proved, refuted = self.client.diagnostics(2)
        self.assertEqual((proved["message"], proved["severity"]), ("proved", 3))
        self.assert_range(proved, "$check same", "check same$")
        self.assertRegex(refuted["message"], "^refuted: ")
        self.assert_range(refuted, "$check a", "check$ a")
        steps = [each for each in refuted["relatedInformation"] if ", step " in each["message"]]
        self.assertEqual([each["location"]["range"]["start"]["line"] for each in steps],
                         [2, 3, 6, 7])
        self.assertRegex(steps[3]["message"], r"^b, step 2: log\(2\).*first difference")
        self.assert_range(steps[3]["location"], "$log(2);", "log(2);$")

    def test_axioms_without_a_model(self) -> None:
        self.start("check 1 === 1;\naxiom true === false;")
        [error] = self.client.diagnostics(1)
        self.assertIn("no model", error["message"])
        self.assert_range(error, "$axiom", "false;$")

    def test_positions_count_utf16_and_the_editors_lines(self) -> None:
        self.start("")
        for before in ("/* é漢😀 */", "\ufeff", "\r\n\r// 😀\r", "// a\u2028/*😀*/\u0085\t"):
            self.client.edit(before + "def 𝑥 = succ; def y = 𝑥 . 𝑧;")
            [error] = self.client.diagnostics(1)
            self.assert_range(error, "$𝑧", "𝑧$")
            self.assert_range(self.client.ask("definition", "= $𝑥"), "def $𝑥", "def 𝑥$")


@unittest.skipUnless(Path(f"/proc/self/task/{os.getpid()}/children").exists(), "needs Linux")
class SlowChecks(ServerTest):
    def provers(self) -> list[int]:
        server = self.client.server.pid
        return list(map(int, Path(f"/proc/{server}/task/{server}/children").read_text().split()))

    def setUp(self) -> None:
        self.start(ENDLESS, *NO_BUDGET)
        self.assertEqual(self.client.diagnostics(0), [])
        [self.prover] = self.provers()

    def test_an_edit_ends_the_prover_and_gets_its_errors(self) -> None:
        self.assertIn("op a : T -> T", self.client.ask("hover", "slow: $a")["contents"]["value"])
        self.assertEqual(self.provers(), [self.prover])
        self.client.edit(ENDLESS + "def")
        self.assertIn("expected a name", self.client.diagnostics(1)[0]["message"])
        self.assertEqual(self.provers(), [])

    def test_the_server_outlives_its_prover(self) -> None:
        os.kill(self.prover, signal.SIGKILL)
        [unknown] = self.client.diagnostics(1)
        self.assertRegex(unknown["message"], "^unknown: the prover stopped")
        self.client.edit(VERDICTS)
        self.assertEqual(self.client.diagnostics(1)[0]["message"], "proved")

    def test_the_prover_ends_with_the_server(self) -> None:
        self.assertEqual(self.client.close(), 1)
        self.assertFalse(Path(f"/proc/{self.prover}").exists())


class Queries(ServerTest):
    def test_hover(self) -> None:
        self.start(PROGRAM)
        for place, code, rest in (
            ("$save(f)", "op save : File -> Nat throws Full writes x",
             "exceptions: propagator; state: modifier"),
            ("+ fall$back", "def fallback : Unit -> Nat",
             "exceptions: propagator; state: accessor"),
            ("fn retry$", "fn retry(f: File, n: Nat) -> Nat",
             "exceptions: propagator; state: modifier; may not end"),
            ("($id)", "id : Nat -> Nat", "exceptions: pure; state: pure"),
            ("catch $Gone", "exception Gone extends Full", ""),
            ("n + $x", "location x : Nat", ""),
            ("if $tries", "tries : Bool", ""),
            ("$tries = n; }", "tries : Nat", ""),
            ("save($f)", "f : File", ""),
        ):
            self.assertEqual(self.client.ask("hover", place)["contents"]["value"],
                             f"```exc\n{code}\n```\n\n{rest}".rstrip())
        self.assertIsNone(self.client.ask("hover", "/* $slow"))

    def test_definition_follows_scopes_even_beside_an_error(self) -> None:
        self.start(PROGRAM + "def broken = (;\ndef user = broken;")
        for use, definition in (
            ("f: $File", "type $File"),
            ("extends $Full", "exception $Full"),
            ("throws $Full", "exception $Full"),
            ("throw[$Full]", "exception $Full"),
            ("Gone | $Full", "exception $Full"),
            ("writes $x", "location $x"),
            ("lookup[$x]", "location $x"),
            ("n + $x", "location $x"),
            ("$fallback()", "def $fallback"),
            ("= ($n + x", "$n: Nat"),
            ("var tries = $n", "let ($n"),
            ("{ tries = $n; }", "Full($n)"),
            ("if $tries", "let $tries"),
            ("$tries + ", "var $tries"),
            ("break $outer", "$outer:"),
            ("= $broken", "def $broken"),
        ):
            self.assertEqual(self.client.ask("definition", use)["range"]["start"],
                             position(self.client.text, definition), use)
        self.assertIsNone(self.client.ask("definition", "$succ"))

    def test_symbols(self) -> None:
        self.start(VERDICTS + "fn half( { } // open\n")
        found = self.client.ask("documentSymbol", "$")
        self.assertEqual([(each["name"], each["detail"]) for each in found], [
            ("log", "Nat -> Unit"), ("a", "Nat -> Unit"), ("b", "Nat -> Unit"),
            ("same", "check"), ("line 10", "check"), ("half", "fn")])
        self.assert_range(found[1], "$fn a", "log(1);\n}$")
        self.assert_range(found[5], "$fn half", "{ }$ // open")

    def test_every_state_of_typing_is_answered(self) -> None:
        self.start("")
        for length in range(0, len(PROGRAM), 3):
            self.client.edit(PROGRAM[:length])
            for method in "hover", "definition", "documentSymbol":
                self.client.ask(method, self.client.text + "$")


class BaseProtocol(ServerTest):
    def test_malformed_messages_are_refused_and_survived(self) -> None:
        self.start(PROGRAM)
        self.client.diagnostics(0)
        for data, code in (
            (frame(b"{"), -32700),
            (frame(b'"\xff"'), -32700),
            (frame(b"[" * 100_000), -32700),
            (b"Content-Length: many\r\n\r\n{}", -32700),
            (b"Content-Length: 99999999999\r\n\r\n{}", -32700),
            (b"Content-Length: 3\r\n\r\n" + b'{"id": 1}', -32700),
            (b"Content-Length: 20\r\n\r\n{}", -32700),
            (frame(b"[]"), -32600),
            (frame(b'{"id": "a", "method": 7}'), -32600),
            (frame(b'{"id": "b", "method": "textDocument/rename"}'), -32601),
            (frame(b'{"id": "c", "method": "textDocument/hover", "params": 3}'), -32602),
        ):
            self.client.write(data)
            self.client.notify("textDocument/documentSymbol", {"textDocument": {"uri": URI}}, id=0)
            self.assertEqual(self.client.receive()["error"]["code"], code, data[:60])
            self.assertEqual(len(self.client.receive()["result"]), 7)
        self.client.notify("textDocument/didChange", {"textDocument": {"uri": URI}})
        self.assertIn("'contentChanges' must be", self.client.receive()["params"]["message"])

    def test_a_message_may_arrive_in_pieces_with_other_fields(self) -> None:
        self.start("")
        self.client.diagnostics(0)
        body = json.dumps({"id": "last", "method": "shutdown"}).encode()
        data = b"Content-Type: application/vscode-jsonrpc\r\n" + frame(body).lower()
        for byte in data:
            self.client.write(bytes([byte]))
        self.assertEqual(self.client.receive(), {"jsonrpc": "2.0", "id": "last", "result": None})

    def test_life_cycle(self) -> None:
        client = Client()
        self.assertEqual(client.request("shutdown")["error"]["code"], -32002)
        client.initialize()
        self.assertIsNone(client.request("shutdown")["result"])
        self.assertEqual(client.request("textDocument/hover")["error"]["code"], -32600)
        client.notify("exit")
        self.assertEqual(client.server.wait(), 0)
        client.close()


if __name__ == "__main__":
    unittest.main()
