"""Definition, references, document highlights, code lenses and the call hierarchy."""

from __future__ import annotations

from collections.abc import Callable

from lsprotocol import types

from errok.features.grammar.annotations import use_counts
from errok.features.grammar.calls import Call, Caller, caller_at, incoming_calls, outgoing_calls
from errok.features.navigation import entity_at, import_at
from errok.lsp.files import File
from errok.lsp.handlers.places import Json, file_at, importers, locations
from errok.lsp.server import Server
from errok.lsp.uris import path_of
from errok_grammar.source import GrammarSource

# A client that lists this under `experimental.commands` runs it with a URI and a position.
SHOW_REFERENCES = "errok.showReferences"


def register(server: Server) -> None:
    _register_names(server)
    _register_lenses(server)
    _register_calls(server)


def _register_names(server: Server) -> None:
    @server.document_feature(types.TEXT_DOCUMENT_DEFINITION)
    def definition(file: File, params: types.DefinitionParams) -> list[Json] | None:
        offset = file.positions.offset(params.position)
        entity = import_at(file.document, offset) or entity_at(file.document, offset)
        if entity is None:
            return None
        places = list(locations(server, file, entity.definitions))
        if not server.client.has("textDocument.definition.linkSupport"):
            return places
        # A link also says what to underline, which matters for `$2` and `"+"`.
        origin = file.positions.range_json(entity.asked.start, entity.asked.end)
        return [
            {
                "originSelectionRange": origin,
                "targetUri": place["uri"],
                "targetRange": place["range"],
                "targetSelectionRange": place["range"],
            }
            for place in places
        ]

    @server.document_feature(types.TEXT_DOCUMENT_REFERENCES)
    def references(file: File, params: types.ReferenceParams) -> list[Json] | None:
        offset = file.positions.offset(params.position)
        entity = entity_at(file.document, offset, importers(server, file))
        if entity is None:
            return None
        left_out = () if params.context.include_declaration else set(entity.definitions)
        return list(locations(server, file, (m for m in entity.mentions if m not in left_out)))

    @server.document_feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    def highlights(file: File, params: types.DocumentHighlightParams) -> list[Json] | None:
        entity = entity_at(file.document, file.positions.offset(params.position))
        if entity is None:
            return None
        kinds, definitions = types.DocumentHighlightKind, set(entity.definitions)
        return [
            {
                "range": file.positions.range_json(mention.start, mention.end),
                "kind": (kinds.Write if mention in definitions else kinds.Read).value,
            }
            for mention in entity.mentions
            if mention.path is None
        ]


def _register_lenses(server: Server) -> None:
    can_show = SHOW_REFERENCES in server.client.listed("experimental.commands")

    @server.document_feature(types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensOptions(False))
    def lenses(file: File, params: types.CodeLensParams) -> list[Json]:
        found = []
        for name, title in use_counts(file.document.source) if file.document.source else ():
            range_ = file.positions.range_json(*name.span)
            command: Json = {"title": title, "command": ""}
            if can_show:
                command |= {"command": SHOW_REFERENCES, "arguments": [file.uri, range_["start"]]}
            found.append({"range": range_, "command": command})
        return found


def _register_calls(server: Server) -> None:
    def item(asked: File, caller: Caller) -> tuple[File, Json]:
        file, rule = file_at(server, asked, caller.path) or asked, caller.rule
        return file, {
            "name": rule.name.text,
            "kind": types.SymbolKind.Function.value,
            "uri": file.uri,
            "range": file.positions.range_json(*rule.span),
            "selectionRange": file.positions.range_json(*rule.name.span),
        }

    def calls(
        subject: types.CallHierarchyItem, find: Callable[[GrammarSource, str], list[Call]], end: str
    ) -> list[Json]:
        path = path_of(subject.uri)
        asked = server.files.get(subject.uri) or (server.files.at_path(path) if path else None)
        found = []
        for other, spans in (
            find(asked.document.source, subject.name) if asked and asked.document.source else ()
        ):
            assert asked is not None
            file, described = item(asked, other)
            positions = (file if end == "from" else asked).positions
            found.append({end: described, "fromRanges": [positions.range_json(*s) for s in spans]})
        return found

    @server.document_feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    def prepare(file: File, params: types.CallHierarchyPrepareParams) -> list[Json] | None:
        source = file.document.source
        caller = caller_at(source, file.positions.offset(params.position)) if source else None
        return [item(file, caller)[1]] if caller else None

    @server.feature(types.CALL_HIERARCHY_INCOMING_CALLS)
    def incoming(params: types.CallHierarchyIncomingCallsParams) -> list[Json]:
        return calls(params.item, incoming_calls, "from")

    @server.feature(types.CALL_HIERARCHY_OUTGOING_CALLS)
    def outgoing(params: types.CallHierarchyOutgoingCallsParams) -> list[Json]:
        return calls(params.item, outgoing_calls, "to")
