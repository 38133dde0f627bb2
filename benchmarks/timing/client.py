"""An editor that times a real `errok serve`. It does so little that the time is the server's."""

from __future__ import annotations

import json
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil

Json = dict[str, Any]

ERROK = str(Path(sys.executable).with_name("errok"))
PUBLISH = "textDocument/publishDiagnostics"

_PATIENCE = 120  # seconds; a server that stays silent for longer ends the run

_CAPABILITIES = {
    "textDocument": {
        "publishDiagnostics": {"relatedInformation": True, "versionSupport": True},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "hover": {"contentFormat": ["markdown"]},
        "semanticTokens": {
            "requests": {"full": {"delta": True}},
            "tokenTypes": ["function", "enumMember"],
            "tokenModifiers": ["declaration"],
            "formats": ["relative"],
        },
    }
}


@contextmanager
def editing(path: Path, cpu: bool, command: tuple[str, ...] = (ERROK,)) -> Iterator[Client]:
    """A new server, with one file open and analysed."""
    pipe = subprocess.PIPE
    with subprocess.Popen([*command, "serve"], stdin=pipe, stdout=pipe) as server:
        client = Client(server, path, cpu)
        try:
            client.open()
            yield client
        finally:
            server.kill()


class Client:
    def __init__(self, server: subprocess.Popen[bytes], path: Path, cpu: bool) -> None:
        assert server.stdin and server.stdout
        self._input, self._output = server.stdin, server.stdout
        self._process = psutil.Process(server.pid)
        self._document = {"uri": path.as_uri()}
        self._requests = 0
        self._cpu = cpu
        self.text = path.read_text(encoding="utf-8")
        self.version = 0
        self.opening_time = 0.0
        self.received_at = 0.0  # when the last byte of the last message came
        self.has_errors = False

    def now(self) -> float:
        if self._cpu:
            return int(Path(f"/proc/{self._process.pid}/schedstat").read_text().split()[0]) / 1e9
        return time.perf_counter()

    def open(self) -> None:
        options = {"languages": ["lua"]}
        self.request("initialize", capabilities=_CAPABILITIES, initializationOptions=options)
        self.send({"method": "initialized", "params": {}})
        item = {**self._document, "languageId": "", "version": 0, "text": self.text}
        started = self.now()
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": item}})
        self.diagnostics()
        self.opening_time = self.received_at - started
        self.settle()

    def settle(self) -> None:
        """Waits until the server and its workers have nothing left to do."""
        spent = None
        while spent != (spent := sum(sum(each.cpu_times()[:2]) for each in self._family())):
            time.sleep(0.4)

    def megabytes(self) -> float:
        return sum(each.memory_info().rss for each in self._family()) / 1e6

    def _family(self) -> list[psutil.Process]:
        return [self._process, *self._process.children()]

    def position(self, offset: int) -> Json:
        line = self.text[self.text.rfind("\n", 0, offset) + 1 : offset]
        units = len(line.encode("utf-16-le")) // 2
        return {"line": self.text.count("\n", 0, offset), "character": units}

    def change(self, start: int, end: int, text: str) -> Json:
        """Edits the buffer, and returns the message that says so."""
        span = {"start": self.position(start), "end": self.position(end)}
        self.text = self.text[:start] + text + self.text[end:]
        self.version += 1
        params = {
            "textDocument": {**self._document, "version": self.version},
            "contentChanges": [{"range": span, "text": text}],
        }
        return {"method": "textDocument/didChange", "params": params}

    def question(self, method: str, **params: Any) -> Json:
        self._requests += 1
        if method.startswith("textDocument/"):
            params["textDocument"] = self._document
        return {"id": self._requests, "method": method, "params": params}

    def edit(self, start: int, end: int, text: str) -> float:
        """The time from an edit to the diagnostics of its version."""
        message = self.change(start, end, text)
        started = self.now()
        self.send(message)
        self.diagnostics()
        return self.received_at - started

    def request(self, method: str, **params: Any) -> Any:
        self.send(self.question(method, **params))
        return self.until(lambda message: message.get("id") == self._requests)["result"]

    def diagnostics(self) -> None:
        found = self.until(self.is_current)["params"]["diagnostics"]
        self.has_errors = any(each["severity"] == 1 for each in found)

    def is_current(self, message: Json) -> bool:
        return message.get("method") == PUBLISH and message["params"].get("version") == self.version

    def until(self, wanted: Callable[[Json], bool]) -> Json:
        while not wanted(message := self.receive()):
            pass
        return message

    def receive(self) -> Json:
        signal.alarm(_PATIENCE)
        length = int(self._output.readline().removeprefix(b"Content-Length:"))
        signal.alarm(0)
        self._output.readline()
        body = self._output.read(length)
        self.received_at = self.now()
        message: Json = json.loads(body)
        return message

    def send(self, message: Json) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self._input.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self._input.flush()
