"""The server against clients that break the rules, and against its own faults.

A well-behaved client cannot send these messages, so the tests write to the pipe themselves.
"""

import json
import subprocess
import sys
import time

import psutil
import pytest

from errok.lsp.transport import messages_in
from support.editor import PATIENCE, SERVE

URI = "untitled:a.y"
AMBIGUOUS = "%token NUM\n%%\nsum : sum '+' sum | NUM ;\n"

# The real server with more requests: one prints and fails, one holds the loop until some
# messages are waiting, and one keeps a worker busy.
FAULTY_SERVER = """
import asyncio, os, sys, time
import errok.lsp
errok.lsp.FEATURE_MODULES += ("__main__",)

def register(server):
    @server.feature("test/fail")
    def fail(params):
        print("printed")
        os.write(1, b"written")
        raise ZeroDivisionError("on purpose")

    @server.feature("test/block")
    def block(params):
        server.protocol.notify("test/blocked")
        while len(server.protocol.writer._inbox) < params["messages"]:
            time.sleep(0.01)

    @server.feature("test/job")
    async def job(params):
        return await server.in_worker(time.sleep, params["seconds"])

from errok.cli import main
sys.exit(main(["serve", "--stdio"]))
"""


def framed(body):
    if isinstance(body, dict):
        body = json.dumps({"jsonrpc": "2.0", **body}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def opening(text):
    item = {"uri": URI, "languageId": "bison", "version": 1, "text": text}
    return {"method": "textDocument/didOpen", "params": {"textDocument": item}}


def change(version, text, start, end=None):
    start, end = ({"line": line, "character": column} for line, column in (start, end or start))
    changes = [{"range": {"start": start, "end": end}, "text": text}]
    params = {"textDocument": {"uri": URI, "version": version}, "contentChanges": changes}
    return {"method": "textDocument/didChange", "params": params}


def symbols(request, uri=URI):
    params = {"textDocument": {"uri": uri}}
    return {"id": request, "method": "textDocument/documentSymbol", "params": params}


def cancel(request):
    return {"method": "$/cancelRequest", "params": {"id": request}}


class Pipe:
    def __init__(self, command, log):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": log}
        self.process = psutil.Popen(command, **pipes)
        self.seen = []
        self._messages = messages_in(self.process.stdout)

    def send(self, *messages):
        self.process.stdin.write(b"".join(map(framed, messages)))
        self.process.stdin.flush()

    def receive(self, condition):
        for message in self._messages:
            self.seen.append(message)
            if condition(message):
                return message
        raise AssertionError(f"the server has ended, after {self.seen[-3:]}")

    def answer(self, request):
        return self.receive(lambda m: "method" not in m and m["id"] == request)

    def error(self, request):
        return self.answer(request)["error"]["code"]

    def names(self, request):
        return [symbol["name"] for symbol in self.answer(request)["result"]]

    def initialize(self, **params):
        self.send({"id": 0, "method": "initialize", "params": {"capabilities": {}, **params}})
        assert "result" in self.answer(0)
        self.send({"method": "initialized", "params": {}})
        return self

    def busy_worker(self):
        self.send({"id": "job", "method": "test/job", "params": {"seconds": 600}})
        return wait_for(self.process.children)[0]


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def start(tmp_path):
    pipes = []
    with open(tmp_path / "log", "wb") as log:

        def start(command=(sys.executable, "-c", FAULTY_SERVER)):
            pipes.append(Pipe(command, log))
            return pipes[-1]

        yield start
    for pipe in pipes:
        with pipe.process:  # closes the pipes, and waits
            pass


def test_the_life_cycle_is_as_the_protocol_says(start):
    server = start(SERVE)
    server.send(opening("%%\ns: t;"), symbols(1))
    assert server.error(1) == -32002
    server.initialize(capabilities={"textDocument": {"hover": {"contentFormat": [7]}}, "x": 1})
    server.send({"id": 2, "method": "initialize", "params": {"capabilities": {}}}, symbols(3))
    assert server.error(2) == -32600
    assert server.answer(3)["result"] is None
    server.send({"id": 4, "method": "shutdown"}, symbols(5), {"method": "exit"})
    assert server.answer(4)["result"] is None
    assert server.error(5) == -32600
    assert server.process.wait(PATIENCE) == 0


def test_exit_without_shutdown_is_status_1(start):
    server = start(SERVE)
    server.send({"method": "exit"})
    assert server.process.wait(PATIENCE) == 1


def test_malformed_messages_are_answered_and_do_no_harm(start):
    server = start().initialize()
    server.send(opening("%%\ns: 'a';"))
    for body, code in [
        (b"{not json", -32700),
        (b"", -32700),
        (b"[" * 100_000, -32700),
        (b"[1, 2]", -32600),
        (b"null", -32600),
        (b'{"id": [1], "method": "x"}', -32600),
    ]:
        server.send(body)
        assert server.error(None) == code
    for message, code in [
        ({"method": 7}, -32600),
        ({"method": "no/such"}, -32601),
        ({"method": "$/optional"}, -32601),
        ({"method": "textDocument/documentSymbol"}, -32602),
        ({"method": "textDocument/documentSymbol", "params": {"textDocument": 1}}, -32602),
    ]:
        server.send({"id": 1, **message})
        assert server.error(1) == code
    server.send(
        {"method": "textDocument/didChange", "params": {}},
        {"method": "no/such"},
        {"method": "$/cancelRequest"},
        cancel(99),
        {"id": 99, "result": None},
    )
    server.process.stdin.write(b"stray line\r\n\r\ncontent-type: x\r\n")
    server.send(symbols(2))
    assert server.names(2) == ["s"]


def test_bad_places_versions_and_files_do_no_harm(start):
    server = start().initialize()
    server.send(change(2, "x", (0, 0)), opening("%%\ns: 'a';"))
    server.send(change(5, "\nt: s;", (2**53, 2**53)), change(4, "stale", (0, 0)))
    server.send(change(6, " u: t;", (2, 999)), change(7, "v", (1, 1), (1, -3)), symbols(1))
    assert server.names(1) == ["v", "t", "u"]
    server.send(symbols(2, "file:///not/open.y"), symbols(3, "no uri at all"))
    assert server.answer(2)["result"] is server.answer(3)["result"] is None


def test_bytes_that_are_not_utf8_are_characters_like_any_other(start):
    server = start().initialize()
    body = json.dumps({"jsonrpc": "2.0", **opening("%%\n/* caf? */ s: t;")}).encode()
    server.send(body.replace(b"?", b"\xe9"))
    [found] = server.receive(lambda m: "params" in m)["params"]["diagnostics"]
    assert found["range"]["start"] == {"line": 1, "character": 14}


def test_a_fault_in_a_feature_is_logged_and_answered_and_stays_off_the_wire(start, tmp_path):
    server = start().initialize()
    server.send(opening("%%\ns: 'a';"), {"id": 1, "method": "test/fail"}, symbols(2))
    server.send({"id": 3, "method": "shutdown"}, {"method": "exit"})
    assert server.error(1) == -32603
    assert server.names(2) == ["s"]
    assert server.process.wait(PATIENCE) == 0
    log = (tmp_path / "log").read_text()
    assert all(words in log for words in ("printed", "written", "ZeroDivisionError"))


def test_a_burst_skips_stale_versions_and_cancelled_requests_but_answers_the_rest(start):
    server = start().initialize()
    edits = [change(version, f"r{version}: s;\n", (version, 0)) for version in range(2, 102)]
    burst = [*edits[:50], symbols(1), symbols(2), *edits[50:], cancel(2), symbols(3)]
    block = {"id": "block", "method": "test/block", "params": {"messages": len(burst)}}
    server.send(opening("%%\ns: 'a';\n"), block)
    server.receive(lambda m: m.get("method") == "test/blocked")
    server.send(*burst)
    assert len(server.names(1)) == 51
    assert server.error(2) == -32800
    assert len(server.names(3)) == 101
    versions = {m["params"]["version"] for m in server.seen if m.get("params")}
    assert versions == {1, 101}


def test_a_cancelled_job_that_will_not_stop_is_killed_and_the_next_one_runs(start):
    server = start().initialize()
    worker = server.busy_worker()
    server.send(cancel("job"), {"id": 1, "method": "test/job", "params": {"seconds": 0}})
    assert server.error("job") == -32800
    assert server.answer(1) == {"jsonrpc": "2.0", "id": 1, "result": None}
    wait_for(lambda: has_ended(worker))


@pytest.mark.parametrize("ending", ["input closes", "server is killed", "editor is killed"])
def test_no_process_stays_behind(start, ending):
    if ending == "editor is killed" and psutil.WINDOWS:
        pytest.skip("on Windows the end of the input is the only sign")
    with psutil.Popen([sys.executable, "-c", "open(0).read()"], stdin=subprocess.PIPE) as editor:
        server = start().initialize(processId=editor.pid)
        worker = server.busy_worker()
        if ending == "input closes":
            server.process.stdin.close()
        elif ending == "server is killed":
            server.process.kill()
        else:
            editor.kill()
            editor.wait()
        wait_for(lambda: has_ended(worker) and has_ended(server.process))


def test_an_answer_that_crosses_the_shutdown_does_not_hide_the_exit(start, tmp_path):
    watching = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    server = start(SERVE).initialize(capabilities=watching)
    asked = server.receive(lambda m: m.get("method") == "client/registerCapability")
    server.send({"id": 1, "method": "shutdown"})
    server.answer(1)
    server.send({"id": asked["id"], "result": None}, {"method": "exit"})
    assert server.process.wait(PATIENCE) == 0
    assert (tmp_path / "log").read_text() == ""


def test_a_capability_counts_though_parts_of_it_are_missing_or_unknown(start, tmp_path):
    (tmp_path / "b.y").write_text("%%\nclosed: 'a';")
    kinds = {"valueSet": [12, 99]}
    offers = {
        "semanticTokens": {"requests": {"full": True}},
        "codeAction": {"codeActionLiteralSupport": {}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True, "symbolKind": kinds},
        "completion": {"completionItemKind": {"valueSet": 5}},
    }
    server = start(SERVE).initialize(
        capabilities={"textDocument": offers, "general": {"positionEncodings": ["x", "utf-32"]}},
        workspaceFolders=[{"uri": tmp_path.as_uri()}],
        clientInfo={},
        processId=2**40,
    )
    offered = server.seen[0]["result"]["capabilities"]
    assert offered["semanticTokensProvider"] and offered["codeActionProvider"]
    assert offered["positionEncoding"] == "utf-32"
    search = {"id": 2, "method": "workspace/symbol", "params": {"query": "closed"}}
    server.send(opening("%%\ns: 'a';"), symbols(1), search)
    assert "selectionRange" in server.answer(1)["result"][0]
    assert server.names(2) == ["closed"]
    assert (tmp_path / "log").read_text() == ""


def test_no_edit_is_lost_over_a_field_that_is_null_or_missing(start):
    def changing(*changes, **version):
        params = {"textDocument": {"uri": URI, **version}, "contentChanges": changes}
        return {"method": "textDocument/didChange", "params": params}

    server = start(SERVE).initialize()
    item = {"uri": URI, "text": "%%\ns: 'a';"}
    server.send({"method": "textDocument/didOpen", "params": {"textDocument": item}}, symbols(1))
    assert server.names(1) == ["s"]
    server.send(changing({"range": None, "text": "%%\nt: 'a';"}, version=None), symbols(2))
    assert server.names(2) == ["t"]
    server.send(change(2**40, "u", (1, 1)), changing({"text": ""}, {"text": None}), symbols(3))
    assert server.names(3) == ["tu"]
