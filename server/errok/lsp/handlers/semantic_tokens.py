"""Semantic tokens: full, by range, and as a delta from the last answer.

Each token is placed from the one before, so a run of them is encoded once and kept with the run;
only its first token is placed anew. A token of several lines is sent as one for each line.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from lsprotocol import types

from errok.features.highlighting import Highlight, Run, runs_of
from errok.lsp.files import File
from errok.lsp.handlers.places import Json
from errok.lsp.positions import PositionCodec
from errok.lsp.server import Server
from errok_grammar.roles import TOKEN_KINDS

_FIELDS = 5  # line, character, length, type, modifiers
# For a client that lacks a type which was added to the protocol late.
_STAND_INS = {"decorator": "macro", "label": "variable", "enumMember": "variable"}


class _Encoded(NamedTuple):
    data: list[int]  # without the first token's line and character
    first: int  # the offsets at which its first and last tokens start
    last: int


def register(server: Server) -> None:
    if not server.client.has("textDocument.semanticTokens"):
        return
    encoder = _Encoder(server.client.listed("textDocument.semanticTokens.tokenTypes"))
    known_modifiers = server.client.listed("textDocument.semanticTokens.tokenModifiers")
    encoder.marks_declarations = "declaration" in known_modifiers
    legend = types.SemanticTokensLegend(list(TOKEN_KINDS), ["declaration"])
    result_ids = count(1)

    def remembered(file: File) -> tuple[str, list[int]]:
        answer = file.memo[_Encoder] = str(next(result_ids)), encoder.whole(file)
        return answer

    @server.document_feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, legend)
    def full(file: File, params: types.SemanticTokensParams) -> Json:
        result_id, data = remembered(file)
        return {"resultId": result_id, "data": data}

    @server.document_feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA, legend)
    def delta(file: File, params: types.SemanticTokensDeltaParams) -> Json:
        old_id, old = file.memo.get(_Encoder, (None, []))
        result_id, data = remembered(file)
        if old_id != params.previous_result_id:
            return {"resultId": result_id, "data": data}
        return {"resultId": result_id, "edits": _edits(old, data)}

    @server.document_feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, legend)
    def in_range(file: File, params: types.SemanticTokensRangeParams) -> Json:
        return {"data": encoder.between(file, *file.positions.span(params.range))}


class _Encoder:
    def __init__(self, known_kinds: Sequence[str]) -> None:
        self.marks_declarations = False
        self._numbers = {
            kind: TOKEN_KINDS.index(kind if kind in known_kinds else _STAND_INS.get(kind, kind))
            for kind in TOKEN_KINDS
        }

    def whole(self, file: File) -> list[int]:
        data: list[int] = []
        positions, place = file.positions, (0, 0)
        for run, base in runs_of(file.document):
            if run.highlights:
                encoded = self._encoded(run, base, positions)
                data += _step(place, positions.locate(base + encoded.first))
                data += encoded.data
                place = positions.locate(base + encoded.last)
        return data

    def between(self, file: File, start: int, end: int) -> list[int]:
        chosen = [
            Highlight(base + each.start, base + each.end, each.kind, each.declares)
            for run, base in runs_of(file.document)
            if run.highlights and base + run.highlights[0].start < end
            if start < base + run.highlights[-1].end
            for each in run.highlights
            if start < base + each.end and base + each.start < end
        ]
        if not chosen:
            return []
        encoded = self._encoded(Run(chosen), 0, file.positions)
        return [*file.positions.locate(encoded.first), *encoded.data]

    def _encoded(self, run: Run, base: int, positions: PositionCodec) -> _Encoded:
        if self in run.memo:
            known: _Encoded = run.memo[self]
            return known
        lines = positions.lines
        data: list[int] = []
        starts, place = [], (0, 0)
        for start, end, kind, declares in run.highlights:
            start, end = base + start, base + end
            while start < end:
                here = positions.locate(start)
                if length := positions.units(start, max(start, min(end, lines.end_of(here[0])))):
                    modifiers = int(declares and self.marks_declarations)
                    data += (*_step(place, here), length, self._numbers[kind], modifiers)
                    starts.append(start - base)
                    place = here
                start = lines.start_of(here[0] + 1)
        encoded = run.memo[self] = _Encoded(data[2:], starts[0], starts[-1])
        return encoded


def _step(origin: tuple[int, int], place: tuple[int, int]) -> tuple[int, int]:
    return (0, place[1] - origin[1]) if place[0] == origin[0] else (place[0] - origin[0], place[1])


def _edits(old: list[int], new: list[int]) -> list[Json]:
    """One edit that replaces the whole tokens between what both start and end with."""
    if old == new:
        return []
    head = _shared_tokens(old, new)
    tail = _shared_tokens(old[head:][::-1], new[head:][::-1])
    return [
        {"start": head, "deleteCount": len(old) - head - tail, "data": new[head : len(new) - tail]}
    ]


def _shared_tokens(one: list[int], other: list[int]) -> int:
    """How many numbers both start with. Comparing slices keeps the loop out of Python."""
    shared, limit = 0, min(len(one), len(other))
    for size in (1024 * _FIELDS, 32 * _FIELDS, _FIELDS):
        while (
            shared + size <= limit and one[shared : shared + size] == other[shared : shared + size]
        ):
            shared += size
    return shared
