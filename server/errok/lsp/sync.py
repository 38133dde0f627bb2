"""The notifications that keep the server's files in step with the editor's."""

from __future__ import annotations

import logging
from typing import Any

from lsprotocol import types

from errok.changes import edit_between
from errok.lsp.client import folders_in
from errok.lsp.files import File
from errok.lsp.server import Server
from errok.project import PROJECT_FILE
from errok_grammar.dialects import SUFFIXES
from errok_parser.diagnostics import Edit

logger = logging.getLogger(__name__)

# A replacement longer than this probably holds much that is unchanged, such as a whole file.
_LONG_REPLACEMENT = 256


def register(server: Server) -> None:
    files = server.files

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: Any) -> None:
        item = params["textDocument"]
        files.open(item["uri"], _text_of(item), _version_of(item), str(item.get("languageId")))

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: Any) -> None:
        item = params["textDocument"]
        file, version = files.find(item["uri"]), _version_of(item)
        if file is None or (version is not None and version < (file.version or version)):
            logger.warning("ignoring a change to a closed file or an earlier version")
            return
        # All are read before any is made, so that a malformed one changes nothing.
        for range_, text in [(_range_of(c), _text_of(c)) for c in params["contentChanges"]]:
            file.edit(_edit_of(file, range_, text))
        file.version = version
        files.edited(file)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        if file := files.find(params.text_document.uri):
            files.surroundings_changed |= files.check_encoding(file)
        files.refresh()

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        if file := files.find(params.text_document.uri):
            files.close(file)

    @server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def folders_changed(params: Any) -> None:
        removed, added = (folders_in(params["event"].get(key)) for key in ("removed", "added"))
        files.folders = [path for path in files.folders if path not in removed] + added

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def changed_on_disk(_params: types.DidChangeWatchedFilesParams) -> None:
        files.refresh()

    @server.feature(types.INITIALIZED)
    def initialized(_params: types.InitializedParams) -> None:
        """A client that watches files only makes a reload sooner: the server looks for itself."""
        if server.client.has("workspace.didChangeWatchedFiles.dynamicRegistration"):
            suffixes = ",".join(suffix[1:] for suffix in SUFFIXES)
            watchers = [{"globPattern": p} for p in (f"**/{PROJECT_FILE}", f"**/*.{{{suffixes}}}")]
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            watch = types.Registration("errok-files", method, {"watchers": watchers})
            server.ask(types.CLIENT_REGISTER_CAPABILITY, types.RegistrationParams([watch]))


def _text_of(item: Any) -> str:
    if not isinstance(text := item["text"], str):
        raise TypeError("`text` is not a string")
    return text


def _version_of(item: Any) -> int | None:
    """Older clients may give none."""
    return version if isinstance(version := item.get("version"), int) else None


def _range_of(change: Any) -> types.Range | None:
    if (range_ := change.get("range")) is None:
        return None
    ends = range_["start"], range_["end"]
    return types.Range(*(types.Position(end["line"], end["character"]) for end in ends))


def _edit_of(file: File, range_: types.Range | None, text: str) -> Edit:
    if range_ is None:
        return edit_between(file.text, text)
    start, end = file.positions.span(range_)
    if min(end - start, len(text)) <= _LONG_REPLACEMENT:
        return Edit(start, end, text)
    inner = edit_between(file.text[start:end], text)
    return Edit(start + inner.start, start + inner.end, inner.text)
