"""Hover, completion and inlay hints."""

from __future__ import annotations

from lsprotocol import types

from errok.features.card import Card, Fact, as_markdown, as_plain_text
from errok.features.completion import completion
from errok.features.grammar.annotations import value_hints
from errok.features.hover import hover
from errok.features.suggestions import Suggestion
from errok.lsp.files import File
from errok.lsp.handlers.places import Json
from errok.lsp.server import Server

_TRIGGERS = ["%", "$", "@", "<"]

_Kind = types.CompletionItemKind
# By semantic token type. The second is for clients that know only the protocol's first kinds.
_ITEM_KINDS = {
    "class": (_Kind.Class,),
    "enum": (_Kind.Enum,),
    "enumMember": (_Kind.EnumMember, _Kind.Value),
    "function": (_Kind.Function,),
    "interface": (_Kind.Interface,),
    "keyword": (_Kind.Keyword,),
    "label": (_Kind.Reference,),
    "macro": (_Kind.Function,),
    "method": (_Kind.Method,),
    "namespace": (_Kind.Module,),
    "property": (_Kind.Property,),
    "struct": (_Kind.Struct, _Kind.Class),
    "type": (_Kind.Class,),
    "typeParameter": (_Kind.TypeParameter, _Kind.Class),
}


def register(server: Server) -> None:
    def markup(card: Card, capability: str) -> Json:
        formats = server.client.listed(f"textDocument.{capability}")
        if formats and formats[0] == types.MarkupKind.Markdown:
            return {"kind": "markdown", "value": as_markdown(card)}
        return {"kind": "plaintext", "value": as_plain_text(card)}

    @server.document_feature(types.TEXT_DOCUMENT_HOVER)
    def describe(file: File, params: types.HoverParams) -> Json | None:
        found = hover(file.document, file.positions.offset(params.position))
        if found is None:
            return None
        span, card = found
        return {
            "contents": markup(card, "hover.contentFormat"),
            "range": file.positions.range_json(*span),
        }

    known = server.client.listed("textDocument.completion.completionItemKind.valueSet")
    kinds = {
        name: (each[0] if each[0] in known else each[-1]) for name, each in _ITEM_KINDS.items()
    }

    def item(rank: int, suggestion: Suggestion, range_: Json) -> Json:
        found: Json = {
            "label": suggestion.text,
            "kind": kinds.get(suggestion.kind, _Kind.Variable).value,
            "sortText": f"{rank:05}",
            "textEdit": {"range": range_, "newText": suggestion.text},
        }
        if suggestion.detail:
            found["detail"] = suggestion.detail
        if suggestion.summary:
            text = markup(
                [Fact(suggestion.summary)], "completion.completionItem.documentationFormat"
            )
            found["documentation"] = text if text["kind"] == "markdown" else text["value"]
        return found

    @server.document_feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(_TRIGGERS))
    def complete(file: File, params: types.CompletionParams) -> Json:
        offset = file.positions.offset(params.position)
        start, end, suggestions = completion(file.document, offset)
        # The triggers are those of Bison. Where one is only an operator, nothing should pop up.
        trigger = params.context.trigger_character if params.context else None
        if (
            trigger
            and start == offset
            and (trigger, file.document.engine.dialect) != ("<", "bison")
        ):
            suggestions = []
        range_ = file.positions.range_json(start, end)
        items = [item(rank, suggestion, range_) for rank, suggestion in enumerate(suggestions)]
        return {"isIncomplete": False, "items": items}

    @server.document_feature(types.TEXT_DOCUMENT_INLAY_HINT)
    def hints(file: File, params: types.InlayHintParams) -> list[Json]:
        source, positions = file.document.source, file.positions
        return [
            {
                "position": positions.range_json(offset, offset)["start"],
                "label": label,
                "kind": types.InlayHintKind.Parameter.value,
                "paddingLeft": True,
            }
            for offset, label in (
                value_hints(source, positions.span(params.range)) if source else ()
            )
        ]
