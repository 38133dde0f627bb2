"""The requests that change a text: rename, quick fixes and formatting."""

from __future__ import annotations

from collections.abc import Iterable

from lsprotocol import types

from errok.features.fixes import fixes_in
from errok.features.formatting import FormatError, format_edits
from errok.features.rename import RenameError, renamable, rename
from errok.lsp.diagnostics import diagnostic_json
from errok.lsp.files import File
from errok.lsp.handlers.places import Json, file_at, importers
from errok.lsp.server import Refusal, Server
from errok_parser.diagnostics import Diagnostic, Edit, Fix, Span

_QUICK_FIX = types.CodeActionKind.QuickFix.value


def register(server: Server) -> None:
    _register_rename(server)
    # Without literals an action must be a command, and errok has none that edit.
    if server.client.has("textDocument.codeAction.codeActionLiteralSupport"):
        _register_fixes(server)
    _register_formatting(server)


def _text_edits(file: File, edits: Iterable[Edit]) -> list[Json]:
    return [
        {"range": file.positions.range_json(start, end), "newText": text}
        for start, end, text in edits
    ]


def _workspace_edit(server: Server, changes: dict[File, Iterable[Edit]]) -> Json:
    if not server.client.has("workspace.workspaceEdit.documentChanges"):
        return {"changes": {file.uri: _text_edits(file, edits) for file, edits in changes.items()}}
    return {
        "documentChanges": [
            {
                "textDocument": {"uri": file.uri, "version": file.version},
                "edits": _text_edits(file, edits),
            }
            for file, edits in changes.items()
        ]
    }


def _register_rename(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_RENAME)
    def rename_symbol(file: File, params: types.RenameParams) -> Json:
        offset = file.positions.offset(params.position)
        try:
            found = rename(file.document, offset, params.new_name, importers(server, file))
        except RenameError as error:
            raise Refusal(str(error)) from error
        changes: dict[File, Iterable[Edit]] = {}
        for path, edits in found.items():
            target = file_at(server, file, path)
            if target is None:
                raise Refusal(f"cannot read `{path}`")
            changes[target] = edits
        return _workspace_edit(server, changes)

    @server.document_feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    def prepare(file: File, params: types.PrepareRenameParams) -> Json:
        try:
            entity = renamable(file.document, file.positions.offset(params.position))
        except RenameError as error:
            raise Refusal(str(error)) from error
        range_ = file.positions.range_json(entity.asked.start, entity.asked.end)
        return {"range": range_, "placeholder": entity.name}


def _register_fixes(server: Server) -> None:
    can_prefer = server.client.has("textDocument.codeAction.isPreferredSupport")

    @server.document_feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_QUICK_FIX]))
    def fixes(file: File, params: types.CodeActionParams) -> list[Json]:
        only = params.context.only
        if only and not any(kind in ("", _QUICK_FIX) for kind in only):
            return []
        span = file.positions.span(params.range)
        actions: dict[Fix, Json] = {}
        served: set[Diagnostic] = set()
        for diagnostic, fix in fixes_in(file.document, file.diagnostics, span):
            if fix not in actions:
                actions[fix] = {
                    "title": fix.title[:1].upper() + fix.title[1:],
                    "kind": _QUICK_FIX,
                    "diagnostics": [],
                    "edit": _workspace_edit(server, {file: fix.edits}),
                }
            actions[fix]["diagnostics"].append(diagnostic_json(server, file, diagnostic))
            if can_prefer and diagnostic not in served:
                actions[fix]["isPreferred"] = True
            served.add(diagnostic)
        return list(actions.values())


def _register_formatting(server: Server) -> None:
    def formatted(file: File, within: Span | None) -> list[Json] | None:
        if file.document.source is None:
            return None
        try:
            return _text_edits(file, format_edits(file.document, within))
        except FormatError as error:
            # Not an error response: an editor that formats on save must still save.
            message = types.ShowMessageParams(types.MessageType.Warning, f"errok: {error}")
            server.window_show_message(message)
            return None

    @server.document_feature(types.TEXT_DOCUMENT_FORMATTING)
    def whole(file: File, params: types.DocumentFormattingParams) -> list[Json] | None:
        return formatted(file, None)

    @server.document_feature(types.TEXT_DOCUMENT_RANGE_FORMATTING)
    def part(file: File, params: types.DocumentRangeFormattingParams) -> list[Json] | None:
        return formatted(file, file.positions.span(params.range))
