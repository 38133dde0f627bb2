"""Getting diagnostics to the client, each by one way only.

They are pushed unless the client pulls them. A client that pulls but cannot be told to pull again
gets by pull only what depends on a file's own text; whatever can change later is pushed to it.
"""

from __future__ import annotations

import logging
from collections.abc import Iterable
from typing import Any

from lsprotocol import types

from errok.lines import LineIndex
from errok.lsp.files import File
from errok.lsp.positions import PositionCodec
from errok.lsp.reading import path_key
from errok.lsp.server import Server
from errok.lsp.slow_lane import SlowLane
from errok.lsp.uris import uri_of
from errok_grammar.loading import BUNDLED
from errok_parser.diagnostics import Diagnostic

logger = logging.getLogger(__name__)

_SEVERITIES = {"error": 1, "warning": 2, "info": 3, "hint": 4}
_REFRESHES = {
    "semanticTokens": types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
    "codeLens": types.WORKSPACE_CODE_LENS_REFRESH,
    "inlayHint": types.WORKSPACE_INLAY_HINT_REFRESH,
    "foldingRange": types.WORKSPACE_FOLDING_RANGE_REFRESH,
}

_Faults = tuple[str, tuple[Diagnostic, ...]]  # a text, and what is wrong with it


def diagnostic_json(server: Server, file: File, diagnostic: Diagnostic) -> dict[str, Any]:
    return _as_json(server, file.uri, file.positions, [diagnostic])[0]


def _as_json(
    server: Server, uri: str, positions: PositionCodec, diagnostics: Iterable[Diagnostic]
) -> list[dict[str, Any]]:
    client, ways = server.client, ("textDocument.publishDiagnostics", "textDocument.diagnostic")
    links = any(client.has(f"{way}.relatedInformation") for way in ways)
    tags = [tag for way in ways for tag in client.listed(f"{way}.tagSupport.valueSet")]
    fades = types.DiagnosticTag.Unnecessary in tags
    items = []
    for found in diagnostics:
        item: dict[str, Any] = {
            "range": positions.range_json(found.start, found.end),
            "severity": _SEVERITIES[found.severity],
            "code": found.code,
            "source": "errok",
            "message": "\n".join((found.message, *found.notes)),
        }
        if found.faded and fades:
            item["tags"] = [types.DiagnosticTag.Unnecessary.value]
        if found.related and links:
            item["relatedInformation"] = [
                {"location": {"uri": uri, "range": positions.range_json(*span)}, "message": message}
                for message, *span in found.related
            ]
        items.append(item)
    return items


class Publisher:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._files = server.files
        self._slow_lane = SlowLane(server, self._found_later)
        self._has_pulled = False
        self._showing: set[str] = set()  # the open files whose last push was not empty
        self._closed_faults: dict[str, _Faults] = {}  # as last pushed, by path

    def register(self) -> None:
        options = types.DiagnosticOptions(
            identifier="errok", inter_file_dependencies=False, workspace_diagnostics=False
        )
        self._server.feature(types.TEXT_DOCUMENT_DIAGNOSTIC, options)(lambda p: self._pull(p))

    def flush(self) -> None:
        """Sends what has changed, and then what changes in turn because of that."""
        files = self._files
        while files.changed:
            changed, files.changed = files.changed, {}
            for file in changed.values():
                self._update(file)
            files.refresh({file.key for file in changed.values()})
        self._push_closed_faults()
        if files.surroundings_changed:
            files.surroundings_changed = False
            self._ask_for_refresh({"diagnostics": types.WORKSPACE_DIAGNOSTIC_REFRESH, **_REFRESHES})

    def _update(self, file: File) -> None:
        if file.uri not in self._files.open_files:
            self._slow_lane.drop(file.uri)
            if file.setting.engine or file.uri in self._showing:
                self._send(file.uri, [], None)
            return
        try:
            self._push(file)
        except Exception:
            logger.exception("checking %s failed", file.uri)
        self._slow_lane.follow(file)

    def _found_later(self, file: File) -> None:
        self._push(file)
        self._ask_for_refresh({"diagnostics": types.WORKSPACE_DIAGNOSTIC_REFRESH})

    @property
    def _pulls(self) -> bool:
        return self._server.client.has("textDocument.diagnostic")

    @property
    def _pulls_everything(self) -> bool:
        return self._pulls and self._server.client.has("workspace.diagnostics.refreshSupport")

    def _push(self, file: File) -> None:
        if self._pulls_everything:
            return
        pulled = set(self._pulled(file)) if self._pulls and self._has_pulled else ()
        pushed = [found for found in file.diagnostics if found not in pulled]
        if pushed or file.uri in self._showing or file.setting.engine:
            items = _as_json(self._server, file.uri, file.positions, pushed)
            self._send(file.uri, items, file.version)

    def _pulled(self, file: File) -> list[Diagnostic]:
        if self._pulls_everything or not self._pulls:
            return file.diagnostics
        if file.setting.grammar not in BUNDLED:
            return []
        own = set(file.document.diagnostics)
        return [] if file.import_reading.seen else [d for d in file.diagnostics if d in own]

    def _pull(self, params: types.DocumentDiagnosticParams) -> dict[str, Any]:
        if not self._has_pulled:
            self._has_pulled = True
            for uri in self._showing & self._files.open_files.keys() if self._pulls else ():
                self._push(self._files.open_files[uri])
        file = self._files.find(params.text_document.uri)
        items = _as_json(self._server, file.uri, file.positions, self._pulled(file)) if file else []
        result_id = str(hash(repr(items)))
        if result_id == params.previous_result_id:
            return {"kind": "unchanged", "resultId": result_id}
        return {"kind": "full", "resultId": result_id, "items": items}

    def _push_closed_faults(self) -> None:
        """Shows what is wrong with an errok.toml or a grammar that is in use but not open."""
        faults: dict[str, _Faults] = {}
        for file in self._files.open_files.values():
            project = file.setting.project
            if project.path and project.diagnostics:
                faults[project.path] = (project.text, project.diagnostics)
            language = self._files.languages.loaded.get(file.setting.grammar)
            if language and language.fault and language.fault.diagnostics:
                faults[language.fault.path] = (language.fault.text, language.fault.diagnostics)
        faults = {p: each for p, each in faults.items() if self._files.buffer(path_key(p)) is None}
        shown, self._closed_faults = self._closed_faults, faults
        for path in shown.keys() | faults.keys():
            if shown.get(path) != faults.get(path):
                self._push_closed(path, *faults.get(path, ("", ())))

    def _push_closed(self, path: str, text: str, diagnostics: tuple[Diagnostic, ...]) -> None:
        uri, positions = uri_of(path), PositionCodec(LineIndex(text), self._files.encoding)
        self._send(uri, _as_json(self._server, uri, positions, diagnostics), None)
        if file := self._files.find(uri):  # opened since: that push must not be its last word
            self._push(file)

    def _send(self, uri: str, items: list[dict[str, Any]], version: int | None) -> None:
        (self._showing.add if items else self._showing.discard)(uri)
        params = {
            "uri": uri,
            "diagnostics": items,
            **({} if version is None else {"version": version}),
        }
        self._server.protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def _ask_for_refresh(self, methods: dict[str, str]) -> None:
        for area, method in methods.items():
            if self._server.client.has(f"workspace.{area}.refreshSupport"):
                self._server.ask(method)
