"""A report as JSON. Its lists are iterators, which are spent when they are encoded."""

from __future__ import annotations

from typing import Any

from errok.lines import LineIndex
from errok.report.facts import Move, Report


def report_json(report: Report, lines: LineIndex) -> dict[str, Any]:
    return {
        "states": report.state_count,
        "shift_reduce": report.totals["shift-reduce"],
        "reduce_reduce": report.totals["reduce-reduce"],
        "table": report.table_type,
        "conflicts": (
            {
                "kind": conflict.kind,
                "token": conflict.token,
                "line": lines.line_of(conflict.offset) + 1,
                "prefix": conflict.prefix,
                "state": conflict.state,
            }
            for conflict in report.conflicts
        ),
        "rules": (sets._asdict() for sets in report.sets()),
        "automaton": ({"kernel": s.kernel, **_moves_json(s.moves)} for s in report.states()),
    }


def _moves_json(moves: list[Move]) -> dict[str, Any]:
    return {
        "transitions": {move.symbols[0]: move.target for move in moves if move.target is not None},
        "reductions": [
            {"rule": move.production, "on": move.symbols or None}
            for move in moves
            if move.verb == "reduce" and not move.overruled
        ],
    }
