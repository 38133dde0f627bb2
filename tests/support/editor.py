"""A small editor for tests: pytest-lsp's client on a real `errok serve`, with buffers of its own.

Tests get one from the `editor` or `start_editor` fixture. Files are named by their path under the
test's folder, and places by offsets, which become positions in the encoding that was agreed on.
"""

import asyncio
import re
import sys

import psutil
from lsprotocol import types
from lsprotocol.converters import get_converter
from pytest_lsp import client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, LanguageClient, register_lsp_features

PATIENCE = 120  # seconds; only a test that fails waits this long
SERVE = (sys.executable, "-m", "errok", "serve")

_CONVERTER = get_converter()
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_ACKNOWLEDGED = (
    types.CLIENT_REGISTER_CAPABILITY,
    types.WORKSPACE_CODE_LENS_REFRESH,
    types.WORKSPACE_DIAGNOSTIC_REFRESH,
    types.WORKSPACE_FOLDING_RANGE_REFRESH,
    types.WORKSPACE_INLAY_HINT_REFRESH,
    types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
)


async def until(condition):
    """Waits for `condition()` to be true, and returns it."""
    async with asyncio.timeout(PATIENCE):
        while not (result := condition()):
            await asyncio.sleep(0.01)
    return result


class Editor:
    def __init__(self, folder):
        self.folder = folder
        self.client = LanguageClient()
        self.texts = {}
        self.versions = {}
        self.published = []  # every publishDiagnostics, in order
        self.asked = []  # the methods of the requests that the server has sent
        features = {method: self._acknowledging(method) for method in _ACKNOWLEDGED}
        features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = lambda p: self.published.append(p)
        register_lsp_features(self.client, DEFAULT_CLIENT_FEATURES | features)

    def _acknowledging(self, method):
        return lambda _params: self.asked.append(method)

    async def start(self, capabilities="visual-studio-code", options=None, command=SERVE):
        """`capabilities` names a client that pytest-lsp knows, or is the protocol's JSON."""
        if isinstance(capabilities, str):
            capabilities = client_capabilities(capabilities)
        else:
            capabilities = _CONVERTER.structure(capabilities, types.ClientCapabilities)
        await self.client.start_io(*map(str, command), cwd=self.folder)
        self.client._stderr_forwarder.cancel()
        self._log = asyncio.create_task(self.client._server.stderr.read())
        folders = [types.WorkspaceFolder(self.folder.as_uri(), "test")]
        params = types.InitializeParams(
            capabilities, workspace_folders=folders, initialization_options=options
        )
        self.offered = (await self.client.initialize_session(params)).capabilities
        self.process = psutil.Process(self.client._server.pid)

    async def stop(self):
        await self.client.shutdown_session()
        await self.client.stop()
        log = (await self._log).decode()
        assert "Traceback" not in log and "ERROR" not in log, log

    def uri(self, name):
        return name if re.match(r"\w\w+:", name) else (self.folder / name).as_uri()

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode() if isinstance(text, str) else text)

    def open(self, name, text=None, language=""):
        """Opens the file on disk, or with `text` a buffer that is not saved."""
        text = (self.folder / name).read_bytes().decode() if text is None else text
        self.texts[name], self.versions[name] = text, 1
        item = types.TextDocumentItem(self.uri(name), language, 1, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def close(self, name):
        del self.versions[name]
        document = types.TextDocumentIdentifier(self.uri(name))
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(document))

    def edit(self, name, start, end, text):
        change = {"range": self.range(name, start, end), "text": text}
        self.texts[name] = self.texts[name][:start] + text + self.texts[name][end:]
        self.versions[name] += 1
        document = {"uri": self.uri(name), "version": self.versions[name]}
        self.notify("textDocument/didChange", textDocument=document, contentChanges=[change])

    def replace(self, name, old, new):
        start = self.texts[name].index(old)
        self.edit(name, start, start + len(old), new)

    def position(self, name, offset):
        *above, line = re.split(r"\r\n|\r|\n", self.texts[name][:offset])
        return {"line": len(above), "character": self._units(line)}

    def range(self, name, start, end):
        return {"start": self.position(name, start), "end": self.position(name, end)}

    def marked(self, name, range_):
        """The text in a range that the server sent."""
        start, end = (self._offset(self.texts[name], at) for at in (range_.start, range_.end))
        return self.texts[name][start:end]

    def applied(self, name, edits):
        """The file's text as it would be after edits that the server sent."""
        text = original = self.texts[name]
        for edit in sorted(edits, key=lambda edit: edit.range.start)[::-1]:
            start, end = (self._offset(original, at) for at in (edit.range.start, edit.range.end))
            text = text[:start] + edit.new_text + text[end:]
        return text

    def _offset(self, text, position):
        offset = [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", text))][position.line]
        units = 0
        while units < position.character:
            units += self._units(text[offset])
            offset += 1
        assert units == position.character, "the position is inside a character"
        return offset

    def _units(self, text):
        codec, size = _UNITS[self.offered.position_encoding or "utf-16"]
        return len(text.encode(codec)) // size

    def notify(self, method, **params):
        self.client.protocol.notify(method, self._typed(method, params))

    async def request(self, method, name=None, at=None, **params):
        """Sends a request about file `name`, at offset `at`. Other parameters are JSON."""
        if name is not None:
            params["textDocument"] = {"uri": self.uri(name)}
        if at is not None:
            params["position"] = self.position(name, at)
        sending = self.client.protocol.send_request_async(method, self._typed(method, params))
        return await asyncio.wait_for(sending, PATIENCE)

    def _typed(self, method, params):
        known = types.METHOD_TO_TYPES.get(method)
        return _CONVERTER.structure(params, known[2]) if known else params

    async def diagnostics(self, name, when=lambda _diagnostics: True):
        """Waits for diagnostics of the file's current version that satisfy `when`."""

        def latest():
            found = [each for each in self.published if each.uri == self.uri(name)][-1:]
            is_current = found and found[0].version == self.versions.get(name)
            return is_current and when(found[0].diagnostics) and found[0]

        try:
            return list((await until(latest)).diagnostics)
        except TimeoutError:
            raise AssertionError(f"not as expected: {self.published[-3:]}") from None

    async def codes(self, name, *codes):
        """Waits until the file's diagnostics have exactly these codes, and returns them."""
        return await self.diagnostics(name, lambda found: tuple(d.code for d in found) == codes)
