"""The notifications that keep the server's files in step with the editor's."""

from __future__ import annotations

import logging

from lsprotocol import types

from errok.changes import edit_between
from errok.lsp.files import File
from errok.lsp.server import Server
from errok.lsp.uris import path_of
from errok.project import PROJECT_FILE
from errok_grammar.dialects import SUFFIXES
from errok_parser.diagnostics import Edit

logger = logging.getLogger(__name__)

# A replacement longer than this probably holds much that is unchanged, such as a whole file.
_LONG_REPLACEMENT = 256


def register(server: Server) -> None:
    files = server.files

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        language_id = str(getattr(item.language_id, "value", item.language_id))
        files.open(item.uri, item.text, item.version, language_id)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        file, version = files.find(params.text_document.uri), params.text_document.version
        if file is None or (file.version is not None and version < file.version):
            logger.warning("ignoring a change to a closed file or an earlier version")
            return
        for change in params.content_changes:
            file.edit(_edit_of(file, change))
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
    def folders_changed(params: types.DidChangeWorkspaceFoldersParams) -> None:
        removed = {path_of(folder.uri) for folder in params.event.removed}
        added = [path for folder in params.event.added if (path := path_of(folder.uri))]
        files.folders = [path for path in files.folders if path not in removed] + added

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def changed_on_disk(_params: types.DidChangeWatchedFilesParams) -> None:
        files.refresh()

    @server.feature(types.INITIALIZED)
    def initialized(_params: types.InitializedParams) -> None:
        """A client that watches files only makes a reload sooner: the server looks for itself."""
        if server.capability("workspace.did_change_watched_files.dynamic_registration"):
            suffixes = ",".join(suffix[1:] for suffix in SUFFIXES)
            watchers = [{"globPattern": p} for p in (f"**/{PROJECT_FILE}", f"**/*.{{{suffixes}}}")]
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            watch = types.Registration("errok-files", method, {"watchers": watchers})
            server.ask(types.CLIENT_REGISTER_CAPABILITY, types.RegistrationParams([watch]))


def _edit_of(file: File, change: types.TextDocumentContentChangeEvent) -> Edit:
    if isinstance(change, types.TextDocumentContentChangeWholeDocument):
        return edit_between(file.text, change.text)
    start, end = file.positions.span(change.range)
    if min(end - start, len(change.text)) <= _LONG_REPLACEMENT:
        return Edit(start, end, change.text)
    inner = edit_between(file.text[start:end], change.text)
    return Edit(start + inner.start, start + inner.end, inner.text)
