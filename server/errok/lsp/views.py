"""errok's own requests, from which an editor builds its views. docs/editors.md describes them."""

from __future__ import annotations

from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from errok.features.views.tree_rows import Row, tree_rows
from errok.languages import RECOVERIES
from errok.lines import LineIndex
from errok.lsp import view_jobs
from errok.lsp.client import value_at
from errok.lsp.files import File
from errok.lsp.handlers.places import Json
from errok.lsp.positions import PositionCodec
from errok.lsp.server import Refusal, Server
from errok_grammar.loading import GrammarError
from errok_grammar.model import spoils_grammar
from errok_parser.diagnostics import Diagnostic

Value = TypeVar("Value")


def register(server: Server) -> None:
    def file_of(params: Json) -> File:
        file = server.files.get(_field(params, "textDocument.uri", str))
        if file is None:
            raise Refusal("this file is closed, or errok has no working grammar for it")
        return file

    def grammar_of(params: Json) -> File:
        file = file_of(params)
        if file.document.source is None:
            raise Refusal("this file is not a grammar")
        for found in file.document.diagnostics:
            if spoils_grammar(found):
                raise _refusal(file.positions.lines, found)
        return file

    @server.feature("errok/languageOf")
    def language_of(params: Json) -> str | None:
        return server.files.language_at(_field(params, "textDocument.uri", str))

    @server.feature("errok/syntaxTree")
    def syntax_tree(params: Json) -> Json:
        file = file_of(params)
        place = (_field(params, f"position.{name}", int) for name in ("line", "character"))
        rows, current = tree_rows(file.document, file.positions.offset(types.Position(*place)))
        return {"rows": _rows_json(rows, file.positions), "current": current}

    @server.feature("errok/report")
    async def report(params: Json) -> Json:
        snapshot = grammar_of(params).snapshot()
        return {"html": await server.in_worker(view_jobs.report, snapshot)}

    @server.feature("errok/tryGrammar")
    async def try_grammar(params: Json) -> Json:
        text, recovery = _field(params, "text", str), params.get("recovery", "resilient")
        if recovery not in RECOVERIES:
            raise JsonRpcInvalidParams(f"`recovery` must be one of {', '.join(RECOVERIES)}")
        file = grammar_of(params)
        lines, snapshot = file.positions.lines, file.snapshot()
        try:
            trial = await server.in_worker(view_jobs.try_grammar, snapshot, text, recovery)
        except GrammarError as error:
            raise _refusal(lines, error.diagnostics[0]) from error
        positions = PositionCodec(LineIndex(text), server.files.encoding)
        return {
            "rows": _rows_json(trial.rows, positions),
            "diagnostics": [
                {"message": found.message, "range": positions.range_json(found.start, found.end)}
                for found in trial.diagnostics
            ],
            "finished": trial.finished,
            "trace": [
                {
                    "stack": step.stack,
                    "lookahead": step.lookahead,
                    "action": step.action,
                    "recovering": step.recovering,
                }
                for step in trial.steps
            ],
        }


def _field(params: Any, path: str, kind: type[Value]) -> Value:
    """The parameters of a request that the protocol does not know come unchecked."""
    if not isinstance(value := value_at(params, path), kind):
        raise JsonRpcInvalidParams(f"`{path}` is missing, or has the wrong type")
    return value


def _refusal(lines: LineIndex, fault: Diagnostic) -> Refusal:
    line = lines.line_of(fault.start) + 1
    return Refusal(f"the grammar cannot run: line {line}: {fault.message}")


def _rows_json(rows: list[Row], positions: PositionCodec) -> list[Json]:
    return [
        {
            "depth": row.depth,
            "kind": row.kind,
            "symbol": row.symbol,
            "label": row.label,
            "text": row.text,
            "range": positions.range_json(row.start, row.end),
        }
        for row in rows
    ]
