"""The shape of a text: its symbols, those of the workspace, folds and selection ranges."""

from __future__ import annotations

import re
from collections.abc import Iterator
from json.encoder import encode_basestring_ascii as quoted

from lsprotocol import types

from errok.features.folding import folds
from errok.features.outline import OutlineSymbol
from errok.features.selection import selection_spans
from errok.lsp.files import File
from errok.lsp.handlers.places import Json
from errok.lsp.positions import PositionCodec
from errok.lsp.protocol import JsonText
from errok.lsp.server import Server
from errok_grammar.roles import OUTLINE_KINDS

MOST_WORKSPACE_SYMBOLS = 2000

# A client that lists no kinds knows the first 18, and these stand in for the later ones.
_OLDEST_KINDS = range(1, 19)
_STAND_INS = {"key": "property", "enummember": "constant", "struct": "class", "object": "class"}


def register(server: Server) -> None:
    kinds = _kind_numbers(server, "textDocument.documentSymbol")
    nests = server.client.has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport")

    @server.document_feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    def document_symbols(file: File, params: types.DocumentSymbolParams) -> JsonText | list[Json]:
        if nests:
            return JsonText(_nested(file.positions, file.document.outline, kinds))
        return [
            _flat(file, symbol, parent, kinds, (symbol.full_start, symbol.full_end))
            for symbol, parent in _flattened(file.document.outline)
        ]

    @server.feature(types.WORKSPACE_SYMBOL)
    def workspace_symbols(params: types.WorkspaceSymbolParams) -> list[Json]:
        query = params.query.strip().lower()
        # The query's characters in order. Each class ends at the next one, so nothing backtracks.
        pattern = re.compile("".join(f"[^{char}]*+{char}" for char in map(re.escape, query)))
        found = [
            (name != query, not name.startswith(query), query not in name, file, symbol, parent)
            for file in server.files.in_workspace()
            for symbol, parent in _flattened(file.document.outline)
            if pattern.match(name := symbol.name.lower())
        ]
        found.sort(key=lambda each: each[:3])
        numbers = _kind_numbers(server, "workspace.symbol")
        return [
            _flat(file, symbol, parent, numbers, (symbol.start, symbol.end))
            for *_, file, symbol, parent in found[:MOST_WORKSPACE_SYMBOLS]
        ]

    @server.document_feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
    def folding_ranges(file: File, params: types.FoldingRangeParams) -> list[Json]:
        found = folds(file.document)
        limit = server.client.number("textDocument.foldingRange.rangeLimit")
        if limit is not None and len(found) > limit:
            found = sorted(sorted(found, key=lambda fold: fold.first_line - fold.last_line)[:limit])
        return [
            {"startLine": first, "endLine": last, **({"kind": "comment"} if comment else {})}
            for first, last, comment in found
        ]

    @server.document_feature(types.TEXT_DOCUMENT_SELECTION_RANGE)
    def selection_ranges(file: File, params: types.SelectionRangeParams) -> list[Json]:
        answers = []
        for position in params.positions:
            chain: Json = {}
            for span in reversed(selection_spans(file.document, file.positions.offset(position))):
                chain = {
                    "range": file.positions.range_json(*span),
                    **({"parent": chain} if chain else {}),
                }
            answers.append(chain)
        return answers


def _kind_numbers(server: Server, area: str) -> dict[str, int]:
    known = server.client.listed(f"{area}.symbolKind.valueSet")
    numbers = {kind: number for number, kind in enumerate(OUTLINE_KINDS, 1)}
    return {
        kind: number
        if number in known or number in _OLDEST_KINDS
        else numbers[_STAND_INS.get(kind, "variable")]
        for kind, number in numbers.items()
    }


def _nested(positions: PositionCodec, symbols: list[OutlineSymbol], kinds: dict[str, int]) -> str:
    """As JSON text: an editor asks after every edit, and dicts would take three times as long.

    The outline's depth is bounded, so this may recurse.
    """
    entries = []
    for symbol in symbols:
        _, kind, start, end, full_start, full_end, children = symbol
        name = whole = positions.range_text(start, end)
        if start != full_start or end != full_end:
            whole = positions.range_text(full_start, full_end)
        inside = f',"children":{_nested(positions, children, kinds)}' if children else ""
        entries.append(
            f'{{"name":{quoted(_shown(symbol))},"kind":{kinds[kind]},'
            f'"range":{whole},"selectionRange":{name}{inside}}}'
        )
    return f"[{','.join(entries)}]"


def _flattened(
    symbols: list[OutlineSymbol],
) -> Iterator[tuple[OutlineSymbol, OutlineSymbol | None]]:
    pending: list[tuple[OutlineSymbol, OutlineSymbol | None]] = [(s, None) for s in symbols[::-1]]
    while pending:
        symbol, parent = pending.pop()
        yield symbol, parent
        pending += [(child, symbol) for child in reversed(symbol.children)]


def _flat(
    file: File,
    symbol: OutlineSymbol,
    parent: OutlineSymbol | None,
    kinds: dict[str, int],
    span: tuple[int, int],
) -> Json:
    return {
        "name": _shown(symbol),
        "kind": kinds[symbol.kind],
        "location": {"uri": file.uri, "range": file.positions.range_json(*span)},
        **({"containerName": _shown(parent)} if parent else {}),
    }


def _shown(symbol: OutlineSymbol) -> str:
    """The protocol forbids a blank name, which a JSON key may be."""
    return symbol.name if symbol.name.strip() else f'"{symbol.name}"'
